using EfxPo.TwoKinds.Answers;
using EfxPo.TwoKinds.Methods.Splits;

namespace EfxPo.TwoKinds.Methods.Goods;

/// <summary>
/// The allocations that need no search. The paper has the one for few goods. It assumes positive values and supplies,
/// and the other two rules cover what is left when they can be zero.
/// </summary>
internal static class DirectRules
{
    /// <summary>
    /// Nobody values first goods. They go where they hurt no one: to the idle, or else to the poorest.
    /// </summary>
    public static void ShareUnwantedGood(in Setup setup, ref Runs active) =>
        ShareEach(new Bundle(setup.Census.Idle > 0 ? 0 : setup.M1, setup.M2), setup.N, ref active);

    /// <summary>The idle agents' part in that. They get second goods only if there is nobody else.</summary>
    public static void ShareUnwantedGoodAmongIdle(in Setup setup, ref Runs idle) =>
        ShareEach(new Bundle(setup.M1, setup.N > 0 ? 0 : setup.M2), setup.Census.Idle, ref idle);

    /// <summary>The agents who value only second goods take them all, one each.</summary>
    public static void ShareScarceGood(in Setup setup, ref Runs active)
    {
        long takers = setup.Census.OnlySecond;
        active.AddFirsts(EquitableShare.Of(setup.M1, setup.N - takers));
        active.AddSeconds(EquitableShare.Of(setup.M2, takers));
    }

    /// <summary>With m1 + m2 ≤ n, the lowest ranks get a first good each and the highest a second.</summary>
    public static void ShareFewGoods(in Setup setup, ref Runs active)
    {
        active.Add((long)setup.M1, new Bundle(1, 0));
        active.Add(setup.N - (long)(setup.M1 + setup.M2), default);
        active.Add((long)setup.M2, new Bundle(0, 1));
    }

    /// <summary>Shares the second goods evenly, and the first goods among those who get fewest of them.</summary>
    private static void ShareEach(Bundle goods, long agents, ref Runs runs)
    {
        var seconds = EquitableShare.Of(goods.Second, agents);
        runs.AddFirsts(EquitableShare.Of(goods.First, seconds.Poorer), seconds.Least);
        runs.AddSeconds(seconds with { Poorer = 0 });
    }
}
