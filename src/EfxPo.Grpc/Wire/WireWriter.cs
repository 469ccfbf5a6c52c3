using System.Numerics;
using System.Runtime.CompilerServices;

namespace EfxPo.Grpc.Wire;

/// <summary>
/// Writes protobuf fields numbered under 16 into memory of the right size. Zeros are left out, as in proto3.
/// </summary>
internal ref struct WireWriter(Span<byte> target)
{
    private readonly Span<byte> _target = target;
    private int _position;

    public readonly ReadOnlySpan<byte> Written => _target[.._position];

    /// <summary>Seven bits to a byte: 37/256 is near enough to a seventh.</summary>
    public static int VarintSize(ulong value) => unchecked(((BitOperations.Log2(value) * 37) >> 8) + 1);

    public static int NumberSize(ulong value) => value == 0 ? 0 : 1 + VarintSize(value);

    public static int DelimitedSize(int length) => 1 + VarintSize((ulong)length) + length;

    /// <summary>The size of a string or packed list, which is left out when it is empty.</summary>
    public static int ListSize(int length) => length == 0 ? 0 : DelimitedSize(length);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Number(int field, ulong value)
    {
        if (value != 0)
        {
            Byte((int)Tag.Of(field, Tag.Varint));
            Varint(value);
        }
    }

    /// <summary>Starts a message or a list, whose bytes the caller writes next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Delimited(int field, int length)
    {
        Byte((int)Tag.Of(field, Tag.Delimited));
        Varint((ulong)length);
    }

    /// <summary>Starts a message or a list of under 128 bytes, whose length <see cref="EndShort"/> fills in.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int BeginShort(int field)
    {
        Delimited(field, length: 0);
        return _position;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void EndShort(int start) => _target[start - 1] = (byte)(sbyte)(_position - start);

    /// <summary>A tag or a number under 128. The span bounds the position.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Byte(int value)
    {
        unchecked
        {
            _target[_position++] = (byte)value;
        }
    }

    /// <summary>Fields that are encoded already.</summary>
    public void Copy(scoped ReadOnlySpan<byte> bytes)
    {
        bytes.CopyTo(_target[_position..]);
        _position += bytes.Length;
    }

    public void Bytes(int field, scoped ReadOnlySpan<byte> bytes)
    {
        if (!bytes.IsEmpty)
        {
            Delimited(field, bytes.Length);
            Copy(bytes);
        }
    }

    public void Packed<T>(int field, scoped ReadOnlySpan<T> values, int length)
        where T : IBinaryInteger<T>
    {
        if (length > 0)
        {
            Delimited(field, length);

            // Locals stay in registers through a list of millions.
            Span<byte> target = _target;
            int position = _position;
            foreach (T value in values)
            {
                position = Write(target, position, ulong.CreateTruncating(value));
            }

            _position = position;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Write(Span<byte> target, int position, ulong value)
    {
        // Each cast keeps the low bits, and the span bounds the position.
        unchecked
        {
            for (; value >= 0x80; value >>= 7)
            {
                target[position++] = (byte)(value | 0x80);
            }

            target[position++] = (byte)value;
            return position;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Varint(ulong value) => _position = Write(_target, _position, value);
}
