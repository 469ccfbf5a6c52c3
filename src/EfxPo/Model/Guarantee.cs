namespace EfxPo;

/// <summary>
/// How fair an allocation is. An agent envies another if it prefers their bundle, scaled by its own weight over
/// theirs, of which it counts the best part that fits its caps.
/// </summary>
public enum Guarantee
{
    /// <summary>Envy ends once any one good is dropped from the other's bundle, or any chore from one's own.</summary>
    Efx,

    /// <summary>Envy ends once the right one is dropped. Under weights or caps, no more may be possible.</summary>
    Ef1,

    /// <summary>Nobody envies anyone, which is stronger than EFX. Only a division says so.</summary>
    EnvyFree,

    /// <summary>
    /// Where envy passes one copy, earlier rounds or the caps and minimums explain it. Only a division says so.
    /// </summary>
    Balanced,

    /// <summary>Nothing but the bounds and Pareto optimality. Only a division says so, and rarely.</summary>
    OptimalOnly,
}
