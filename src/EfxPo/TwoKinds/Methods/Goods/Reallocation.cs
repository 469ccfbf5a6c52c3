using EfxPo.Arithmetic;
using EfxPo.TwoKinds.Answers;
using EfxPo.TwoKinds.Methods.Splits;

namespace EfxPo.TwoKinds.Methods.Goods;

/// <summary>
/// The paper's (t, k)-reallocation, for the last left-envious split: the second goods stay where they are, and some
/// first goods move to the poorer agents right of t.
/// </summary>
internal static class Reallocation
{
    public static void AddTo(ref Runs runs, in Setup setup, SplitPoint point)
    {
        (long t, ulong k) = point;
        Valuation agent = setup.Agent(t);
        var seconds = EquitableShare.Of(setup.M2 - k, setup.N - t);
        ulong d = seconds.Least;

        // Everyone up to t is first raised to the worth of d second goods. The paper's lemma on m1 keeps both amounts
        // within the supply, although with t = 1 the two ceilings themselves can pass 64 bits.
        UInt128 worth = agent.FirstsWorth(d);
        ulong left = t == 1 ? 0 : (ulong)worth;
        ulong middle = (ulong)(worth - agent.FirstsWorth(k));

        // Ranks 1 to ℓ share the rest: ℓ is the last with d second goods who has any use for first goods.
        long l = Math.Max(t, Math.Min(t + seconds.Poorer, setup.N - setup.Census.OnlySecond));
        var rest = EquitableShare.Of(setup.M1 - (left * (ulong)(t - 1)) - middle, l);

        // The spare goods go from ℓ downwards, but t comes before all others unless rounding up has favoured it.
        bool favoured = agent.Compare(middle, d - k) > 0;
        long spareMiddle = rest.Richer > (favoured ? l - t : 0) ? 1 : 0;
        long spareRight = Math.Min(rest.Richer - spareMiddle, l - t);
        long spareLeft = rest.Richer - spareMiddle - spareRight;

        runs.AddFirsts(new EquitableShare(left + rest.Least, t - 1 - spareLeft, spareLeft));
        runs.Add(1, new Bundle(middle + rest.Least + (ulong)spareMiddle, k));
        runs.AddFirsts(new EquitableShare(rest.Least, l - t - spareRight, spareRight), seconds: d);
        runs.AddSeconds(seconds with { Poorer = seconds.Poorer - (l - t) });
    }
}
