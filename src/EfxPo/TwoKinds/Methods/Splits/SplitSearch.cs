using System.Runtime.CompilerServices;
using EfxPo.Tracing;
using EfxPo.TwoKinds.Answers;

namespace EfxPo.TwoKinds.Methods.Splits;

/// <summary>
/// The paper's Algorithm 1. Along the order of split allocations, envy starts out pointing left and ends up pointing
/// right. Two binary searches meet an EFX split on the way, or else the point where the direction changes.
/// </summary>
/// <typeparam name="TSplit">Splits of goods, whose t rises along that order, or of chores, whose t falls.</typeparam>
internal static class SplitSearch<TSplit>
    where TSplit : struct, ISplit<TSplit>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Certificate Run(in Setup setup, ref Runs runs, SolveTrace? trace)
    {
        var probe = new Probe(ref runs, trace);
        Construction construction = Find(setup, ref probe, trace, out SplitPoint point);
        if (construction is Construction.ReallocationBetweenT or Construction.ReallocationWithinT)
        {
            trace?.Enter(Phases.Reallocate);
            TSplit.Reallocate(ref runs, setup, point);
        }

        return new Certificate
        {
            Construction = construction,
            Swapped = setup.IsSwapped,
            T = (ulong)point.T,
            K = point.K,
            Probes = probe.Count,
        };
    }

    private static Construction Find(in Setup setup, ref Probe probe, SolveTrace? trace, out SplitPoint point)
    {
        trace?.EnterSearch(Phases.CheckExtremes);
        (long tLeft, long tRight) = TSplit.Extremes(setup);
        if (probe.Envy(setup, point = TSplit.FirstAt(setup, tLeft)) is EnvyDirection.None)
        {
            return Construction.LeftmostSplit;
        }

        if (probe.Envy(setup, point = TSplit.FirstAt(setup, tRight)) is EnvyDirection.None)
        {
            return Construction.RightmostSplit;
        }

        trace?.EnterSearch(Phases.SearchT);
        while (Math.Abs(tRight - tLeft) > 1)
        {
            long t = tLeft + ((tRight - tLeft) >> 1);
            switch (probe.Envy(setup, point = TSplit.FirstAt(setup, t)))
            {
                case EnvyDirection.Left: tLeft = t; break;
                case EnvyDirection.Right: tRight = t; break;
                default: return Construction.SplitInSearchT;
            }
        }

        trace?.EnterSearch(Phases.SearchK);
        ulong kLeft = TSplit.FirstAt(setup, tLeft).K, kRight = 1;
        switch (probe.Envy(setup, point = new SplitPoint(tLeft, kRight)))
        {
            case EnvyDirection.None: return Construction.SplitAtKOne;
            case EnvyDirection.Left: return Construction.ReallocationBetweenT;
        }

        while (kLeft - kRight > 1)
        {
            ulong k = kRight + ((kLeft - kRight) / 2);
            switch (probe.Envy(setup, point = new SplitPoint(tLeft, k)))
            {
                case EnvyDirection.Left: kLeft = k; break;
                case EnvyDirection.Right: kRight = k; break;
                default: return Construction.SplitInSearchK;
            }
        }

        point = new SplitPoint(tLeft, kLeft);
        return Construction.ReallocationWithinT;
    }

    /// <summary>Tests splits and counts them. One that is EFX goes into the runs.</summary>
    private ref struct Probe(ref Runs runs, SolveTrace? trace)
    {
        public int Count;

        private readonly ref Runs _runs = ref runs;

        [MethodImpl(MethodImplOptions.NoInlining)] // So that it can take in all that it calls, and never store a split.
        public EnvyDirection Envy(in Setup setup, SplitPoint point)
        {
            Count++;
            trace?.CountProbe();
            var split = TSplit.At(setup, point);
            EnvyDirection envy = split.Envy(setup);
            if (envy is EnvyDirection.None)
            {
                split.AddTo(ref _runs);
            }

            return envy;
        }
    }
}
