using EfxPo.Arithmetic;
using EfxPo.Input;
using EfxPo.Tracing;
using EfxPo.TwoKinds.Answers;
using EfxPo.TwoKinds.Methods.Splits;
using EfxPo.TwoKinds.Ranking;

namespace EfxPo.TwoKinds.Methods.Chores;

/// <summary>
/// The paper's method mirrored for chores among equal agents: EFX and Pareto optimal. This goes beyond the paper, and
/// is tested but not proved. The lowest ranks mind second chores least, and so take them.
/// </summary>
internal static class ChoresMethod
{
    /// <summary>Adds the one answer to empty runs, in the caller's own chores and in rank order.</summary>
    /// <exception cref="InvalidOperationException">The result failed its check, which would be a bug.</exception>
    public static Certificate Divide(in RankedAgents ranked, Bundle supply, ref Runs runs, SolveTrace? trace)
    {
        Census census = ranked.Census;
        bool swapped = census.AnyIsFree ? !census.FirstIsFree : NeedsSwap(census, supply);
        var setup = new Setup(ranked, supply, swapped);

        Certificate certificate = census.AnyIsFree ? FreeChores.Share(setup, ref runs)
            : setup.M2 <= (ulong)ChoreSplit.N2(setup) ? ShareFew(setup, ref runs)
            : SplitSearch<ChoreSplit>.Run(setup, ref runs, trace);

        if (swapped)
        {
            runs.Mirror();
        }

        return ChoresCheck.FindFault(ranked, supply, runs.Span) is { } fault
            ? throw new InvalidOperationException($"the {certificate.Construction} rota {fault}: this is a bug")
            : certificate with { Swapped = swapped };
    }

    /// <summary>Whether the kinds must change places so that m2/n2 ≥ m1/n1, with someone in n1.</summary>
    private static bool NeedsSwap(in Census census, Bundle supply)
    {
        ulong n2 = (ulong)census.PreferFirst;
        ulong n1 = (ulong)census.Total - n2;
        return n1 == 0 || Wide.Product(supply.Second, n1) < Wide.Product(supply.First, n2);
    }

    /// <summary>Those who mind second chores less take at most one each, and the others share the firsts.</summary>
    private static Certificate ShareFew(in Setup setup, ref Runs runs)
    {
        ChoreSplit.At(setup, new SplitPoint(ChoreSplit.N2(setup) + 1, 0)).AddTo(ref runs);
        return new Certificate { Construction = Construction.FewGoods };
    }
}
