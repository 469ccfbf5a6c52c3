using EfxPo.Arithmetic;

namespace EfxPo.AnyKinds.Bargaining;

/// <summary>One <see cref="Integer"/> over another, which is above 0. It is never reduced.</summary>
internal readonly struct Quotient(Integer above, Integer below)
{
    public Integer Above => above;

    public Integer Below => below;

    /// <summary>Its logarithm to base 2, give or take 1.</summary>
    public int Bits => above.Bits - below.Bits;

    /// <summary>An <see cref="Estimate"/>, if it is above 0.</summary>
    public double Near => Estimate.OfPositive(above.Approximate() / below.Approximate());

    public static implicit operator Quotient(Fraction x) => new(x.Numerator, x.Denominator);

    public static bool operator <(Quotient x, Quotient y) =>
        Integer.CompareProducts(x.Above, y.Below, y.Above, x.Below) < 0;

    public static bool operator >(Quotient x, Quotient y) => y < x;

    public static bool operator <=(Quotient x, Quotient y) => !(y < x);

    public static bool operator >=(Quotient x, Quotient y) => !(x < y);

    public static Quotient operator -(Quotient x, Quotient y) =>
        new((x.Above * y.Below) - (y.Above * x.Below), x.Below * y.Below);

    public static Quotient operator *(Quotient x, Integer factor) => new(x.Above * factor, x.Below);

    public static Quotient Min(Quotient x, Quotient y) => y < x ? y : x;

    public static Quotient Max(Quotient x, Quotient y) => x < y ? y : x;
}
