using EfxPo.Answers;
using EfxPo.Input;
using EfxPo.Methods.Splits;

namespace EfxPo.Methods.Goods;

/// <summary>
/// The allocations that need no search. The paper has the one for few goods. It assumes positive values and supplies,
/// and the other two rules cover what is left when they can be zero.
/// </summary>
internal static class DirectRules
{
    /// <summary>
    /// Nobody values first goods. They go where they hurt no one: to the idle, or else to the poorest.
    /// </summary>
    public static void ShareUnwantedGood(in Setup setup, ref Runs idle, ref Runs active)
    {
        Census census = setup.Census;
        if (census is { Idle: > 0, Active: > 0 })
        {
            idle.AddFirsts(EquitableShare.Of(setup.M1, census.Idle));
            active.AddSeconds(EquitableShare.Of(setup.M2, census.Active));
            return;
        }

        ref Runs everyone = ref census.Idle > 0 ? ref idle : ref active;
        var seconds = EquitableShare.Of(setup.M2, census.Total);
        everyone.AddFirsts(EquitableShare.Of(setup.M1, seconds.Poorer), seconds.Least);
        everyone.AddSeconds(seconds with { Poorer = 0 });
    }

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
}
