using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Unicode;
using EfxPo.Grpc.Admission;

namespace EfxPo.Grpc.Wire;

/// <summary>A stretch of a request's bytes.</summary>
internal readonly record struct Extent(int Start, int Length);

/// <summary>
/// Reads the fields of one protobuf message in place. It accepts and rejects exactly what Google.Protobuf does, and
/// throws <see cref="RefusedException"/> where that would throw. Positions count from the start of the request.
/// </summary>
internal ref struct WireReader
{
    private const int LongestVarint = 10;
    private const int DeepestNesting = 100;

    // Cut off at the end of the message being read.
    private readonly ReadOnlySpan<byte> _bytes;
    private readonly int _depth;

    public WireReader(ReadOnlySpan<byte> request) => _bytes = request;

    public WireReader(ReadOnlySpan<byte> request, Extent part, int depth = 0)
    {
        _bytes = request[..(part.Start + part.Length)];
        _depth = depth;
        Position = part.Start;
    }

    public int Position { get; private set; }

    public readonly bool IsAtEnd => Position == _bytes.Length;

    /// <summary>The next field's tag, or false at the end of the message.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryReadTag(out uint tag)
    {
        if (IsAtEnd)
        {
            tag = 0;
            return false;
        }

        tag = ReadUInt32();
        return Tag.Field(tag) != 0 ? true : throw Malformed("a field has the number 0");
    }

    /// <summary>Moves on to the next message in a field, past all else. False if there is no other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryFind(int field, out WireReader message)
    {
        while (TryReadTag(out uint tag))
        {
            if (tag == Tag.Of(field, Tag.Delimited))
            {
                message = ReadMessage();
                return true;
            }

            Skip(tag);
        }

        message = default;
        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong ReadVarint() =>
        (uint)Position < (uint)_bytes.Length && _bytes[Position] < 0x80 ? _bytes[Position++] : ReadLongVarint();

    /// <summary>Protobuf drops the high bits of a 32-bit field.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint ReadUInt32() => unchecked((uint)ReadVarint());

    public Extent ReadFixed64() => Take(sizeof(ulong));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Extent ReadDelimited() => Take(ReadUInt32());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public WireReader ReadMessage() => new(_bytes, ReadDelimited(), _depth + 1);

    public Extent ReadString()
    {
        Extent text = ReadDelimited();
        return Utf8.IsValid(this[text]) ? text : throw Malformed("a string is not UTF-8");
    }

    /// <summary>
    /// Google.Protobuf reads a length as signed, and takes a list of negative length for an empty one.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Extent ReadPacked() => Take(ReadUInt32() is var length and <= int.MaxValue ? length : 0);

    /// <summary>Reads a packed run of doubles, and counts them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Extent ReadPackedDoubles(out int count)
    {
        Extent run = ReadPacked();
        count = run.Length / sizeof(double);
        return run.Length % sizeof(double) == 0 ? run : throw Malformed("a list of doubles is cut short");
    }

    /// <summary>Reads a packed run of varints, and counts them without decoding them.</summary>
    public Extent ReadPackedVarints(out int count)
    {
        Extent run = ReadPacked();
        ReadOnlySpan<byte> bytes = this[run];
        count = bytes.Length;
        if (Ascii.IsValid(bytes))
        {
            return run;
        }

        // Every byte but a varint's last has its high bit set. None of these sums can pass the length of the span.
        int unfinished = 0, longest = 0;
        foreach (byte value in bytes)
        {
            int continues = value >> 7;
            count = unchecked(count - continues);
            unfinished = unchecked((unfinished + 1) * continues);
            longest = Math.Max(longest, unfinished);
        }

        return unfinished == 0 && longest < LongestVarint ? run : throw Malformed("a list has a broken integer");
    }

    public readonly ReadOnlySpan<byte> this[Extent extent] => _bytes.Slice(extent.Start, extent.Length);

    /// <summary>Passes over the value of a field that the contract does not know.</summary>
    public void Skip(uint tag) => Skip(tag, _depth);

    private void Skip(uint tag, int depth)
    {
        switch (Tag.Type(tag))
        {
            case Tag.Varint: ReadVarint(); break;
            case Tag.Fixed64: Take(sizeof(ulong)); break;
            case Tag.Delimited: ReadDelimited(); break;
            case Tag.Fixed32: Take(sizeof(uint)); break;
            case Tag.StartGroup: SkipGroup(Tag.Of(Tag.Field(tag), Tag.EndGroup), depth + 1); break;
            default: throw Malformed("a field has an unexpected wire type");
        }
    }

    private void SkipGroup(uint endTag, int depth)
    {
        while (depth < DeepestNesting && TryReadTag(out uint tag))
        {
            if (tag == endTag)
            {
                return;
            }

            Skip(tag, depth);
        }

        throw Malformed("a group has no end, or lies too deep");
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Extent Take(uint length)
    {
        if (length > _bytes.Length - Position)
        {
            throw Malformed("a field is cut short");
        }

        var extent = new Extent(Position, (int)length);
        Position += extent.Length;
        return extent;
    }

    private ulong ReadLongVarint()
    {
        ulong value = 0;
        ReadOnlySpan<byte> rest = _bytes[Position..];
        for (int i = 0; i < Math.Min(rest.Length, LongestVarint); i++)
        {
            value |= (rest[i] & 0x7FUL) << (7 * i);
            if (rest[i] < 0x80)
            {
                Position += i + 1;
                return value;
            }
        }

        throw Malformed("an integer is cut short or too long");
    }

    private readonly RefusedException Malformed(string cause) =>
        Refusals.Invalid($"the request is not valid protobuf near byte {Position}: {cause}");
}
