using System.Numerics;

namespace EfxPo.Tables.Numbers;

/// <summary>What one copy of each good is worth to an agent, as the table says.</summary>
internal readonly record struct Values(ExactNumber First, ExactNumber Second)
{
    /// <summary>The largest power of ten of which both values are multiples.</summary>
    private int Unit => First.Digits == 0 ? Second.Exponent
        : Second.Digits == 0 ? First.Exponent
        : Math.Min(First.Exponent, Second.Exponent);

    /// <summary>A bundle's worth. All of one agent's amounts have the same exponent, so their units compare.</summary>
    public Amount WorthOf(Bundle bundle) => new((Units(First) * bundle.First) + (Units(Second) * bundle.Second), Unit);

    /// <summary>Two integers in the same ratio, which is all that matters to the solver.</summary>
    public bool TryGetIntegers(out ulong first, out ulong second) =>
        (First.TryGetWhole(Unit, out first) & Second.TryGetWhole(Unit, out second))
        || TryGetLowestTerms(out first, out second);

    /// <summary>Two doubles that stand for numbers in the same ratio.</summary>
    public bool TryGetDoubles(out double first, out double second) =>
        (First.TryGetDouble(out first) & Second.TryGetDouble(out second))
        || (TryGetLowestTerms(out ulong a, out ulong b)
            && ExactNumber.Of(a, 0).TryGetDouble(out first)
            && ExactNumber.Of(b, 0).TryGetDouble(out second));

    /// <summary>For values that are not both zero.</summary>
    private bool TryGetLowestTerms(out ulong first, out ulong second)
    {
        var divisor = BigInteger.GreatestCommonDivisor(Units(First), Units(Second));
        (BigInteger a, BigInteger b) = (Units(First) / divisor, Units(Second) / divisor);
        (first, second) = (ulong.CreateSaturating(a), ulong.CreateSaturating(b));
        return a == first && b == second;
    }

    private BigInteger Units(ExactNumber value) =>
        value.Digits == 0 ? 0 : value.Digits * BigInteger.Pow(10, value.Exponent - Unit);
}
