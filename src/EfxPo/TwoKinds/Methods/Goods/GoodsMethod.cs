using System.Runtime.CompilerServices;
using EfxPo.Arithmetic;
using EfxPo.Input;
using EfxPo.Tracing;
using EfxPo.TwoKinds.Answers;
using EfxPo.TwoKinds.Methods.Splits;
using EfxPo.TwoKinds.Ranking;

namespace EfxPo.TwoKinds.Methods.Goods;

/// <summary>The paper's method, for equal agents who can use any number of goods: EFX and Pareto optimal.</summary>
internal static class GoodsMethod
{
    /// <summary>Adds the one answer to empty runs, in the caller's own goods and in rank order.</summary>
    /// <exception cref="InvalidOperationException">The result failed its check, which would be a bug.</exception>
    public static Certificate Divide(in RankedAgents ranked, Bundle supply, ref Runs runs, SolveTrace? trace)
    {
        (Construction? rule, bool swapped) = ChooseRule(ranked.Census, supply);
        var setup = new Setup(ranked, supply, swapped);

        var certificate = new Certificate { Construction = rule.GetValueOrDefault(), Swapped = swapped };
        switch (rule)
        {
            case Construction.UnwantedGood: DirectRules.ShareUnwantedGood(setup, ref runs); break;
            case Construction.ScarceGood: DirectRules.ShareScarceGood(setup, ref runs); break;
            case Construction.FewGoods: DirectRules.ShareFewGoods(setup, ref runs); break;
            default: certificate = SplitSearch<SplitAllocation>.Run(setup, ref runs, trace); break;
        }

        if (swapped)
        {
            runs.Mirror();
        }

        if (ranked.Census.Idle > 0)
        {
            PutIdleFirst(setup, ref runs, takeUnwantedGood: rule is Construction.UnwantedGood);
        }

        return GoodsCheck.FindFault(ranked, supply, runs.Span) is { } fault
            ? throw new InvalidOperationException($"the {certificate.Construction} allocation {fault}: this is a bug")
            : certificate;
    }

    [MethodImpl(MethodImplOptions.NoInlining)] // Or every solve would clear its two lists.
    private static void PutIdleFirst(in Setup setup, ref Runs runs, bool takeUnwantedGood)
    {
        Runs idle = default, active = runs;
        if (takeUnwantedGood)
        {
            DirectRules.ShareUnwantedGoodAmongIdle(setup, ref idle);
        }
        else
        {
            idle.Add(setup.Census.Idle, default);
        }

        runs = default;
        runs.Append(idle.Span, setup.IsSwapped);
        runs.Append(active.Span, swapped: false);
    }

    /// <summary>
    /// The first direct rule that applies, or null for the search, and whether it runs in the mirror.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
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
        return (few ? Construction.FewGoods : null, NeedsSwap(census, supply));
    }

    /// <summary>Whether the goods must change places so that m1/n1 ≥ m2/n2, as the paper assumes.</summary>
    private static bool NeedsSwap(in Census census, Bundle supply)
    {
        ulong n2 = (ulong)census.PreferSecond;
        ulong n1 = (ulong)census.Active - n2;
        return n2 == 0 || Wide.Product(supply.First, n2) < Wide.Product(supply.Second, n1);
    }
}
