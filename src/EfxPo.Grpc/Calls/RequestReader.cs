using System.Buffers;
using System.Buffers.Binary;
using System.Diagnostics;
using System.IO.Pipelines;
using EfxPo.Grpc.Admission;
using EfxPo.Grpc.Settings;
using EfxPo.Grpc.Solving;
using EfxPo.Grpc.Telemetry;
using EfxPo.Grpc.Wire;

namespace EfxPo.Grpc.Calls;

/// <summary>
/// Reads the messages of one gRPC call. The stock reader buffers and inflates a whole message before it shows any of
/// it. This one sees the length first, so a message is refused, or charged to the budget, before it arrives.
/// </summary>
internal sealed class RequestReader(HttpContext http, ServerSettings settings, MemoryBudget budget, Workers workers)
    : IDisposable
{
    // A flag for compression, and a big-endian length.
    private readonly byte[] _prefix = new byte[5];
    private readonly PipeReader _body = http.Request.BodyReader;
    private readonly string? _encoding = Inflater.Negotiate(http);
    private readonly Lifetime _life = Lifetime.About(settings.Timeouts.MaxStreamAge);

    // Ends a read when the call is cancelled, when its time is up, or when a stream must drain.
    private CancellationTokenSource? _interrupt;

    /// <summary>The one message of a call that is not a stream of requests.</summary>
    public async ValueTask<Request> ReadOnlyMessageAsync(CancellationToken cancellation)
    {
        _interrupt = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        using Activity? span = Traces.StartReceive();
        Request? request = null;
        try
        {
            if (!await ReadPrefixAsync(settings.Timeouts.Read))
            {
                throw Refusals.Invalid("the call has no request message");
            }

            request = await ReadBodyAsync();
            return await ReadPrefixAsync(settings.Timeouts.Read)
                ? throw Refusals.Invalid("the call has more than one request message")
                : request;
        }
        catch (OperationCanceledException) when (IsOurInterrupt(cancellation))
        {
            request?.Dispose();
            throw TooSlow();
        }
        catch
        {
            request?.Dispose();
            throw;
        }
    }

    /// <summary>The next message of a stream, or null at its end. Every call must pass the same two tokens.</summary>
    /// <exception cref="RefusedException">The stream is too old or was idle too long, or the server drains.</exception>
    public async ValueTask<Request?> ReadNextAsync(CancellationToken draining, CancellationToken cancellation)
    {
        _interrupt ??= CancellationTokenSource.CreateLinkedTokenSource(cancellation, draining);
        TimeSpan lifeLeft = _life.Left;
        if (lifeLeft <= TimeSpan.Zero)
        {
            throw Refusals.TooOld();
        }

        bool endsOfAge = lifeLeft < settings.Timeouts.Idle, hasBegun = false;
        try
        {
            hasBegun = await ReadPrefixAsync(endsOfAge ? lifeLeft : settings.Timeouts.Idle);
            DateTime announced = Traces.NowIfListenedTo;
            Request? request = hasBegun ? await ReadBodyAsync() : null;
            request?.Announced = announced;
            return request;
        }
        catch (OperationCanceledException) when (IsOurInterrupt(cancellation))
        {
            throw draining.IsCancellationRequested ? Refusals.Draining()
                : hasBegun ? TooSlow()
                : endsOfAge ? Refusals.TooOld()
                : Refusals.TryAgain("the stream was idle too long", "Timeouts", nameof(TimeoutSettings.Idle));
        }
    }

    public void Dispose() => _interrupt?.Dispose();

    private static RefusedException TooSlow() =>
        Refusals.TryAgain("a message took too long to arrive", "Timeouts", nameof(TimeoutSettings.Read));

    private static RefusedException CutShort() => Refusals.Invalid("the call ended in the middle of a message");

    private bool IsOurInterrupt(CancellationToken caller) =>
        _interrupt!.IsCancellationRequested && !caller.IsCancellationRequested;

    private async ValueTask<bool> ReadPrefixAsync(TimeSpan timeout)
    {
        int read = await FillAsync(_prefix, timeout);
        return read == _prefix.Length || (read == 0 ? false : throw CutShort());
    }

    private async ValueTask<Request> ReadBodyAsync()
    {
        var request = new Request(BinaryPrimitives.ReadUInt32BigEndian(_prefix.AsSpan(1)), settings.Limits, budget);
        try
        {
            if (await FillAsync(request.Memory, settings.Timeouts.Read) < request.Length)
            {
                throw CutShort();
            }

            return _prefix[0] switch
            {
                0 => request,
                1 => await InflateAsync(request),
                _ => throw Refusals.Invalid("a message's compression flag is neither 0 nor 1"),
            };
        }
        catch
        {
            request.Dispose();
            throw;
        }
    }

    private async ValueTask<Request> InflateAsync(Request compressed)
    {
        using (compressed)
        {
            var inflater = new Inflater(compressed, _encoding, settings.Limits, budget);
            return await inflater.InflateAsync(workers, _interrupt!.Token);
        }
    }

    /// <summary>Fills the target unless the body ends first, and returns how much it read.</summary>
    private async ValueTask<int> FillAsync(Memory<byte> target, TimeSpan timeout)
    {
        int filled = 0;
        bool isTimed = false;
        for (bool hasEnded = false; filled < target.Length && !hasEnded;)
        {
            // Setting a timer costs more than a small solve, so it waits until a read has to.
            ValueTask<ReadResult> reading = _body.ReadAsync(_interrupt!.Token);
            if (!reading.IsCompleted && !isTimed)
            {
                _interrupt.CancelAfter(timeout);
                isTimed = true;
            }

            ReadResult result = await reading;
            ReadOnlySequence<byte> taken =
                result.Buffer.Slice(0, Math.Min(result.Buffer.Length, target.Length - filled));
            taken.CopyTo(target.Span[filled..]);
            filled += (int)taken.Length;
            hasEnded = result.IsCompleted;
            _body.AdvanceTo(taken.End);
        }

        if (isTimed)
        {
            _interrupt!.CancelAfter(Timeout.Infinite);
        }

        return filled;
    }
}
