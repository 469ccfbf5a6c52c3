using EfxPo.Grpc.Settings;
using Grpc.Core;

namespace EfxPo.Grpc.Admission;

/// <summary>Lets a call in, or refuses it at once, before any of its body is read. Thread-safe.</summary>
internal sealed class Gate(ServerSettings settings, ApiKeys keys, MemoryBudget budget) : IDisposable
{
    // What Kestrel and gRPC hold for a call. Charging it bounds the number of calls, however small they are.
    private const int BytesPerCall = 16 * 1024;

    private readonly CancellationTokenSource _closed = new();
    private int _openStreams;

    public int OpenStreams => Volatile.Read(ref _openStreams);

    /// <summary>Fires when the server drains. From then on only what has been read is answered.</summary>
    public CancellationToken Closed => _closed.Token;

    /// <exception cref="RefusedException">
    /// The caller has no valid key, its connection has outlived its <see cref="Lifetime"/>, or the server is stopping
    /// or full.
    /// </exception>
    public Pass Admit(HttpContext http, bool isStream)
    {
        if (keys.AreRequired && !keys.Accept(http.Request.Headers.Authorization))
        {
            throw new RefusedException(
                StatusCode.Unauthenticated,
                "this server needs the header \"authorization: Bearer <key>\" with a valid API key",
                nameof(SecuritySettings.ApiKeys));
        }

        if (Closed.IsCancellationRequested)
        {
            throw Refusals.Draining();
        }

        if (http.Features.Get<Lifetime>() is { IsOver: true })
        {
            throw Refusals.TryAgain(
                "the connection is retired, and takes no new calls",
                "Timeouts",
                nameof(TimeoutSettings.MaxConnectionAge));
        }

        var pass = new Pass(this, budget.Reserve(BytesPerCall), isStream);
        if (isStream && Interlocked.Increment(ref _openStreams) > settings.Limits.MaxOpenStreams)
        {
            pass.Dispose();
            throw Refusals.TryAgain("too many streams are open", "Limits", nameof(LimitSettings.MaxOpenStreams));
        }

        return pass;
    }

    public Task CloseAsync() => _closed.CancelAsync();

    public void Dispose() => _closed.Dispose();

    /// <summary>Held for the length of a call.</summary>
    internal readonly struct Pass(Gate gate, MemoryBudget.Lease lease, bool isStream) : IDisposable
    {
        public void Dispose()
        {
            lease.Dispose();
            if (isStream)
            {
                Interlocked.Decrement(ref gate._openStreams);
            }
        }
    }
}
