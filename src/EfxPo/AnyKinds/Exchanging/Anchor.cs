using EfxPo.AnyKinds.Problems;
using EfxPo.Arithmetic;
using EfxPo.Work;

namespace EfxPo.AnyKinds.Exchanging;

/// <summary>
/// Where chores with history start from: the prices and rates that would hold if all the rounds were divided at once.
/// Head starts alone fail for chores. The agent who is behind would lower its own level with every price that it
/// lowers, and end up with everything.
/// </summary>
/// <param name="Prices">The prices to start from.</param>
/// <param name="SquaredRates">The square of each agent's rate at them.</param>
internal sealed record Anchor(Integer[] Prices, Fraction[] SquaredRates)
{
    private const int PriceBits = 24;

    /// <param name="round">This round's chores, without head starts.</param>
    /// <param name="isFree">The kinds that are free to someone, which have no price in any round.</param>
    /// <param name="work">Pays for two runs of the exchange.</param>
    public static Anchor Find(ExchangeTerms round, bool[] isFree, WorkMeter work)
    {
        Economy economy = round.Economy;
        ulong[] copies = Exchange.Run(round, OpeningPrices.Of(round, work), work);
        Integer Total(int agent, int kind) => isFree[kind] || economy.IsBanned(agent, kind)
            ? 0
            : (Integer)copies[economy.Cell(agent, kind)] + economy.History(agent, kind);

        var (pooled, bids) = (new Integer[economy.Kinds], new Integer[economy.Kinds]);
        var costs = new Integer[economy.Kinds];
        for (int agent = 0; agent < economy.Agents; agent++)
        {
            Integer cost = 0;
            for (int kind = 0; kind < economy.Kinds; kind++)
            {
                pooled[kind] += Total(agent, kind);
                cost += costs[kind] = Total(agent, kind) * economy.Values[agent, kind];
            }

            for (int kind = 0; kind < economy.Kinds; kind++)
            {
                bids[kind] += costs[kind].IsZero ? 0 : (costs[kind] * economy.Weight(agent) << 64) / cost;
            }

            work.Spend(300L * economy.Kinds);
        }

        // Copies are cut fine, and the first lots are small, so that the prices stay near the bids.
        int fineness = 3 + ((Integer)economy.Agents).Bits;
        int shift = Math.Min(fineness, 64 - pooled.Max().Bits);
        ulong[] supply = Array.ConvertAll(pooled, total => total.IsZero ? 0 : Math.Max(1, (ulong)(total << shift)));
        var terms = new ExchangeTerms(economy, supply);
        var prices = new Prices(terms, work, [.. bids.Zip(pooled, RoundedPrice)]);
        Exchange.Run(terms, prices, work, firstStage: fineness);

        int[] kinds = KindSet.Of(terms.Supply).Items.ToArray();
        return new(prices.ToArray(), [.. Enumerable.Range(0, economy.Agents).Select(agent =>
            prices.BestBuy(agent, kinds) is >= 0 and int kind && prices.Offer(agent, kind) is var rate
                ? rate * rate
                : 1UL)]);
    }

    private static Integer RoundedPrice(Integer bids, Integer copies)
    {
        Integer price = copies.IsZero ? 1 : Integer.Max(1, (bids << 64) / copies);
        int dropped = Math.Max(0, price.Bits - PriceBits);
        return price << -dropped << dropped;
    }
}
