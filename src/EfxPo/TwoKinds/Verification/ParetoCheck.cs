using System.Globalization;
using System.Numerics;
using EfxPo.Arithmetic;

namespace EfxPo.TwoKinds.Verification;

/// <summary>
/// Pareto optimality, whole and fractional, by the cheapest argument that settles it; docs/internals/verify.md has the
/// proofs. A <i>seller</i> gains first goods and loses second goods, and a <i>buyer</i> does the opposite. To gain a
/// chore is to be rid of it. Weights play no part.
/// </summary>
internal static class ParetoCheck
{
    /// <param name="holdings">Within their caps.</param>
    /// <param name="supply">The copies of each good.</param>
    /// <param name="given">What the bundles add up to.</param>
    public static (Finding Whole, Finding Fractional) Judge(Holdings holdings, Bundle supply, Witness.Totals given)
    {
        Finding? failure = Completeness.LeftOver(supply, given) switch
        {
            null => new Finding("more than the supply is given out", given),
            not (0, 0) when holdings.AreChores => new Finding("some chores are not given out", given),
            Bundle leftOver => Waste.Find(holdings, leftOver),
        };
        if (failure is not null)
        {
            return (failure, failure);
        }

        // With nothing wasted, those who value one good only have nothing that they would give up.
        Holdings traders = holdings.Where(h => h.Agent is { First: > 0, Second: > 0 });
        if (traders.Lowest(WouldSell) is { } seller
            && traders.Mirrored.Lowest(WouldSell)?.Swapped is { } buyer
            && buyer.Outranks(seller))
        {
            return (
                JudgeWhole(traders),
                Change.Trade($"would trade parts of {holdings.Noun}s", FractionalSwap(buyer, seller)));
        }

        return (
            new Finding($"it is so even if {holdings.Noun}s could be cut"),
            new Finding(
                holdings.HaveTerms || holdings.AreChores
                    ? "nothing is wasted, and there is a price at which nobody would trade"
                    : "nothing is wasted, and each good is with those who value it most against the other"));
    }

    private static Finding JudgeWhole(Holdings traders)
    {
        if (!traders.AreChores && (IsProper(traders) || IsProper(traders.Mirrored)))
        {
            return new Finding("nothing is wasted, and the allocation is proper");
        }

        return SwapSearch.Find(traders) is { } swap
            ? Change.Trade($"can swap {traders.Noun}s", swap)
            : new Finding("nothing is wasted, and an exact search found no trade");
    }

    /// <summary>Whether it could sell at its own rate. At the total cap, it cannot gain more than it loses.</summary>
    private static bool WouldSell(Holding holding) =>
        holding.CanSell(1, 1) && (holding.Room > 0 || holding.Agent.First >= holding.Agent.Second);

    /// <summary>Whether nobody who outranks the cheapest seller can pay them for even one second good.</summary>
    private static bool IsProper(Holdings traders)
    {
        Holding seller = traders.Lowest(WouldSell)!.Value;
        UInt128 price = seller.Agent.FirstsWorth(1);
        return traders.Lowest(buyer => buyer.Bundle.First >= price && buyer.Outranks(seller)) is null;
    }

    /// <summary>
    /// A swap at the seller's own rate, scaled down by tens until neither gives more than one good. If that rate would
    /// take the buyer past its total cap, it is one for one.
    /// </summary>
    private static Change[] FractionalSwap(Holding buyer, Holding seller)
    {
        ExactValues rate = seller.Agent.Exact;
        int digits = (BigInteger.Max(rate.First, rate.Second) - 1).ToString(CultureInfo.InvariantCulture).Length;
        Change sale = buyer.Room == 0 && rate.First > rate.Second
            ? new Change(seller, 1, -1)
            : new Change(seller, rate.Second, -rate.First, -digits);
        return [sale, sale.MatchedBy(buyer)];
    }
}
