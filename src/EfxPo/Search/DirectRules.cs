using EfxPo.Input;

namespace EfxPo.Search;

/// <summary>
/// The allocations that need no search. The paper has the one for few goods. It assumes positive values and supplies,
/// and the other two rules cover what is left when they can be zero.
/// </summary>
internal static class DirectRules
{
    /// <summary>
    /// Nobody values first goods. They go where they hurt no one: to the idle, or else to the poorest.
    /// </summary>
    public static void ShareUnwantedGood(in Instance instance, ref Runs idle, ref Runs active)
    {
        Census census = instance.Census;
        if (census is { Idle: > 0, Active: > 0 })
        {
            idle.AddFirsts(EquitableShare.Of(instance.M1, census.Idle));
            active.AddSeconds(EquitableShare.Of(instance.M2, census.Active));
            return;
        }

        ref Runs everyone = ref census.Idle > 0 ? ref idle : ref active;
        var seconds = EquitableShare.Of(instance.M2, census.Total);
        everyone.AddFirsts(EquitableShare.Of(instance.M1, seconds.Poorer), seconds.Least);
        everyone.AddSeconds(seconds with { Poorer = 0 });
    }

    /// <summary>The agents who value only second goods take them all, one each.</summary>
    public static void ShareScarceGood(in Instance instance, ref Runs active)
    {
        long takers = instance.Census.OnlySecond;
        active.AddFirsts(EquitableShare.Of(instance.M1, instance.N - takers));
        active.AddSeconds(EquitableShare.Of(instance.M2, takers));
    }

    /// <summary>With m1 + m2 ≤ n, the lowest ranks get a first good each and the highest a second.</summary>
    public static void ShareFewGoods(in Instance instance, ref Runs active)
    {
        active.Add((long)instance.M1, new Bundle(1, 0));
        active.Add(instance.N - (long)(instance.M1 + instance.M2), default);
        active.Add((long)instance.M2, new Bundle(0, 1));
    }
}
