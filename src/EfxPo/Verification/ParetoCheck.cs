using System.Globalization;
using System.Numerics;
using EfxPo.Arithmetic;

namespace EfxPo.Verification;

/// <summary>
/// Pareto optimality, whole and fractional, by the cheapest argument that settles it; docs/verify.md has the proofs.
/// A <i>buyer</i> gives first goods for second goods, and a <i>seller</i> does the opposite.
/// </summary>
internal static class ParetoCheck
{
    public static (Finding Whole, Finding Fractional) Judge(Holdings holdings, Bundle supply, Witness.Totals given)
    {
        if (given.First > supply.First || given.Second > supply.Second)
        {
            var impossible = new Finding("more than the supply is given out", given);
            return (impossible, impossible);
        }

        if ((FindGift(holdings, supply.First - (ulong)given.First)
            ?? FindGift(holdings.Mirrored, supply.Second - (ulong)given.Second)) is { } gift)
        {
            return (gift, gift);
        }

        // With nothing wasted, those who value one good only have nothing that they would give up.
        Holdings traders = holdings.Where(h => h.Agent is { First: > 0, Second: > 0 });
        if (traders.Lowest(HoldsSeconds) is { } seller
            && traders.Mirrored.Lowest(HoldsSeconds)?.Swapped is { } buyer
            && buyer.Outranks(seller))
        {
            return (JudgeWhole(traders), Fails("would trade parts of goods", FractionalSwap(buyer, seller)));
        }

        return (
            new Finding("it is so even if goods could be cut"),
            new Finding("nothing is wasted, and each good is with those who value it most against the other"));
    }

    private static Finding JudgeWhole(Holdings traders)
    {
        if (IsProper(traders) || IsProper(traders.Mirrored))
        {
            return new Finding("nothing is wasted, and the allocation is proper");
        }

        return SwapSearch.Find(traders) is { } swap
            ? Fails("can swap goods", swap)
            : new Finding("nothing is wasted, and an exact search found no trade");
    }

    private static bool HoldsSeconds(Holding holding) => holding.Bundle.Second > 0;

    /// <summary>Finds first goods that someone wants, and that are left over or with someone who does not.</summary>
    private static Finding? FindGift(Holdings holdings, ulong leftOver)
    {
        if (holdings.Lowest(h => h.Agent.First > 0) is not { } taker)
        {
            return null;
        }

        if (leftOver > 0)
        {
            return Fails("can take goods that are left over", Unmirror(holdings, new Change(taker, leftOver, 0)));
        }

        if (holdings.Lowest(h => h.Agent.First == 0 && h.Bundle.First > 0) is not { } giver)
        {
            return null;
        }

        var change = new Change(taker, giver.Bundle.First, 0);
        return Fails(
            "can pass on goods that are worthless to their holder",
            Unmirror(holdings, change, change.MatchedBy(giver)));
    }

    /// <summary>Whether nobody who outranks the cheapest seller can pay them for even one second good.</summary>
    private static bool IsProper(Holdings traders)
    {
        Holding seller = traders.Lowest(HoldsSeconds)!.Value;
        UInt128 price = seller.Agent.FirstsWorth(1);
        return traders.Lowest(buyer => buyer.Bundle.First >= price && buyer.Outranks(seller)) is null;
    }

    /// <summary>A swap at the seller's own rate, scaled down by tens until neither gives more than one good.</summary>
    private static Change[] FractionalSwap(Holding buyer, Holding seller)
    {
        ExactValues rate = seller.Agent.Exact;
        int digits = (BigInteger.Max(rate.First, rate.Second) - 1).ToString(CultureInfo.InvariantCulture).Length;
        var sale = new Change(seller, rate.Second, -rate.First, -digits);
        return [sale, sale.MatchedBy(buyer)];
    }

    private static Change[] Unmirror(Holdings holdings, params Change[] changes) =>
        holdings.IsMirrored ? [.. changes.Select(change => change.Swapped)] : changes;

    private static Finding Fails(string how, Change[] changes)
    {
        var trade = new Witness.Trade(changes.Select(change => change.ToMove()));
        int[] rows = [.. trade.Moves.Select(move => move.Row)];
        string who = rows is [int one, int other] ? $"rows {one} and {other}" : $"row {rows[0]}";
        return new Finding($"{who} {how}, so that someone gains and nobody loses", trade);
    }
}
