using System.Buffers;
using EfxPo.Grpc.Client.Decoding;
using EfxPo.V1;
using Google.Protobuf;
using Grpc.Core;

namespace EfxPo.Grpc.Client.Streaming;

/// <summary>
/// A batch of SolveStream, with its instances and results as they go on the wire. As objects they would live through
/// collections while in flight, which costs more than all the rest of the client.
/// </summary>
/// <param name="number">Its place in the source.</param>
/// <param name="settings">What every message ends with.</param>
internal sealed class InstanceBatch(long number, SolveStreamRequest settings) : Batch(number)
{
    // The instances field of a SolveStreamRequest, length-delimited.
    private const byte InstanceTag = (SolveStreamRequest.InstancesFieldNumber << 3) | 2;

    private static readonly Method<StreamRequest, byte[]> SolveStream = StreamRequest.MethodOf(nameof(SolveStream));

    private readonly List<int> _offsets = [0];
    private readonly List<bool> _needsGuarantee = [];
    private readonly List<ReadOnlyMemory<byte>> _replies = [];
    private byte[] _buffer = ArrayPool<byte>.Shared.Rent(64 * 1024);

    public override Method<StreamRequest, byte[]> Method => SolveStream;

    /// <summary>The bytes that an instance of this size takes in a message.</summary>
    public static int Framed(int size) => 1 + CodedOutputStream.ComputeLengthSize(size) + size;

    public void Add(Instance instance, int size)
    {
        int at = _offsets[^1], end = at + Framed(size);
        if (end > _buffer.Length)
        {
            byte[] larger = ArrayPool<byte>.Shared.Rent(end);
            _buffer.AsSpan(0, at).CopyTo(larger);
            ArrayPool<byte>.Shared.Return(_buffer);
            _buffer = larger;
        }

        _buffer[at++] = InstanceTag;
        int length = size;
        for (; length >= 0x80; length >>= 7)
        {
            _buffer[at++] = (byte)((length & 0x7F) | 0x80);
        }

        _buffer[at++] = (byte)length;
        instance.WriteTo(_buffer.AsSpan(at, size));
        _offsets.Add(end);
        _needsGuarantee.Add(Guarantees.AreNeeded(instance.Agents, instance.Rules));
        (Count, Bytes) = (Count + 1, end);
    }

    /// <summary>Counts the results without decoding them. A reply may go on with those of the next batch.</summary>
    public override int Read(ArraySegment<byte> reply)
    {
        using var fields = new CodedInputStream(reply.Array, reply.Offset, reply.Count);
        int results = 0, length = 0;
        while (fields.ReadTag() is not 0 and var tag)
        {
            bool isResult = WireFormat.GetTagFieldNumber(tag) == SolveStreamResponse.ResultsFieldNumber;
            if (isResult && results == Unanswered)
            {
                break;
            }

            fields.SkipLastField();
            (results, length) = (results + (isResult ? 1 : 0), (int)fields.Position - reply.Offset);
        }

        _replies.Add(reply[..length]);
        Advance(results);
        return length;
    }

    public override void Fail(Error error)
    {
        string id = SolveStreamRequest.Parser.ParseFrom(Message(Answers, 1).Encoded.Span).Instances[0].Id;
        Read(new SolveStreamResponse { Results = { new Result { Id = id, Error = error } } }.ToByteArray());
    }

    public IEnumerable<Result> Results()
    {
        int next = 0;
        foreach (ReadOnlyMemory<byte> reply in _replies)
        {
            foreach (Result result in SolveStreamResponse.Parser.ParseFrom(reply.Span).Results)
            {
                yield return _needsGuarantee[next++] && Guarantees.IsMissing(result.Allocation)
                    ? throw Guarantees.Ignored()
                    : result;
            }
        }
    }

    protected override StreamRequest Message(int start, int count) =>
        new(_buffer.AsMemory(_offsets[start].._offsets[start + count]), settings);

    protected override void Advance(int results)
    {
        if (results == Unanswered)
        {
            ArrayPool<byte>.Shared.Return(_buffer);
            _buffer = [];
        }

        base.Advance(results);
    }
}
