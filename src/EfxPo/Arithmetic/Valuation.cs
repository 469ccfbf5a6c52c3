using System.Runtime.CompilerServices;

namespace EfxPo.Arithmetic;

/// <summary>
/// What the two goods are worth to one agent. Every answer is exact: floats settle the clear cases, and integers
/// the rest.
/// </summary>
/// <param name="First">An integer, or the bits of a double without its sign.</param>
/// <param name="Second">The same for the second good.</param>
/// <param name="IsDouble">Which of the two they are.</param>
internal readonly record struct Valuation(ulong First, ulong Second, bool IsDouble)
{
    /// <summary>2^−48. No float result takes more than eight roundings, of 2^−53 each.</summary>
    public const double Doubt = 1.0 / (1L << 48);

    /// <summary>More than 2^65 times the 2^−1075 by which a subnormal can miss the decimal it stands for.</summary>
    public const double Blur = 1e-303;

    public Valuation Swapped => new(Second, First, IsDouble);

    public ExactValues Exact => IsDouble
        ? ExactValues.Of(BitConverter.UInt64BitsToDouble(First), BitConverter.UInt64BitsToDouble(Second))
        : new ExactValues(First, Second, 0);

    /// <summary>
    /// Whether the agent still envies <paramref name="other"/> after some one good is dropped from it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool StronglyEnvies(Bundle own, Bundle other)
    {
        // Dropping the good that it values least leaves the most to envy.
        (ulong firsts, ulong seconds) = (other.First, other.Second);
        if (firsts > 0 && (seconds == 0 || First <= Second))
        {
            firsts--;
        }
        else if (seconds > 0)
        {
            seconds--;
        }

        return Prefers(firsts, seconds, own);
    }

    /// <summary>The same if the values are costs, and the chore is dropped from the agent's own bundle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool StronglyEnviesChores(Bundle own, Bundle other) => StronglyEnvies(own: other, other: own);

    /// <summary>The sign of the worth of <paramref name="firsts"/> first goods less that of the second goods.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Compare(ulong firsts, ulong seconds)
    {
        if (IsDouble)
        {
            double left = firsts * BitConverter.UInt64BitsToDouble(First);
            double right = seconds * BitConverter.UInt64BitsToDouble(Second);
            if (left > (right * (1 + Doubt)) + Blur)
            {
                return 1;
            }

            if (right > (left * (1 + Doubt)) + Blur)
            {
                return -1;
            }
        }

        return CompareExactly(First, Second, IsDouble, firsts, seconds);
    }

    /// <summary>
    /// The paper's ⌈k·v⌉: the fewest first goods that are worth as much as k second goods, for k ≥ 1. It saturates at
    /// <see cref="UInt128.MaxValue"/>, also where first goods are worthless.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public UInt128 FirstsWorth(ulong seconds) => InFirsts(seconds, roundUp: true);

    /// <summary>⌊k·v⌋: the most firsts that come to no more than k seconds. It saturates likewise.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public UInt128 FirstsWithin(ulong seconds) => InFirsts(seconds, roundUp: false);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Ratio ToRatio()
    {
        if (!IsDouble)
        {
            return new Ratio(First, Second, 0);
        }

        (ulong first, int firstExponent) = ShortestDecimal.Of(First);
        (ulong second, int secondExponent) = ShortestDecimal.Of(Second);
        return new Ratio(first, second, secondExponent - firstExponent);
    }

    // These two take a valuation field by field, which lets the caller keep its own in registers.
    private static int CompareExactly(ulong first, ulong second, bool isDouble, ulong firsts, ulong seconds)
    {
        Ratio ratio = new Valuation(first, second, isDouble).ToRatio();
        (UInt128 right, UInt128 left) =
            Wide.Align(Wide.Product(seconds, ratio.Second), Wide.Product(firsts, ratio.First), ratio.Exponent);
        return left.CompareTo(right);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static UInt128 InFirstsExactly(ulong first, ulong second, bool isDouble, ulong seconds, bool roundUp)
    {
        Ratio ratio = new Valuation(first, second, isDouble).ToRatio();
        return first == 0
            ? UInt128.MaxValue
            : Wide.Quotient(Wide.Product(seconds, ratio.Second), ratio.Exponent, ratio.First, roundUp);
    }

    /// <summary>Whether it prefers the first bundle to the second.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Prefers(ulong firsts, ulong seconds, Bundle other)
    {
        // Each difference is of the larger less the smaller.
        unchecked
        {
            if (firsts < other.First)
            {
                return seconds > other.Second && Compare(other.First - firsts, seconds - other.Second) < 0;
            }

            return seconds < other.Second
                ? Compare(firsts - other.First, other.Second - seconds) > 0
                : (firsts > other.First && First > 0) || (seconds > other.Second && Second > 0);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private UInt128 InFirsts(ulong seconds, bool roundUp)
    {
        // A subnormal has so few bits that a quotient of it can be far out.
        if (IsDouble && First >= Binary64.SmallestNormal && Second >= Binary64.SmallestNormal)
        {
            double worth = seconds * (BitConverter.UInt64BitsToDouble(Second) / BitConverter.UInt64BitsToDouble(First));
            double ceiling = Math.Ceiling(worth * (1 + Doubt));
            if (worth is > 0.5 and < 1L << 48 && ceiling - 1 < worth * (1 - Doubt))
            {
                // The ceiling is from 1 to 2^48 + 1.
                return unchecked((ulong)double.ConvertToIntegerNative<long>(ceiling) - (roundUp ? 0UL : 1UL));
            }
        }

        return InFirstsExactly(First, Second, IsDouble, seconds, roundUp);
    }
}
