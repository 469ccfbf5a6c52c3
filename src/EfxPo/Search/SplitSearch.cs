using System.Diagnostics;
using EfxPo.Tracing;

namespace EfxPo.Search;

/// <summary>
/// The paper's Algorithm 1. Along the order of split allocations, envy starts out pointing left and ends up pointing
/// right. Two binary searches meet an EFX split on the way, or else the point where the direction changes.
/// </summary>
internal static class SplitSearch
{
    public static Certificate Run(in Instance instance, ref Runs runs, SolveTrace trace)
    {
        var probe = new Probe();
        Construction construction = Find(instance, ref probe, trace, out SplitPoint point);
        if (construction is Construction.ReallocationBetweenT or Construction.ReallocationWithinT)
        {
            using Activity? phase = trace.Phase(SolveTrace.Reallocate);
            Reallocation.AddTo(ref runs, instance, point);
        }
        else
        {
            probe.Latest.AddTo(ref runs);
        }

        return new Certificate { Construction = construction, T = (ulong)point.T, K = point.K, Probes = probe.Count };
    }

    private static Construction Find(in Instance instance, ref Probe probe, SolveTrace trace, out SplitPoint point)
    {
        long tLeft = instance.LeftmostT, tRight = instance.N;
        using (probe.Begin(trace, SolveTrace.CheckExtremes))
        {
            if (probe.Envy(instance, point = instance.FirstSplitAt(tLeft)) is EnvyDirection.None)
            {
                return Construction.LeftmostSplit;
            }

            if (probe.Envy(instance, point = instance.FirstSplitAt(tRight)) is EnvyDirection.None)
            {
                return Construction.RightmostSplit;
            }
        }

        using (probe.Begin(trace, SolveTrace.SearchT))
        {
            while (tRight - tLeft > 1)
            {
                long t = tLeft + ((tRight - tLeft) / 2);
                switch (probe.Envy(instance, point = instance.FirstSplitAt(t)))
                {
                    case EnvyDirection.Left: tLeft = t; break;
                    case EnvyDirection.Right: tRight = t; break;
                    default: return Construction.SplitInSearchT;
                }
            }
        }

        using (probe.Begin(trace, SolveTrace.SearchK))
        {
            ulong kLeft = instance.FirstSplitAt(tLeft).K, kRight = 1;
            switch (probe.Envy(instance, point = new SplitPoint(tLeft, kRight)))
            {
                case EnvyDirection.None: return Construction.SplitAtKOne;
                case EnvyDirection.Left: return Construction.ReallocationBetweenT;
            }

            while (kLeft - kRight > 1)
            {
                ulong k = kRight + ((kLeft - kRight) / 2);
                switch (probe.Envy(instance, point = new SplitPoint(tLeft, k)))
                {
                    case EnvyDirection.Left: kLeft = k; break;
                    case EnvyDirection.Right: kRight = k; break;
                    default: return Construction.SplitInSearchK;
                }
            }

            point = new SplitPoint(tLeft, kLeft);
            return Construction.ReallocationWithinT;
        }
    }

    /// <summary>Tests splits, and counts them for the certificate and for the span of each phase.</summary>
    private struct Probe
    {
        public SplitAllocation Latest;
        public int Count;

        private Activity? _phase;
        private int _countBeforePhase;

        public Activity? Begin(SolveTrace trace, string phase)
        {
            _countBeforePhase = Count;
            return _phase = trace.Phase(phase)?.SetTag(SolveTrace.ProbesTag, 0);
        }

        public EnvyDirection Envy(in Instance instance, SplitPoint point)
        {
            Count++;
            _phase?.SetTag(SolveTrace.ProbesTag, Count - _countBeforePhase);
            Latest = new SplitAllocation(instance, point);
            return Latest.Envy(instance);
        }
    }
}
