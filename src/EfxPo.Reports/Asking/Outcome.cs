namespace EfxPo.Reports.Asking;

/// <summary>Who gets what in one round, or in several together, whichever door it came by.</summary>
internal sealed class Outcome
{
    // k counts for each row, or if it is ranked for each segment and then for nobody.
    private readonly ulong[] _bundles;
    private readonly SegmentIndex? _segments;

    /// <param name="question">What was asked.</param>
    /// <param name="copies">n·k, row by row.</param>
    /// <param name="leftOver">Of each kind.</param>
    public Outcome(Question question, ulong[] copies, ulong[] leftOver) =>
        (Question, _bundles, LeftOver) = (question, copies, leftOver);

    public Outcome(Question question, V1.Division division)
        : this(question, [.. division.Copies], [.. division.LeftOver]) =>
        (Guarantee, Prices, EnvyUnavoidable) =
        (GuaranteeOf(division.Guarantee), [.. division.Prices], division.EnvyUnavoidable);

    public Outcome(Question question, SegmentList segments)
        : this(question, [.. segments.Bundles, 0, 0], segments.LeftOver.ToCounts())
    {
        _segments = new SegmentIndex(segments, question.Rows);
        (Guarantee, Borders) = (GuaranteeOf(segments.Guarantee), segments.LastRows?.SkipLast(1).ToArray());
    }

    public Question Question { get; }

    public ulong[] LeftOver { get; }

    /// <summary>As the service gave it. Totals have none beyond that of each round.</summary>
    public Guarantee Guarantee { get; } = Guarantee.OptimalOnly;

    /// <summary>Of each kind, or empty.</summary>
    public double[] Prices { get; } = [];

    public bool EnvyUnavoidable { get; }

    /// <summary>Whether it is Solve's answer, which comes in segments of the rows' rank order.</summary>
    public bool IsRanked => _segments is not null;

    /// <summary>
    /// In the table's order. A cohort has one for each segment that its members are in, and one of nothing if it has
    /// no members.
    /// </summary>
    public IEnumerable<Holding> Holdings
    {
        get
        {
            for (int row = 0; row < Question.Rows; row++)
            {
                for (int nth = 0; nth < (_segments?.EntriesOf(row) ?? 1); nth++)
                {
                    yield return HoldingOf(row, nth);
                }
            }
        }
    }

    /// <summary>The rows after which, in rank order, the bundle changes. Null unless there are only a few.</summary>
    public int[]? Borders { get; }

    public bool LeavesAnyoneOut => Holdings.Any(holding => holding.IsEmpty);

    /// <summary>In rank order, each with all its agents and no row. Empty unless it <see cref="IsRanked"/>.</summary>
    public IEnumerable<Holding> Segments =>
        (_segments?.Sizes ?? []).Select((size, segment) => new Holding(Row: 0, BundleAt(segment), size));

    /// <summary>What a row holds. Only a cohort has more than the first.</summary>
    public Holding HoldingOf(int row, int nth = 0)
    {
        (int bundle, ulong count) = _segments?.Entry(row, nth) ?? (row, 1);
        return new Holding(row, BundleAt(bundle), count);
    }

    /// <summary>Those who look alike to everyone, each group as its first row with the count of all.</summary>
    public Holding[] Distinct()
    {
        bool bansMatter = Question.Chores && Question.HasBans;
        bool HaveSameBans(int one, int other) => !bansMatter
            || Question.EachKind.All(kind => Question.IsBanned(one, kind) == Question.IsBanned(other, kind));
        return Holding.Merge(
            Holdings,
            (one, other) => Question.Weight(one) == Question.Weight(other) && HaveSameBans(one, other),
            row => Question.Weight(row).GetHashCode());
    }

    private static Guarantee GuaranteeOf(V1.Guarantee guarantee) => guarantee switch
    {
        V1.Guarantee.EnvyFree => Guarantee.EnvyFree,
        V1.Guarantee.Efx or V1.Guarantee.Unspecified => Guarantee.Efx,
        V1.Guarantee.Ef1 => Guarantee.Ef1,
        V1.Guarantee.Balanced => Guarantee.Balanced,
        _ => Guarantee.OptimalOnly,
    };

    private ArraySegment<ulong> BundleAt(int index) => new(_bundles, index * LeftOver.Length, LeftOver.Length);
}
