using System.Buffers.Binary;
using EfxPo.Grpc.Wire;

namespace EfxPo.Grpc.Http;

/// <summary>Writes protobuf whose lengths are not known ahead. Past the end of its memory it only counts.</summary>
internal ref struct ProtobufSink(Span<byte> target)
{
    // A varint may be padded, so a length can be filled in later without moving what follows it.
    private const int LengthBytes = 5;

    private readonly Span<byte> _target = target;

    public long Length { get; private set; }

    public void Varint(ulong value)
    {
        for (; value >= 0x80; value >>= 7)
        {
            Put(Length++, (value & 0x7F) | 0x80);
        }

        Put(Length++, value);
    }

    public void Double(double value)
    {
        if (Length + sizeof(double) <= _target.Length)
        {
            BinaryPrimitives.WriteDoubleLittleEndian(_target[(int)Length..], value);
        }

        Length += sizeof(double);
    }

    public void Bytes(scoped ReadOnlySpan<byte> bytes)
    {
        if (Length + bytes.Length <= _target.Length)
        {
            bytes.CopyTo(_target[(int)Length..]);
        }

        Length += bytes.Length;
    }

    /// <summary>Starts a field that has a length, and returns what <see cref="Close"/> needs.</summary>
    public long Open(int field)
    {
        Varint(Tag.Of(field, Tag.Delimited));
        return Length += LengthBytes;
    }

    public readonly void Close(long start)
    {
        ulong length = (ulong)(Length - start);
        for (int left = LengthBytes; left > 0; left--, length >>= 7)
        {
            Put(start - left, (length & 0x7F) | (left > 1 ? 0x80UL : 0));
        }
    }

    private readonly void Put(long position, ulong value)
    {
        if (position < _target.Length)
        {
            _target[(int)position] = (byte)value;
        }
    }
}
