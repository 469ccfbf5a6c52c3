using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace EfxPo.Grpc.Wire;

/// <summary>
/// Where a repeated field of numbers lies. Encoders write one packed run, but the format also allows several, and
/// values one by one.
/// </summary>
internal struct Column
{
    public byte Field { get; private set; }

    public bool AreDoubles { get; private set; }

    public int Count { get; private set; }

    /// <summary>The bytes of all its values.</summary>
    public int Bytes { get; private set; }

    /// <summary>The latest run of values.</summary>
    public Extent Run { get; private set; }

    public readonly bool IsOneRun => Run.Length == Bytes;

    /// <summary>How many of its numbers cannot be used where they lie: none or all.</summary>
    public readonly int WordsToDecode => AreDoubles && IsOneRun && BitConverter.IsLittleEndian ? 0 : Count;

    /// <summary>Whether a field has a wire type for such numbers. If not, protobuf takes it as unknown.</summary>
    public static bool Suits(uint tag, bool areDoubles) =>
        Tag.Type(tag) == Tag.Delimited || Tag.Type(tag) == (areDoubles ? Tag.Fixed64 : Tag.Varint);

    /// <summary>Reads a field's values if its wire type suits them, and otherwise skips it as unknown.</summary>
    public static Extent ReadRun(ref WireReader reader, uint tag, bool areDoubles, out int count)
    {
        int start = reader.Position;
        count = 1;
        switch (Tag.Type(tag))
        {
            case Tag.Delimited:
                return areDoubles ? reader.ReadPackedDoubles(out count) : reader.ReadPackedVarints(out count);
            case Tag.Fixed64 when areDoubles:
                return reader.ReadFixed64();
            case Tag.Varint when !areDoubles:
                reader.ReadVarint();
                return new Extent(start, reader.Position - start);
            default:
                reader.Skip(tag);
                count = 0;
                return default;
        }
    }

    /// <summary>Decodes a run that has been read before. Doubles stay as their bits.</summary>
    public static void Decode(ReadOnlySpan<byte> run, bool areDoubles, Span<ulong> words)
    {
        var reader = new WireReader(run);
        for (int i = 0; i < words.Length; i++)
        {
            words[i] = areDoubles
                ? BinaryPrimitives.ReadUInt64LittleEndian(run[(i * sizeof(double))..])
                : reader.ReadVarint();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Merge(ref WireReader reader, uint tag, bool areDoubles)
    {
        // The usual case, without a call.
        Run = areDoubles && Tag.Type(tag) == Tag.Delimited
            ? reader.ReadPackedDoubles(out int count)
            : ReadRun(ref reader, tag, areDoubles, out count);
        (Field, AreDoubles) = ((byte)Tag.Field(tag), areDoubles);
        Count += count;
        Bytes += Run.Length;
    }
}
