using System.Buffers;
using EfxPo.V1;
using Google.Protobuf;

namespace EfxPo.Grpc.Client.Streaming;

/// <summary>
/// Neighbouring instances and their results so far. Instances are kept as they go on the wire: they are encoded once
/// however often they are sent, and the source's objects need not outlive a collection. It has one owner at a time:
/// the batcher, then a stream, then the caller.
/// </summary>
internal sealed class Batch(long number)
{
    // The instances field of a SolveStreamRequest, length-delimited.
    private const byte InstanceTag = (SolveStreamRequest.InstancesFieldNumber << 3) | 2;

    private readonly List<int> _offsets = [0];
    private readonly TaskCompletionSource _answered = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private byte[] _buffer = ArrayPool<byte>.Shared.Rent(64 * 1024);
    private int _mostPerMessage = int.MaxValue;

    /// <summary>Its place in the source.</summary>
    public long Number => number;

    public int Count => _offsets.Count - 1;

    public int Bytes { get; private set; }

    public List<Result> Results { get; } = [];

    public Task Answered => _answered.Task;

    /// <summary>The bytes that an instance of this size takes in a message.</summary>
    public static int Framed(int size) => 1 + CodedOutputStream.ComputeLengthSize(size) + size;

    public void Add(Instance instance, int size)
    {
        int end = Bytes + Framed(size);
        if (end > _buffer.Length)
        {
            byte[] larger = ArrayPool<byte>.Shared.Rent(end);
            _buffer.AsSpan(0, Bytes).CopyTo(larger);
            ArrayPool<byte>.Shared.Return(_buffer);
            _buffer = larger;
        }

        int at = Bytes;
        _buffer[at++] = InstanceTag;
        int length = size;
        for (; length >= 0x80; length >>= 7)
        {
            _buffer[at++] = (byte)((length & 0x7F) | 0x80);
        }

        _buffer[at++] = (byte)length;
        instance.WriteTo(_buffer.AsSpan(at, size));
        _offsets.Add(Bytes = end);
    }

    /// <summary>The instances that have no result yet: one message, unless the server has refused that.</summary>
    public List<ReadOnlyMemory<byte>> UnansweredMessages()
    {
        List<ReadOnlyMemory<byte>> messages = [];
        for (int start = Results.Count, count; start < Count; start += count)
        {
            count = Math.Min(_mostPerMessage, Count - start);
            messages.Add(Slice(start, count));
        }

        return messages;
    }

    /// <returns>Whether that was the last result.</returns>
    public bool Answer(Result result)
    {
        Results.EnsureCapacity(Count);
        Results.Add(result);
        if (Results.Count < Count)
        {
            return false;
        }

        ArrayPool<byte>.Shared.Return(_buffer);
        _buffer = [];
        _answered.SetResult();
        return true;
    }

    /// <summary>The first unanswered message is past a limit. Halves it, or fails its instance if it has just one.</summary>
    public void Refuse(string reason)
    {
        int refused = Math.Min(_mostPerMessage, Count - Results.Count);
        if (refused > 1)
        {
            _mostPerMessage = refused / 2;
            return;
        }

        string id = SolveStreamRequest.Parser.ParseFrom(Slice(Results.Count, 1).Span).Instances[0].Id;
        Answer(new Result { Id = id, Error = new Error { Code = ErrorCode.LimitExceeded, Message = reason } });
    }

    private ReadOnlyMemory<byte> Slice(int start, int count) => _buffer.AsMemory(_offsets[start].._offsets[start + count]);
}
