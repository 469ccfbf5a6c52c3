using System.Buffers;
using EfxPo.V1;
using Google.Protobuf;

namespace EfxPo.Grpc.Client.Streaming;

/// <summary>
/// A batch of a call whose messages are lists, with its items and results as they go on the wire. As objects they would
/// live through collections while in flight, which costs more than all the rest of the client.
/// </summary>
/// <param name="number">Its place in the source.</param>
/// <param name="settings">What every message ends with.</param>
internal abstract class ListBatch<TItem, TResult>(long number, IMessage settings) : PendingBatch(number)
    where TItem : IMessage
{
    // The items of each request, and the results of each reply, are its first field.
    private const int ListField = 1;
    private const byte ItemTag = (ListField << 3) | (int)WireFormat.WireType.LengthDelimited;

    private readonly List<int> _offsets = [0];
    private byte[] _buffer = ArrayPool<byte>.Shared.Rent(64 * 1024);

    /// <summary>The parts of replies that hold its results.</summary>
    protected List<ReadOnlyMemory<byte>> Replies { get; } = [];

    /// <summary>The bytes that an item of this size takes in a message.</summary>
    public static int Framed(int size) => 1 + CodedOutputStream.ComputeLengthSize(size) + size;

    public virtual void Add(TItem item, int size)
    {
        int at = _offsets[^1], end = at + Framed(size);
        if (end > _buffer.Length)
        {
            byte[] larger = ArrayPool<byte>.Shared.Rent(end);
            _buffer.AsSpan(0, at).CopyTo(larger);
            ArrayPool<byte>.Shared.Return(_buffer);
            _buffer = larger;
        }

        _buffer[at++] = ItemTag;
        int length = size;
        for (; length >= 0x80; length >>= 7)
        {
            _buffer[at++] = (byte)((length & 0x7F) | 0x80);
        }

        _buffer[at++] = (byte)length;
        item.WriteTo(_buffer.AsSpan(at, size));
        _offsets.Add(end);
        (Count, Bytes) = (Count + 1, end);
    }

    /// <summary>Counts the results without decoding them. A reply may go on with those of the next batch.</summary>
    public override int Read(ArraySegment<byte> reply)
    {
        using var fields = new CodedInputStream(reply.Array, reply.Offset, reply.Count);
        int results = 0, length = 0;
        while (fields.ReadTag() is not 0 and var tag)
        {
            bool isResult = WireFormat.GetTagFieldNumber(tag) == ListField;
            if (isResult && results == Unanswered)
            {
                break;
            }

            fields.SkipLastField();
            (results, length) = (results + (isResult ? 1 : 0), (int)fields.Position - reply.Offset);
        }

        Replies.Add(reply[..length]);
        Advance(results);
        return length;
    }

    public override void Fail(Error error) => Read(Refusal(Message(Answers, 1).Encoded.Span, error).ToByteArray());

    public abstract IEnumerable<TResult> Results();

    /// <summary>The reply that gives this error to the one item of an encoded request.</summary>
    protected abstract IMessage Refusal(ReadOnlySpan<byte> request, Error error);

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
