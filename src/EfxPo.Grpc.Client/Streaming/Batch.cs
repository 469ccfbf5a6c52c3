using System.Buffers;
using EfxPo.V1;
using Google.Protobuf;

namespace EfxPo.Grpc.Client.Streaming;

/// <summary>
/// Neighbouring instances and their results so far, both as they go on the wire. As objects they would live through
/// collections while in flight, which costs more than all the rest of the client. It has one owner at a time: the
/// batcher, then a stream, then the caller.
/// </summary>
internal sealed class Batch(long number)
{
    // The instances field of a SolveStreamRequest, length-delimited.
    private const byte InstanceTag = (SolveStreamRequest.InstancesFieldNumber << 3) | 2;

    private readonly List<int> _offsets = [0];
    private readonly List<ReadOnlyMemory<byte>> _replies = [];
    private readonly TaskCompletionSource _answered = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private byte[] _buffer = ArrayPool<byte>.Shared.Rent(64 * 1024);
    private int _mostPerMessage = int.MaxValue;
    private int _answers;

    /// <summary>Its place in the source.</summary>
    public long Number => number;

    public int Count => _offsets.Count - 1;

    public int Bytes { get; private set; }

    public int Unanswered => Count - _answers;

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
        for (int start = _answers, count; start < Count; start += count)
        {
            count = Math.Min(_mostPerMessage, Count - start);
            messages.Add(Slice(start, count));
        }

        return messages;
    }

    /// <summary>Takes the next results, as an encoded <see cref="SolveStreamResponse"/>.</summary>
    public void Answer(ReadOnlyMemory<byte> reply, int results)
    {
        _replies.Add(reply);
        _answers += results;
        if (Unanswered == 0)
        {
            ArrayPool<byte>.Shared.Return(_buffer);
            _buffer = [];
            _answered.SetResult();
        }
    }

    public IEnumerable<Result> Results() =>
        _replies.SelectMany(reply => SolveStreamResponse.Parser.ParseFrom(reply.Span).Results);

    /// <summary>The first unanswered message is past a limit. Halves it, or fails its only instance.</summary>
    public void Refuse(string reason)
    {
        int refused = Math.Min(_mostPerMessage, Unanswered);
        if (refused > 1)
        {
            _mostPerMessage = refused / 2;
            return;
        }

        string id = SolveStreamRequest.Parser.ParseFrom(Slice(_answers, 1).Span).Instances[0].Id;
        var result = new Result { Id = id, Error = new Error { Code = ErrorCode.LimitExceeded, Message = reason } };
        Answer(new SolveStreamResponse { Results = { result } }.ToByteArray(), results: 1);
    }

    private ReadOnlyMemory<byte> Slice(int start, int count) =>
        _buffer.AsMemory(_offsets[start].._offsets[start + count]);
}
