using System.Runtime.CompilerServices;
using EfxPo.Arithmetic;
using EfxPo.Input;
using EfxPo.TwoKinds.Ranking;

namespace EfxPo.TwoKinds.Methods.Splits;

/// <summary>
/// The paper's preprocessed input: the active agents, ranked 1 to n, and the supply (m1, m2). If the goods are
/// swapped, everything here is seen in the mirror, and the ranks run the other way.
/// </summary>
internal readonly ref struct Setup
{
    public readonly Census Census;

    private readonly RankedAgents _ranked;

    // Rank r has the index _origin + _step · r.
    private readonly long _origin;
    private readonly long _step;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Setup(RankedAgents ranked, Bundle supply, bool swapped)
    {
        _ranked = ranked;
        IsSwapped = swapped;
        Census = swapped ? ranked.Census.Swapped : ranked.Census;
        (M1, M2) = swapped ? supply.Swapped : supply;
        N = Census.Active;
        (_origin, _step) = swapped ? (Census.Total, -1) : (Census.Idle - 1, 1);
    }

    public bool IsSwapped { get; }

    public long N { get; }

    public ulong M1 { get; }

    public ulong M2 { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Valuation Agent(long rank)
    {
        Valuation agent = _ranked[unchecked(_origin + (_step * rank))]; // A rank is from 1 to n.
        return IsSwapped ? agent.Swapped : agent;
    }
}
