namespace EfxPo.Arithmetic;

/// <summary>
/// Doubles that stand in for exact numbers of zero or more, to spare most exact comparisons. An estimate is within a
/// few units in the last place, or else NaN, which decides nothing. Up to four may be multiplied or divided: the result
/// cannot overflow, and errs by far less than <see cref="Margin"/>.
/// </summary>
internal static class Estimate
{
    /// <summary>1 + 2^−44, which is 256 units in the last place.</summary>
    public const double Margin = 1 + (1.0 / (1L << 44));

    private const double Largest = 1e70;

    public static double Of(Fraction exact) => exact.Sign == 0 ? 0 : OfPositive(exact.Approximate());

    /// <summary>From a double that is close to a number above 0, unless it has overflowed or underflowed.</summary>
    public static double OfPositive(double close) => close is > 1 / Largest and < Largest ? close : double.NaN;

    /// <summary>The order of the exact numbers, or 0 if only they can tell.</summary>
    public static int Compare(double x, double y) => x > y * Margin ? 1 : y > x * Margin ? -1 : 0;
}
