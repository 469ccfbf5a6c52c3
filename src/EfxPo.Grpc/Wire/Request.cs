using EfxPo.Grpc.Admission;
using EfxPo.Grpc.Settings;
using EfxPo.Memory;
using Google.Protobuf;

namespace EfxPo.Grpc.Wire;

/// <summary>The bytes of one request message, and its share of the memory budget, until it has been answered.</summary>
internal sealed class Request : IDisposable
{
    // A typical request needs under three times its size. Asking for that at once refuses it before it is uploaded.
    private const int ExpectedGrowth = 3;

    private byte[]? _buffer;

    /// <summary>Makes room for a message that is yet to be read.</summary>
    /// <exception cref="RefusedException">It is too large, or the server is full.</exception>
    public Request(long length, LimitSettings limits, MemoryBudget budget)
    {
        if (length > limits.MaxMessageBytes)
        {
            throw TooLarge($"the message is {length} bytes", limits);
        }

        Length = (int)length;
        Lease = budget.Reserve(Math.Max(length, Math.Min(ExpectedGrowth * length, budget.LargestLease / 2)));
        try
        {
            _buffer = Buffers<byte>.Rent(Length);
        }
        catch (OutOfMemoryException)
        {
            Lease.Dispose();
            throw;
        }
    }

    public int Length { get; }

    public Memory<byte> Memory => _buffer.AsMemory(0, Length);

    public ReadOnlySpan<byte> Span => _buffer.AsSpan(0, Length);

    public MemoryBudget.Lease Lease { get; }

    /// <summary>When the first bytes of a stream's message came. Unset if nothing is traced.</summary>
    public DateTime Announced { get; set; }

    public Span<byte> this[Extent extent] => _buffer.AsSpan(extent.Start, extent.Length);

    /// <summary>For the edges that start from objects.</summary>
    public static Request From(IMessage message, LimitSettings limits, MemoryBudget budget)
    {
        var request = new Request(message.CalculateSize(), limits, budget);
        message.WriteTo(request.Memory.Span);
        return request;
    }

    public static RefusedException TooLarge(string what, LimitSettings limits) =>
        Refusals.PastLimit(what, nameof(limits.MaxMessageBytes), limits.MaxMessageBytes);

    public Stream OpenRead() => new MemoryStream(_buffer!, 0, Length, writable: false);

    public void Dispose()
    {
        if (_buffer is { } buffer)
        {
            _buffer = null;
            Buffers<byte>.Return(buffer);
            Lease.Dispose();
        }
    }
}
