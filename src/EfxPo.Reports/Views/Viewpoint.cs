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
    private readonly bool _heedsOthersBans;

    public Viewpoint(Question question, int row)
        : this(question, row, heedsOthersBans: true)
    {
    }

    private Viewpoint(Question question, int row, bool heedsOthersBans)
    {
        (_question, _row, Weight, _heedsOthersBans) = (question, row, question.Weight(row), heedsOthersBans);
        Values = [.. question.EachKind.Select(kind => question.Value(row, kind))];
        _dearestFirst = [.. question.EachKind.OrderByDescending(kind => Values[kind].Units)];
    }

    /// <summary>Of one copy of each kind. They have one exponent.</summary>
    public Amount[] Values { get; }

    public ulong Weight { get; }

    private double[] RoughValues => field ??=
        [.. _question.EachKind.Select(kind => _question.IsBanned(_row, kind) ? 0 : _question.RoughValue(_row, kind))];

    /// <summary>That of a row which heeds its own bans, and no other bound.</summary>
    public static Viewpoint Unbounded(Question question, int row) =>
        new(question with { CapRounds = Problem.NoCap }, row, heedsOthersBans: false);

    public static Amount Quotient(BigInteger units, BigInteger divisor, int exponent = 0) =>
        new(units * Whole / divisor, exponent - Decimals);

    /// <summary>For a bundle of its own. All worths have the same exponent, so their units compare.</summary>
    public Amount WorthOf(ReadOnlySpan<ulong> copies) => WorthOf(copies, Weight);

    /// <summary>For a bundle whose holder has that weight, in each of so many rounds.</summary>
    public Amount WorthOf(ReadOnlySpan<ulong> copies, BigInteger weight, int rounds = 1) =>
        Quotient(Units(copies, weight) * rounds, weight, Values[0].Exponent);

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
                || (_heedsOthersBans && _dearestFirst.Any(Costs)
                    && _dearestFirst.Where(Costs).All(kind => _question.IsBanned(other.Row, kind))));
    }

    public bool Envies(Holding own, Holding other) => Prefers(other.Copies, other.Row, own.Copies)
        && !CannotSwap(own, other);

    /// <summary>
    /// A quick look in doubles, which errs only towards true: whether envy could outlast the loss of so many copies.
    /// </summary>
    public bool MayEnvy(Holding own, Holding other, UInt128 drops)
    {
        const double Slack = 1 + 1e-9;
        double Worth(ReadOnlySpan<ulong> copies, int holder, double dropped)
        {
            double worth = 0;
            foreach (int kind in _dearestFirst)
            {
                worth += RoughValues[kind] * Math.Max(0, copies[kind] - dropped);
                dropped = Math.Max(0, dropped - copies[kind]);
            }

            return worth / _question.Weight(holder);
        }

        // Taking a huge count off another would leave mostly rounding.
        double lost = (double)UInt128.Min(drops, 1000);
        (double more, double less) = _question.Chores
            ? (Worth(own.Copies, own.Row, lost), Worth(other.Copies, other.Row, 0))
            : (Worth(other.Copies, other.Row, lost), Worth(own.Copies, own.Row, 0));
        return more > 0 && Slack * more >= less && !(_question.Weight(other.Row) == Weight && other.HasCopiesOf(own));
    }

    /// <summary>So many copies, well chosen, end its envy if they are dropped. It is 0 where there is none.</summary>
    public UInt128 DropsNeeded(Holding own, Holding other)
    {
        if (!Envies(own, other))
        {
            return 0;
        }

        ArraySegment<ulong> from = Shrinking(own, other);
        if (IsContent(own, other, WithoutDearest(from, 1)) || EachDrop(own, other).Any(drop => drop.EndsEnvy))
        {
            return 1;
        }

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
