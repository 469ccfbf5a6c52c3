using EfxPo.Arithmetic;

namespace EfxPo.Verification;

/// <summary>A share beside its agents' values.</summary>
internal readonly record struct Holding(Share Share, Valuation Agent)
{
    public Bundle Bundle => Share.Bundle;

    public Holding Swapped => new(Share with { Bundle = Bundle.Swapped }, Agent.Swapped);

    private (int, ulong, ulong) SortKey => (Share.Row, Bundle.First, Bundle.Second);

    /// <summary>Whether these agents have a strictly higher ratio. Both must value both goods.</summary>
    public bool Outranks(in Holding other)
    {
        (UInt128 numerator, UInt128 denominator) = Agent.ToRatio().Over(other.Agent.ToRatio());
        return numerator > denominator;
    }

    /// <summary>Orders candidates for a witness, so that it does not depend on the order of the shares.</summary>
    public bool Precedes(Holding? other) => other is not { } rival || SortKey.CompareTo(rival.SortKey) < 0;
}
