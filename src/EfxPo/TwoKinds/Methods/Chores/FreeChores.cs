using EfxPo.Input;
using EfxPo.TwoKinds.Answers;
using EfxPo.TwoKinds.Methods.Splits;

namespace EfxPo.TwoKinds.Methods.Chores;

/// <summary>The allocation when first chores cost someone nothing: they go to such agents alone.</summary>
internal static class FreeChores
{
    public static Certificate Share(in Setup setup, ref Runs runs)
    {
        // Rank order has the idle, then those to whom seconds are free, and last those to whom firsts are.
        Census census = setup.Census;
        long takers = census.SecondIsFree ? census.Idle + census.OnlyFirst : census.Total;
        var seconds = EquitableShare.Of(setup.M2, takers);

        // If seconds cost everyone something, whoever has a spare one would envy unless spared the firsts.
        long top = census.SecondIsFree ? census.OnlySecond : Math.Min(census.OnlySecond, seconds.Poorer);
        var firsts = EquitableShare.Of(setup.M1, census.Idle + top);

        // The spare seconds go from the bottom up, and the spare firsts from the top down.
        long firstOfTop = census.Total - top;
        long idleRicher = Math.Max(firsts.Richer - top, 0);
        long firstRicherOfTop = census.Total - (firsts.Richer - idleRicher);
        Span<long> ends =
            [seconds.Richer, takers, census.Idle - idleRicher, census.Idle, firstOfTop, firstRicherOfTop, census.Total];
        ends.Sort();

        long start = 0;
        foreach (long end in ends)
        {
            bool isRicher = start >= (start < census.Idle ? census.Idle - idleRicher : firstRicherOfTop);
            runs.Add(end - start, new Bundle(
                start >= census.Idle && start < firstOfTop ? 0 : isRicher ? firsts.Most : firsts.Least,
                start >= takers ? 0 : start < seconds.Richer ? seconds.Most : seconds.Least));
            start = end;
        }

        return new Certificate { Construction = Construction.FreeChore };
    }
}
