using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace EfxPo.Arithmetic;

/// <summary>
/// A whole number of any size, for work in which nearly all fit 63 bits. Those cost a few instructions, where a
/// <see cref="BigInteger"/> allocates from 32 bits on.
/// </summary>
internal readonly struct Integer : IEquatable<Integer>, IComparable<Integer>
{
    // The value, never long.MinValue. Where it does not fit, this is its sign.
    private readonly long _small;
    private readonly StrongBox<BigInteger>? _big;

    private Integer(long small, StrongBox<BigInteger>? big = null) => (_small, _big) = (small, big);

    public int Sign => Math.Sign(_small);

    public bool IsZero => _small == 0;

    /// <summary>The bits of its absolute value.</summary>
    public int Bits => _big is null
        ? 64 - BitOperations.LeadingZeroCount((ulong)Math.Abs(_small))
        : (int)BigInteger.Abs(_big.Value).GetBitLength();

    /// <summary>About how many steps of work it takes to multiply or divide by it.</summary>
    public long Cost =>
        _big is null ? 4 : (_big.Value.GetBitLength() >> 6) is var words ? 80 + (words * (8 + words)) : 0;

    public static implicit operator Integer(int value) => new(value);

    public static implicit operator Integer(long value) =>
        value == long.MinValue ? (BigInteger)value : new Integer(value);

    public static implicit operator Integer(ulong value) =>
        value > long.MaxValue ? (BigInteger)value : new Integer((long)value);

    public static implicit operator Integer(Int128 value) =>
        value <= long.MaxValue && value > long.MinValue ? new Integer((long)value) : (BigInteger)value;

    public static implicit operator Integer(BigInteger value) =>
        value.GetBitLength() < 64 && value != long.MinValue ? new((long)value) : new(value.Sign, new(value));

    public static explicit operator BigInteger(Integer x) => x._big is null ? x._small : x._big.Value;

    public static explicit operator long(Integer x) => x._big is null ? x._small : throw new OverflowException();

    public static explicit operator ulong(Integer x) => x._big is null ? (ulong)x._small : (ulong)x._big.Value;

    public static Integer operator -(Integer x) => new(-x._small, x._big is null ? null : new(-x._big.Value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Integer operator +(Integer x, Integer y)
    {
        long sum = unchecked(x._small + y._small);
        return AreSmall(x, y) && ((x._small ^ sum) & (y._small ^ sum)) >= 0 && sum != long.MinValue
            ? new(sum)
            : Add(x, y);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Integer operator -(Integer x, Integer y)
    {
        long rest = unchecked(x._small - y._small);
        return AreSmall(x, y) && ((x._small ^ y._small) & (x._small ^ rest)) >= 0 && rest != long.MinValue
            ? new(rest)
            : Subtract(x, y);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Integer operator *(Integer x, Integer y)
    {
        long high = Math.BigMul(x._small, y._small, out long low);
        return AreSmall(x, y) && high == low >> 63 && low != long.MinValue ? new(low) : Multiply(x, y);
    }

    /// <summary>Rounded towards zero.</summary>
    public static Integer operator /(Integer x, Integer y) =>
        AreSmall(x, y) ? new Integer(x._small / y._small) : (BigInteger)x / (BigInteger)y;

    /// <summary>By a negative count it halves, rounding down.</summary>
    public static Integer operator <<(Integer x, int bits) =>
        x._big is null && x.Bits + bits < 64 && bits is > -64 and < 64
            ? new Integer(bits < 0 ? x._small >> -bits : x._small << bits)
            : (BigInteger)x << bits;

    public static bool operator ==(Integer x, Integer y) => x.CompareTo(y) == 0;

    public static bool operator !=(Integer x, Integer y) => x.CompareTo(y) != 0;

    public static bool operator <(Integer x, Integer y) => AreSmall(x, y) ? x._small < y._small : CompareBig(x, y) < 0;

    public static bool operator >(Integer x, Integer y) => y < x;

    public static bool operator <=(Integer x, Integer y) => !(y < x);

    public static bool operator >=(Integer x, Integer y) => !(x < y);

    public static Integer Min(Integer x, Integer y) => y < x ? y : x;

    public static Integer Max(Integer x, Integer y) => x < y ? y : x;

    public static Integer Abs(Integer x) => x._small < 0 ? -x : x;

    public static Integer Sum(ReadOnlySpan<Integer> terms)
    {
        Integer sum = 0;
        foreach (Integer term in terms)
        {
            sum += term;
        }

        return sum;
    }

    /// <summary>The greatest common divisor: zero or more.</summary>
    public static Integer Gcd(Integer x, Integer y)
    {
        if (!AreSmall(x, y))
        {
            return BigInteger.GreatestCommonDivisor((BigInteger)x, (BigInteger)y);
        }

        (long a, long b) = (Math.Abs(x._small), Math.Abs(y._small));
        while (b != 0)
        {
            (a, b) = (b, a % b);
        }

        return new(a);
    }

    /// <summary>Compares a·b with c·d.</summary>
    public static int CompareProducts(Integer a, Integer b, Integer c, Integer d) => AreSmall(a, b) && AreSmall(c, d)
        ? Math.BigMul(a._small, b._small).CompareTo(Math.BigMul(c._small, d._small))
        : (a * b).CompareTo(c * d);

    /// <summary>
    /// The value over 2^bits, within two units in the last place, or 0 or infinity past a double's range.
    /// </summary>
    public double Approximate(int bits = 0)
    {
        if (_big is null)
        {
            return bits == 0 ? _small : Math.ScaleB(_small, -bits);
        }

        int dropped = (int)_big.Value.GetBitLength() - 62;
        return Math.ScaleB((long)(_big.Value >> dropped), dropped - bits);
    }

    public int CompareTo(Integer other) =>
        AreSmall(this, other) ? _small.CompareTo(other._small) : CompareBig(this, other);

    public bool Equals(Integer other) => this == other;

    public override bool Equals(object? obj) => obj is Integer other && this == other;

    public override int GetHashCode() => ((BigInteger)this).GetHashCode();

    public override string ToString() => ((BigInteger)this).ToString(CultureInfo.InvariantCulture);

    private static bool AreSmall(Integer x, Integer y) => x._big is null && y._big is null;

    private static Integer Add(Integer x, Integer y) => x.IsZero ? y : y.IsZero ? x : (BigInteger)x + (BigInteger)y;

    private static Integer Subtract(Integer x, Integer y) => y.IsZero ? x : (BigInteger)x - (BigInteger)y;

    private static Integer Multiply(Integer x, Integer y) =>
        x.IsZero || y.IsZero ? default(Integer) : (BigInteger)x * (BigInteger)y;

    private static int CompareBig(Integer x, Integer y) =>
        x._big is null ? -y.Sign : y._big is null ? x.Sign : x._big.Value.CompareTo(y._big.Value);
}
