using EfxPo.Arithmetic;

namespace EfxPo.AnyKinds.Bargaining;

/// <summary>The proof that the allocation is Pareto optimal within the bounds. Its lists are never changed.</summary>
/// <param name="Prices">Exact. With some multipliers above 0, nobody wants any open swap at them.</param>
/// <param name="Multipliers">Those multipliers, by agent, on a scale of their own and rounded down.</param>
internal sealed record Support(Integer[] Prices, Integer[] Multipliers)
{
    /// <summary>Of the least multiplier. More would only lengthen every number of the next program.</summary>
    public const int Bits = 16;
}
