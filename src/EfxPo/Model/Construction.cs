namespace EfxPo;

/// <summary>The ways in which the algorithm can end, in the order that it tries them.</summary>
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
}
