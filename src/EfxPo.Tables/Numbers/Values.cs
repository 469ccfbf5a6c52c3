using System.Numerics;
using System.Runtime.CompilerServices;

namespace EfxPo.Tables.Numbers;

/// <summary>What one copy of each good is worth to an agent, as the table says.</summary>
internal readonly record struct Values(ExactNumber First, ExactNumber Second)
{
    private static readonly UInt128 LargestTenth = UInt128.MaxValue / 10;

    /// <summary>The largest power of ten of which both values are multiples.</summary>
    private int Unit => First.Digits == 0 ? Second.Exponent
        : Second.Digits == 0 ? First.Exponent
        : Math.Min(First.Exponent, Second.Exponent);

    /// <summary>A bundle's worth. All of one agent's amounts have the same exponent, so their units compare.</summary>
    public Amount WorthOf(Bundle bundle) => new((Units(First) * bundle.First) + (Units(Second) * bundle.Second), Unit);

    /// <summary>Whether two rows rank the goods exactly alike. Two zeros are like nothing but two zeros.</summary>
    [MethodImpl(PerRow.Optimised)]
    public bool HasRatioOf(Values other)
    {
        (UInt128 one, UInt128 two) =
            (Math.BigMul(First.Digits, other.Second.Digits), Math.BigMul(Second.Digits, other.First.Digits));
        if (one == 0 || two == 0)
        {
            return one == two && (this == default) == (other == default);
        }

        int tens = First.Exponent + other.Second.Exponent - Second.Exponent - other.First.Exponent;
        (one, two) = tens < 0 ? (two, one) : (one, two);
        for (tens = Math.Abs(tens); tens > 0 && one < two && one <= LargestTenth; tens--)
        {
            one *= 10;
        }

        return tens == 0 && one == two;
    }

    /// <summary>Two integers in the same ratio, which is all that matters to the solver.</summary>
    [MethodImpl(PerRow.Optimised)]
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
