using EfxPo.Checking;
using EfxPo.Input;
using EfxPo.Ranking;
using EfxPo.Tracing;

namespace EfxPo.Search;

/// <summary>
/// The one answer to an instance, in the caller's own goods and in rank order. Every solve starts here.
/// </summary>
internal struct Division
{
    public Runs Runs;

    public Certificate Certificate { get; private set; }

    /// <exception cref="InvalidOperationException">The result failed its check, which would be a bug.</exception>
    public static Division Find(in RankedAgents ranked, Bundle supply, SolveTrace trace = default)
    {
        (Construction? rule, bool swapped) = ChooseRule(ranked.Census, supply);
        var instance = new Instance(ranked, supply, swapped);

        Runs idle = default, active = default;
        var certificate = new Certificate { Construction = rule.GetValueOrDefault() };
        switch (rule)
        {
            case Construction.UnwantedGood: DirectRules.ShareUnwantedGood(instance, ref idle, ref active); break;
            case Construction.ScarceGood: DirectRules.ShareScarceGood(instance, ref active); break;
            case Construction.FewGoods: DirectRules.ShareFewGoods(instance, ref active); break;
            default: certificate = SplitSearch.Run(instance, ref active, trace); break;
        }

        if (idle.Span.IsEmpty)
        {
            idle.Add(ranked.Census.Idle, default);
        }

        var division = new Division { Certificate = certificate with { Swapped = swapped } };
        division.Append(idle.Span, swapped, reversed: false);
        division.Append(active.Span, swapped, reversed: swapped);

        return SelfCheck.FindFault(ranked, supply, division.Runs.Span) is { } fault
            ? throw new InvalidOperationException($"the {certificate.Construction} allocation {fault}: this is a bug")
            : division;
    }

    public readonly Segment[] ToSegments(in RankedAgents ranked)
    {
        var segments = new Segment[Runs.Span.Length];
        WriteSegments(ranked, segments);
        return segments;
    }

    /// <summary>Finds the row at which each run ends, and returns the part of the buffer that it filled.</summary>
    public readonly Span<Segment> WriteSegments(scoped in RankedAgents ranked, Span<Segment> buffer)
    {
        int written = 0;
        long end = 0;
        foreach ((long agents, Bundle bundle) in Runs.Span)
        {
            end += agents;
            int last = ranked.PositionOf(end - 1);
            long inLastRow = Math.Min(end - ranked.FirstIndexAt(last), agents);
            buffer[written++] = new Segment(bundle, (ulong)agents, ranked.RowAt(last), (ulong)inLastRow);
        }

        return buffer[..written];
    }

    /// <summary>
    /// The first direct rule that applies, or null for the search, and whether it runs in the mirror.
    /// </summary>
    private static (Construction? Rule, bool Swapped) ChooseRule(in Census census, Bundle supply)
    {
        if (!census.FirstIsWanted || !census.SecondIsWanted)
        {
            return (Construction.UnwantedGood, Swapped: census.FirstIsWanted);
        }

        bool secondIsScarce = supply.Second <= (ulong)census.OnlySecond;
        if (secondIsScarce || supply.First <= (ulong)census.OnlyFirst)
        {
            return (Construction.ScarceGood, Swapped: !secondIsScarce);
        }

        bool few = (UInt128)supply.First + supply.Second <= (ulong)census.Active;
        return (few ? Construction.FewGoods : null, Instance.NeedsSwap(census, supply));
    }

    private void Append(ReadOnlySpan<Run> runs, bool swapped, bool reversed)
    {
        for (int i = 0; i < runs.Length; i++)
        {
            (long agents, Bundle bundle) = runs[reversed ? runs.Length - 1 - i : i];
            Runs.Add(agents, swapped ? bundle.Swapped : bundle);
        }
    }
}
