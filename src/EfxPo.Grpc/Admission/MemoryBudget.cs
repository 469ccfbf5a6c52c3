using EfxPo.Grpc.Settings;

namespace EfxPo.Grpc.Admission;

/// <summary>
/// The bytes that all requests in flight may take: their messages, working memory and replies. It never makes anyone
/// wait, because a waiting stream would hold its connection's window and stall the others. Thread-safe.
/// </summary>
internal sealed class MemoryBudget(ServerSettings settings)
{
    private const long LargestSmallLease = 1 << 20;

    private readonly long _capacity = settings.Limits.MaxBytesInFlight;
    private long _inFlight;

    public long InFlight => Volatile.Read(ref _inFlight);

    /// <summary>Less than the ceiling for large leases, so that a request this size does fit an idle server.</summary>
    public long LargestLease => _capacity - (_capacity / 16);

    /// <exception cref="RefusedException">The bytes are not to be had.</exception>
    public Lease Reserve(long bytes)
    {
        Change(0, bytes);
        return new Lease(this, bytes);
    }

    private void Change(long from, long to)
    {
        if (to > LargestLease)
        {
            throw Refusals.PastLimit(
                $"the request needs {to} bytes of memory, and one request may take {LargestLease}",
                nameof(LimitSettings.MaxBytesInFlight),
                _capacity);
        }

        // Large requests leave a little free, so that they cannot lock out small ones.
        long ceiling = to > LargestSmallLease ? _capacity - (_capacity / 32) : _capacity;
        long seen;
        do
        {
            seen = InFlight;
            if (to > from && to - from > ceiling - seen)
            {
                throw Refusals.TryAgain("the server is busy", "Limits", nameof(LimitSettings.MaxBytesInFlight));
            }
        }
        while (Interlocked.CompareExchange(ref _inFlight, seen + (to - from), seen) != seen);
    }

    /// <summary>One holder's part of the budget. Not thread-safe.</summary>
    internal sealed class Lease(MemoryBudget budget, long bytes) : IDisposable
    {
        public long Bytes { get; private set; } = bytes;

        /// <exception cref="RefusedException">The bytes are not to be had. The lease keeps what it has.</exception>
        public void Resize(long total)
        {
            budget.Change(Bytes, total);
            Bytes = total;
        }

        public void Dispose() => Resize(0);
    }
}
