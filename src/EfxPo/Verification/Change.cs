using System.Numerics;
using EfxPo.Arithmetic;

namespace EfxPo.Verification;

/// <summary>One agent of a holding gets First · 10^Exponent first goods, and likewise second goods.</summary>
internal readonly record struct Change(Holding Holding, BigInteger First, BigInteger Second, int Exponent = 0)
{
    public Change Swapped => new(Holding.Swapped, Second, First, Exponent);

    /// <summary>What the other side of a two-way trade does.</summary>
    public Change MatchedBy(Holding other) => new(other, -First, -Second, Exponent);

    public Witness.Move ToMove()
    {
        ExactValues values = Holding.Agent.Exact;
        return new Witness.Move(
            Holding.Share,
            ExactValues.Write(First, Exponent),
            ExactValues.Write(Second, Exponent),
            ExactValues.Write(values.Worth(First, Second), values.Exponent + Exponent));
    }
}
