using EfxPo.Arithmetic;

namespace EfxPo.AnyKinds.Bargaining;

/// <summary>One <see cref="Integer"/> over another, which is above 0. It is only ever compared or rounded.</summary>
internal readonly struct Quotient(Integer above, Integer below)
{
    public Integer Above => above;

    public Integer Below => below;

    /// <summary>Its logarithm to base 2, give or take 1.</summary>
    public int Bits => above.Bits - below.Bits;

    public static implicit operator Quotient(Fraction x) => new(x.Numerator, x.Denominator);

    public static bool operator <(Quotient x, Quotient y) => Integer.CompareProducts(x.Above, y.Below, y.Above, x.Below) < 0;

    public static bool operator >(Quotient x, Quotient y) => y < x;

    public static Quotient Min(Quotient x, Quotient y) => y < x ? y : x;

    public static Quotient Max(Quotient x, Quotient y) => x < y ? y : x;
}
