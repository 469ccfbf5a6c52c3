using System.Runtime.CompilerServices;
using EfxPo.Arithmetic;
using EfxPo.Input;
using EfxPo.Ranking;

namespace EfxPo.Methods.Goods;

/// <summary>
/// The paper's preprocessed input: the active agents, ranked 1 to n, and the supply (m1, m2). If the goods are
/// swapped, everything here is seen in the mirror, and the ranks run the other way.
/// </summary>
internal readonly ref struct Setup
{
    public readonly Census Census;

    private readonly RankedAgents _ranked;

    public Setup(scoped in RankedAgents ranked, Bundle supply, bool swapped)
    {
        _ranked = ranked;
        IsSwapped = swapped;
        Census = swapped ? ranked.Census.Swapped : ranked.Census;
        (M1, M2) = swapped ? supply.Swapped : supply;
        N = Census.Active;
    }

    public bool IsSwapped { get; }

    public long N { get; }

    public ulong M1 { get; }

    public ulong M2 { get; }

    /// <summary>
    /// The lowest t of any split: v_t is at least 1, and each agent from t on can have a second good.
    /// </summary>
    public long LeftmostT => Math.Max(Census.PreferFirst, N - (long)Math.Min(M2, (ulong)N)) + 1;

    /// <summary>Whether the goods must change places so that m1/n1 ≥ m2/n2, as the paper assumes.</summary>
    public static bool NeedsSwap(in Census census, Bundle supply)
    {
        ulong n2 = (ulong)census.PreferSecond;
        ulong n1 = (ulong)census.Active - n2;
        return n2 == 0 || Wide.Product(supply.First, n2) < Wide.Product(supply.Second, n1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Valuation Agent(long rank)
    {
        Valuation agent = _ranked[IsSwapped ? Census.Total - rank : Census.Idle + (rank - 1)];
        return IsSwapped ? agent.Swapped : agent;
    }

    /// <summary>The first split at t in the paper's order: the one that gives t the most second goods.</summary>
    public SplitPoint FirstSplitAt(long t) => new(t, M2 / (ulong)(N - t + 1));
}
