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
}
