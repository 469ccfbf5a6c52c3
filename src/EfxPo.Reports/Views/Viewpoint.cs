using System.Numerics;
using EfxPo.Reports.Asking;
using EfxPo.Tables.Numbers;

namespace EfxPo.Reports.Views;

/// <summary>
/// What bundles are worth to one row, or cost it, exactly and in the table's own unit. It scales another's bundle by
/// its own weight over theirs, and of goods it counts the best part that fits its caps.
/// </summary>
internal sealed class Viewpoint
{
    // Divisors are below 2^127. So this many decimals tell any two fractions apart, and hold any that ends.
    private const int Decimals = 130;

    private static readonly BigInteger Whole = BigInteger.Pow(10, Decimals);

    private readonly Question _question;
    private readonly int _row;
    private readonly int[] _dearestFirst;

    public Viewpoint(Question question, int row)
    {
        (_question, _row, Weight) = (question, row, question.Weight(row));
        Values = [.. question.EachKind.Select(kind => question.Value(row, kind))];
        _dearestFirst = [.. question.EachKind.OrderByDescending(kind => Values[kind].Units)];
    }

    /// <summary>Of one copy of each kind. They have one exponent.</summary>
    public Amount[] Values { get; }

    public ulong Weight { get; }

    public static Amount Quotient(BigInteger units, BigInteger divisor, int exponent = 0) =>
        new(units * Whole / divisor, exponent - Decimals);

    /// <summary>For a bundle of its own. All worths have the same exponent, so their units compare.</summary>
    public Amount WorthOf(ReadOnlySpan<ulong> copies) => WorthOf(copies, Weight);

    /// <summary>For a bundle whose holder has that weight.</summary>
    public Amount WorthOf(ReadOnlySpan<ulong> copies, BigInteger weight) =>
        Quotient(Units(copies, weight), weight, Values[0].Exponent);

    /// <summary>The copies that such a bundle comes to.</summary>
    public Amount[] Scaled(ArraySegment<ulong> copies, ulong weight) =>
        [.. copies.Select(count => Quotient((BigInteger)count * Weight, weight))];

    /// <summary>Those of them that count.</summary>
    public Amount[] Counted(ReadOnlySpan<ulong> copies, ulong weight) =>
        [.. Fit(copies, weight).Select(count => Quotient(count, weight))];

    /// <summary>What it pays for a bundle or gets from it, caps aside, in the unit of <see cref="Values"/>.</summary>
    public BigInteger Plain(IEnumerable<BigInteger> copies) =>
        copies.Zip(Values, (count, value) => count * value.Units).Aggregate(BigInteger.Add);

    /// <summary>
    /// Whether a ban rules out a swap of chores: the other has one that this row cannot do, or can do none of those
    /// that cost this row something.
    /// </summary>
    public bool CannotSwap(Holding own, Holding other)
    {
        bool Costs(int kind) => own.Copies[kind] > 0 && !Values[kind].Units.IsZero;
        return _question is { Chores: true, HasCaps: true }
            && (_dearestFirst.Any(kind => other.Copies[kind] > 0 && _question.IsBanned(_row, kind))
                || (_dearestFirst.Any(Costs)
                    && _dearestFirst.Where(Costs).All(kind => _question.IsBanned(other.Row, kind))));
    }

    public bool Envies(Holding own, Holding other) => Prefers(other.Copies, other.Row, own.Copies)
        && !CannotSwap(own, other);

    /// <summary>So many copies, well chosen, end its envy if they are dropped. It is 0 where there is none.</summary>
    public UInt128 DropsNeeded(Holding own, Holding other)
    {
        if (!Envies(own, other))
        {
            return 0;
        }

        if (EachDrop(own, other).Any(drop => drop.EndsEnvy))
        {
            return 1;
        }

        ArraySegment<ulong> from = Shrinking(own, other);
        (UInt128 tooFew, UInt128 enough) = (1, Holding.Sum(from));
        while (enough - tooFew > 1)
        {
            UInt128 middle = (tooFew + enough) / 2;
            (tooFew, enough) =
                IsContent(own, other, WithoutDearest(from, middle)) ? (tooFew, middle) : (middle, enough);
        }

        return enough;
    }

    /// <summary>Each way to drop one good of the other's, or one chore of its own, and what that leaves.</summary>
    public IEnumerable<(int Kind, ulong[] Left, bool EndsEnvy)> EachDrop(Holding own, Holding other)
    {
        ArraySegment<ulong> from = Shrinking(own, other);
        foreach (int kind in _question.EachKind.Where(kind => from[kind] > 0))
        {
            ulong[] left = [.. from];
            left[kind]--;
            yield return (kind, left, IsContent(own, other, left));
        }
    }

    private ArraySegment<ulong> Shrinking(Holding own, Holding other) => (_question.Chores ? own : other).Copies;

    private bool IsContent(Holding own, Holding other, ulong[] shrunk) => _question.Chores
        ? !Prefers(other.Copies, other.Row, shrunk)
        : !Prefers(shrunk, other.Row, own.Copies);

    private bool Prefers(ReadOnlySpan<ulong> theirs, int holder, ReadOnlySpan<ulong> own)
    {
        ulong weight = _question.Weight(holder);
        int order = (Units(theirs, weight) * Weight).CompareTo(Units(own, Weight) * weight);
        return _question.Chores ? order < 0 : order > 0;
    }

    private ulong[] WithoutDearest(ArraySegment<ulong> copies, UInt128 count)
    {
        ulong[] left = [.. copies];
        foreach (int kind in _dearestFirst)
        {
            ulong dropped = (ulong)UInt128.Min(count, left[kind]);
            (left[kind], count) = (left[kind] - dropped, count - dropped);
        }

        return left;
    }

    private BigInteger Units(ReadOnlySpan<ulong> copies, BigInteger weight)
    {
        BigInteger[] fitting = Fit(copies, weight);
        BigInteger units = 0;
        for (int kind = 0; kind < fitting.Length; kind++)
        {
            units += fitting[kind] * Values[kind].Units;
        }

        return units;
    }

    /// <summary>The copies that count, times the holder's weight.</summary>
    private BigInteger[] Fit(ReadOnlySpan<ulong> copies, BigInteger weight)
    {
        BigInteger Cut(BigInteger count, ulong cap, BigInteger used) =>
            cap == Problem.NoCap || _question.Chores ? count : BigInteger.Min(count, (cap * weight) - used);

        var fitting = new BigInteger[copies.Length];
        BigInteger all = 0;
        foreach (int kind in _dearestFirst)
        {
            BigInteger allowed = Cut((BigInteger)copies[kind] * Weight, _question.Cap(_row, kind), 0);
            all += fitting[kind] = Cut(allowed, _question.TotalCap(_row), all);
        }

        return fitting;
    }
}
