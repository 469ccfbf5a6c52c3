using EfxPo.Arithmetic;
using EfxPo.Work;

namespace EfxPo.AnyKinds.Bargaining;

/// <summary>
/// A guess at where haggling over goods would end. If each agent buys the best bundle within its bounds, with a budget
/// that follows its weight, nobody envies a bundle that it could take. So it seeks prices at which those bundles add up
/// to about the supply, by raising those in demand. Only speed depends on how good the guess is.
/// </summary>
internal static class Forecast
{
    private const int Rounds = 200;
    private const int CopyBits = 28;
    private const int PriceBits = 20;
    private const long HighestPrice = 1L << 30;
    private const long One = 1 << 20;

    /// <param name="bazaar">Goods, with bounds that can be met.</param>
    /// <param name="first">The exchange's prices.</param>
    /// <param name="work">The meter.</param>
    public static Start Make(Bazaar bazaar, Fraction[] first, WorkMeter work)
    {
        int shift = CopyBits - bazaar.Traders[^1].Slots.Bits;
        long[] supply = Array.ConvertAll(bazaar.Supply, copies => (long)(copies << shift));
        Fraction unit = first.Max() / (1UL << PriceBits);
        long[] prices = [0, .. first.Select(price => 1 + (long)(price / unit).Whole)];

        Integer money = prices.Zip(supply, (price, copies) => price * copies).Sum();
        Integer[] weights = [.. Enumerable.Range(0, bazaar.Agents.Length).Select(bazaar.Economy.Weight)];
        var allWeight = Integer.Sum(weights);
        Shopper[] shoppers = [.. weights.Select((weight, agent) =>
            new Shopper(bazaar.Traders[agent], (long)(money * weight / allWeight), supply, shift))];

        // A price moves by at most a tenth at first, and by ever less.
        long[] demand = Demand(shoppers, prices, work);
        for (long round = 0, step = One / 10; round < Rounds; round++, step -= step / 40)
        {
            for (int kind = 1; kind < prices.Length; kind++)
            {
                long excess = Math.Min((demand[kind] - supply[kind]) * One / Math.Max(supply[kind], 1), One);
                prices[kind] = Math.Min(prices[kind] + (prices[kind] * step / One * excess / One), HighestPrice);
            }

            demand = Demand(shoppers, prices, work);
        }

        Integer[] last = [.. prices];
        return new Start(
            [.. shoppers.SelectMany(shopper => shopper.Held[1..]).Select(copies => Unscaled(copies, shift))],
            Array.ConvertAll(shoppers, shopper => shopper.Multiplier(last)),
            last);
    }

    private static long[] Demand(Shopper[] shoppers, long[] prices, WorkMeter work)
    {
        int[] cheapestFirst = [.. Enumerable.Range(0, prices.Length).OrderBy(kind => prices[kind])];
        long[] demand = new long[prices.Length];
        foreach (Shopper shopper in shoppers)
        {
            work.Spend((4 * shopper.Shop(prices, cheapestFirst)) + (10 * demand.Length));
            for (int kind = 1; kind < demand.Length; kind++)
            {
                demand[kind] += shopper.Held[kind];
            }
        }

        return demand;
    }

    /// <summary>To the nearest whole copy.</summary>
    private static ulong Unscaled(Integer copies, int shift) =>
        (ulong)Integer.Min(((copies << (1 - shift)) + 1) << -1, ulong.MaxValue);
}
