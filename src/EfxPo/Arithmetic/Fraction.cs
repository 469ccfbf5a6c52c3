using System.Numerics;

namespace EfxPo.Arithmetic;

/// <summary>
/// An exact rational number, with a denominator above 0. Results are not brought to lowest terms, since most are only
/// compared: take <see cref="Reduced"/> of one that is kept.
/// </summary>
internal readonly struct Fraction(Integer numerator, Integer denominator) : IComparable<Fraction>
{
    public Integer Numerator { get; } = numerator;

    public Integer Denominator { get; } = denominator;

    public int Sign => Numerator.Sign;

    public Fraction Reduced => Integer.Gcd(Numerator, Denominator) is var common && common > 1
        ? new(Numerator / common, Denominator / common)
        : this;

    /// <summary>Rounded towards zero.</summary>
    public Integer Whole => Numerator / Denominator;

    /// <summary>Its logarithm to base 2, give or take 1.</summary>
    public int Bits => Numerator.Bits - Denominator.Bits;

    /// <summary>About how many 64-bit words it takes, for counting work.</summary>
    public long Words => 1 + ((Numerator.Bits + Denominator.Bits) >> 6);

    public static implicit operator Fraction(Integer whole) => new(whole, 1);

    public static implicit operator Fraction(BigInteger whole) => new(whole, 1);

    public static implicit operator Fraction(ulong whole) => new(whole, 1);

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

    public static bool operator <=(Fraction x, Fraction y) => x.CompareTo(y) <= 0;

    public static bool operator >=(Fraction x, Fraction y) => x.CompareTo(y) >= 0;

    public static Fraction Min(Fraction x, Fraction y) => y < x ? y : x;

    public static Fraction Max(Fraction x, Fraction y) => x < y ? y : x;

    public int CompareTo(Fraction other) =>
        Integer.CompareProducts(Numerator, other.Denominator, other.Numerator, Denominator);

    /// <summary>Within three units in the last place, or 0 or infinity past the range of a double.</summary>
    public double Approximate()
    {
        (int above, int below) = (Math.Max(Numerator.Bits - 63, 0), Math.Max(Denominator.Bits - 63, 0));
        double near = Numerator.Approximate(above) / Denominator.Approximate(below);
        return above == below ? near : Math.ScaleB(near, above - below);
    }

    public override string ToString() => $"{Numerator}/{Denominator}";
}
