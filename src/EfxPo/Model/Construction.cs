namespace EfxPo;

/// <summary>
/// The ways in which a solve can end. Chores share those from <see cref="FewGoods"/> to
/// <see cref="ReallocationWithinT"/>.
/// </summary>
public enum Construction
{
    /// <summary>Nobody values one of the goods, so each good is shared out evenly.</summary>
    UnwantedGood,

    /// <summary>A good has no more copies than there are agents who value nothing else.</summary>
    ScarceGood,

    /// <summary>There are no more goods than agents, so nobody gets two.</summary>
    FewGoods,

    /// <summary>The split allocation that spreads the second goods widest is EFX.</summary>
    LeftmostSplit,

    /// <summary>The split allocation that gives all second goods to one agent is EFX.</summary>
    RightmostSplit,

    /// <summary>The binary search for t met an EFX split allocation.</summary>
    SplitInSearchT,

    /// <summary>The (t, 1)-split allocation is EFX.</summary>
    SplitAtKOne,

    /// <summary>The binary search for k met an EFX split allocation.</summary>
    SplitInSearchK,

    /// <summary>Envy changes direction between t and t + 1, and the (t, 1)-reallocation ends it.</summary>
    ReallocationBetweenT,

    /// <summary>Envy changes direction between k and k − 1, and the (t, k)-reallocation ends it.</summary>
    ReallocationWithinT,

    /// <summary>A kind of chore costs someone nothing, so it goes to them.</summary>
    FreeChore,

    /// <summary>Under weights or caps: one good runs out even if the other is free.</summary>
    MarketRunsOut,

    /// <summary>The market clears at an agent's own ratio, or at an end of the range of prices.</summary>
    MarketClearsAtStation,

    /// <summary>The market clears at a price between two such stations.</summary>
    MarketClearsBetween,

    /// <summary>One agent is indifferent at the price, and holds what the others leave.</summary>
    MarketIndifferentAgent,
}
