using System.Numerics;

namespace EfxPo.Arithmetic;

/// <summary>
/// An exact rational number, with a denominator above 0. Results are not brought to lowest terms, since most are only
/// compared: take <see cref="Reduced"/> of one that is kept.
/// </summary>
internal readonly struct Fraction(BigInteger numerator, BigInteger denominator) : IComparable<Fraction>
{
    public BigInteger Numerator { get; } = numerator;

    public BigInteger Denominator { get; } = denominator;

    public int Sign => Numerator.Sign;

    public Fraction Reduced => BigInteger.GreatestCommonDivisor(Numerator, Denominator) is { IsOne: false } common
        ? new(Numerator / common, Denominator / common)
        : this;

    /// <summary>Rounded towards zero.</summary>
    public BigInteger Whole => Numerator / Denominator;

    /// <summary>About how many 64-bit words it takes, for counting work.</summary>
    public long Words => 1 + ((Numerator.GetBitLength() + Denominator.GetBitLength()) >> 6);

    public static implicit operator Fraction(BigInteger whole) => new(whole, BigInteger.One);

    public static implicit operator Fraction(ulong whole) => new(whole, BigInteger.One);

    public static Fraction operator +(Fraction x, Fraction y) =>
        new((x.Numerator * y.Denominator) + (y.Numerator * x.Denominator), x.Denominator * y.Denominator);

    public static Fraction operator -(Fraction x, Fraction y) => x + new Fraction(-y.Numerator, y.Denominator);

    public static Fraction operator *(Fraction x, Fraction y) =>
        new(x.Numerator * y.Numerator, x.Denominator * y.Denominator);

    /// <summary>The divisor must be above 0.</summary>
    public static Fraction operator /(Fraction x, Fraction y) =>
        new(x.Numerator * y.Denominator, x.Denominator * y.Numerator);

    public static bool operator <(Fraction x, Fraction y) => x.CompareTo(y) < 0;

    public static bool operator >(Fraction x, Fraction y) => x.CompareTo(y) > 0;

    public int CompareTo(Fraction other) => (Numerator * other.Denominator).CompareTo(other.Numerator * Denominator);

    /// <summary>Within three units in the last place, or 0 or infinity past the range of a double.</summary>
    public double Approximate()
    {
        int above = (int)Math.Max(Numerator.GetBitLength() - 62, 0);
        int below = (int)Math.Max(Denominator.GetBitLength() - 62, 0);
        return Math.ScaleB((double)(long)(Numerator >> above) / (long)(Denominator >> below), above - below);
    }

    public override string ToString() => $"{Numerator}/{Denominator}";
}
