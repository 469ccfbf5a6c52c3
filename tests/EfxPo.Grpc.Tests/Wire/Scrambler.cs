using Google.Protobuf;
using Google.Protobuf.Reflection;
using WireType = Google.Protobuf.WireFormat.WireType;

namespace EfxPo.Grpc.Tests.Wire;

/// <summary>Encodes a message in the odd ways that the format allows, and damages encodings.</summary>
internal sealed class Scrambler(int seed)
{
    private readonly Random _random = new(seed);

    /// <summary>The messages that get no unknown field.</summary>
    public MessageDescriptor[] KeptClear { get; init; } = [];

    /// <summary>Any field order, unknown fields, unpacked and split lists, split messages and padded varints.</summary>
    public byte[] Encode(IMessage message) => [.. Pieces(message).SelectMany(piece => piece)];

    public byte[] Damage(byte[] bytes)
    {
        int at = _random.Next(bytes.Length + 1), after = Math.Min(at + 1, bytes.Length);
        return _random.Next(5) switch
        {
            0 => bytes[..at],
            1 => [.. bytes[..at], .. bytes[after..]],
            2 => [.. bytes[..at], (byte)_random.Next(256), .. bytes[at..]],
            3 => [.. bytes[..at], (byte)_random.Next(48), .. bytes[after..]],
            _ => [.. bytes[..at], (byte)_random.Next(256), .. bytes[after..]],
        };
    }

    private List<byte[]> Pieces(IMessage message)
    {
        List<Queue<byte[]>> fields = [.. message.Descriptor.Fields.InFieldNumberOrder().Select(field => new Queue<byte[]>(Pieces(field, field.Accessor.GetValue(message))))];
        fields.Add(new Queue<byte[]>(Enumerable.Range(0, KeptClear.Contains(message.Descriptor) ? 0 : _random.Next(3)).Select(_ => Unknown(depth: 0))));

        // Fields interleave, but each keeps its own order.
        List<byte[]> pieces = [];
        while (fields.RemoveAll(field => field.Count == 0) >= 0 && fields.Count > 0)
        {
            pieces.Add(fields[_random.Next(fields.Count)].Dequeue());
        }

        return pieces;
    }

    private IEnumerable<byte[]> Pieces(FieldDescriptor field, object? value) => value switch
    {
        null => [],
        string text => [Delimited(field.FieldNumber, "replaced"u8.ToArray()), Delimited(field.FieldNumber, ByteString.CopyFromUtf8(text).ToByteArray())],
        ByteString bytes => [Delimited(field.FieldNumber, [1, 2, 3]), Delimited(field.FieldNumber, bytes.ToByteArray())],
        bool flag => [[.. Tag(field.FieldNumber, WireType.Varint), .. Varint(flag ? (ulong)_random.NextInt64(1, long.MaxValue) : 0)]],
        ulong number => [[.. Tag(field.FieldNumber, WireType.Varint), .. Varint(number)]],
        IMessage child => Cut(Pieces(child)).DefaultIfEmpty([]).Select(part => Delimited(field.FieldNumber, [.. part.SelectMany(piece => piece)])),
        IEnumerable<IMessage> children => children.Select(child => Delimited(field.FieldNumber, Encode(child))),
        IEnumerable<double> doubles => List(field.FieldNumber, WireType.Fixed64, [.. doubles.Select(BitConverter.GetBytes)]),
        _ => List(field.FieldNumber, WireType.Varint, [.. ((IEnumerable<ulong>)value).Select(Varint)]),
    };

    private IEnumerable<byte[]> List(int field, WireType type, List<byte[]> values) => Cut(values).SelectMany(run => _random.Next(4) switch
    {
        0 => run.Select<byte[], byte[]>(value => [.. Tag(field, type), .. value]),
        1 => [Delimited(field, [.. run.SelectMany(value => value)]), Delimited(field, [])],
        _ => [Delimited(field, [.. run.SelectMany(value => value)])],
    });

    private IEnumerable<byte[][]> Cut(List<byte[]> pieces) => pieces.Chunk(_random.Next(2) == 0 ? int.MaxValue : _random.Next(1, 4));

    private byte[] Unknown(int depth)
    {
        // No field of the contract is a fixed32 or a group, so those are unknown even under a known number.
        int known = _random.Next(1, 6), unknown = _random.Next(20, 1 << 29);
        return _random.Next(depth < 3 ? 5 : 4) switch
        {
            0 => [.. Tag(unknown, WireType.Varint), .. Varint((ulong)_random.NextInt64())],
            1 => [.. Tag(unknown, WireType.Fixed64), .. new byte[8]],
            2 => Delimited(unknown, [0xFF, 0]),
            3 => [.. Tag(known, WireType.Fixed32), .. new byte[4]],
            _ => [.. Tag(known, WireType.StartGroup), .. Unknown(depth + 1), .. Tag(known, WireType.EndGroup)],
        };
    }

    private byte[] Delimited(int field, byte[] content) => [.. Tag(field, WireType.LengthDelimited), .. Varint((ulong)content.Length), .. content];

    private byte[] Tag(int field, WireType type) => Varint(((ulong)field << 3) | (uint)type);

    private byte[] Varint(ulong value)
    {
        List<byte> bytes = [];
        for (int least = _random.Next(8) == 0 ? _random.Next(10) : 0; value >= 0x80 || bytes.Count < least; value >>= 7)
        {
            bytes.Add((byte)((value & 0x7F) | 0x80));
        }

        return [.. bytes, (byte)value];
    }
}
