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
    // 2^−48. No float result below takes more than five roundings, of 2^−53 each.
    private const double Doubt = 1.0 / (1L << 48);

    public Valuation Swapped => new(Second, First, IsDouble);

    public ExactValues Exact => IsDouble
        ? ExactValues.Of(BitConverter.UInt64BitsToDouble(First), BitConverter.UInt64BitsToDouble(Second))
        : new ExactValues(First, Second, 0);

    private bool FloatsAreClose => !(Binary64.IsSubnormal(First) | Binary64.IsSubnormal(Second));

    /// <summary>
    /// Whether the agent still envies <paramref name="other"/> after some one good is dropped from it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool StronglyEnvies(Bundle own, Bundle other)
    {
        // Dropping the good that it values least leaves the most to envy.
        if (other.First > 0 && (other.Second == 0 || First <= Second))
        {
            other = new Bundle(other.First - 1, other.Second);
        }
        else if (other.Second > 0)
        {
            other = new Bundle(other.First, other.Second - 1);
        }

        return Prefers(other, own);
    }

    /// <summary>The same if the values are costs, and the chore is dropped from the agent's own bundle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool StronglyEnviesChores(Bundle own, Bundle other) => StronglyEnvies(own: other, other: own);

    /// <summary>The sign of the worth of <paramref name="firsts"/> first goods less that of the second goods.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Compare(ulong firsts, ulong seconds)
    {
        if (IsDouble && FloatsAreClose)
        {
            double left = firsts * BitConverter.UInt64BitsToDouble(First);
            double right = seconds * BitConverter.UInt64BitsToDouble(Second);
            bool more = left > right * (1 + Doubt);
            bool less = right > left * (1 + Doubt);
            if (more | less)
            {
                return (more ? 1 : 0) - (less ? 1 : 0);
            }
        }

        return CompareExactly(firsts, seconds);
    }

    /// <summary>
    /// The paper's ⌈k·v⌉: the fewest first goods that are worth as much as k second goods, for k ≥ 1. It saturates at
    /// <see cref="UInt128.MaxValue"/>, also where first goods are worthless.
    /// </summary>
    public UInt128 FirstsWorth(ulong seconds) => InFirsts(seconds, roundUp: true);

    /// <summary>⌊k·v⌋: the most firsts that come to no more than k seconds. It saturates likewise.</summary>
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Prefers(Bundle x, Bundle y)
    {
        if (x.First < y.First)
        {
            return x.Second > y.Second && Compare(y.First - x.First, x.Second - y.Second) < 0;
        }

        return x.Second < y.Second
            ? Compare(x.First - y.First, y.Second - x.Second) > 0
            : (x.First > y.First && First > 0) || (x.Second > y.Second && Second > 0);
    }

    private UInt128 InFirsts(ulong seconds, bool roundUp)
    {
        if (First == 0)
        {
            return UInt128.MaxValue;
        }

        if (IsDouble && FloatsAreClose)
        {
            double worth = seconds * (BitConverter.UInt64BitsToDouble(Second) / BitConverter.UInt64BitsToDouble(First));
            double ceiling = Math.Ceiling(worth * (1 + Doubt));
            if (worth is > 0.5 and < 1L << 48 && ceiling - 1 < worth * (1 - Doubt))
            {
                return (ulong)ceiling - (roundUp ? 0UL : 1UL);
            }
        }

        Ratio ratio = ToRatio();
        return Wide.Quotient(Wide.Product(seconds, ratio.Second), ratio.Exponent, ratio.First, roundUp);
    }

    private int CompareExactly(ulong firsts, ulong seconds)
    {
        Ratio ratio = ToRatio();
        (UInt128 right, UInt128 left) =
            Wide.Align(Wide.Product(seconds, ratio.Second), Wide.Product(firsts, ratio.First), ratio.Exponent);
        return left.CompareTo(right);
    }
}
