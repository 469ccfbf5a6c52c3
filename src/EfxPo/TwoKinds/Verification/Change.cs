using System.Numerics;
using EfxPo.Arithmetic;

namespace EfxPo.TwoKinds.Verification;

/// <summary>
/// One agent of a holding gains First · 10^Exponent first goods, and likewise second goods. To gain a chore is to be
/// rid of it.
/// </summary>
internal readonly record struct Change(Holding Holding, BigInteger First, BigInteger Second, int Exponent = 0)
{
    public Change Swapped => new(Holding.Swapped, Second, First, Exponent);

    /// <summary>The failure that these changes prove.</summary>
    /// <param name="how">What their rows do, such as "can swap goods".</param>
    /// <param name="changes">Those of different agents.</param>
    public static Finding Trade(string how, IEnumerable<Change> changes)
    {
        var trade = new Witness.Trade(changes.Select(change => change.ToMove()));
        int[] rows = [.. trade.Moves.Select(move => move.Row)];
        string who = rows.Length == 1 ? $"row {rows[0]}" : $"rows {string.Join(", ", rows[..^1])} and {rows[^1]}";
        return new Finding($"{who} {how}, so that someone gains and nobody loses", trade);
    }

    /// <summary>What the other side of a two-way trade does.</summary>
    public Change MatchedBy(Holding other) => new(other, -First, -Second, Exponent);

    private Witness.Move ToMove()
    {
        ExactValues values = Holding.Agent.Exact;
        int sign = Holding.AreChores ? -1 : 1;
        return new Witness.Move(
            Holding.Share.Held,
            ExactValues.Write(sign * First, Exponent),
            ExactValues.Write(sign * Second, Exponent),
            ExactValues.Write(values.Worth(First, Second), values.Exponent + Exponent));
    }
}
