using EfxPo.Arithmetic;
using EfxPo.Work;

namespace EfxPo.AnyKinds.Exchanging;

/// <summary>
/// Where prices start. From prices of 1, each kind takes a step of its own to become anybody's best buy, and with many
/// kinds those steps are most of the work. So then each kind starts at its keenest agent's bid.
/// </summary>
internal static class OpeningPrices
{
    private const int ManyKinds = 32;

    public static Prices Of(ExchangeTerms terms, WorkMeter work)
    {
        int[] kinds = KindSet.Of(terms.Supply).Items.ToArray();
        if (kinds.Length < ManyKinds)
        {
            return new Prices(terms, work);
        }

        // Each agent bids as if the whole supply were worth about the same to all.
        var worths = new Integer[terms.Agents];
        for (int agent = 0; agent < worths.Length; agent++)
        {
            worths[agent] = 1 + terms.Economy.Worth(agent, terms.Supply);
            work.Spend(100L * terms.Kinds);
        }

        Integer scale = worths.Max() << 8;
        var prices = new Integer[terms.Kinds];
        for (int agent = 0; agent < worths.Length; agent++)
        {
            Integer rate = scale / worths[agent];
            work.Spend(100L * terms.Kinds);
            foreach (int kind in kinds.Where(kind => terms.Wants(agent, kind)))
            {
                Integer bid = rate * terms.Economy.Values[agent, kind];
                prices[kind] = prices[kind].IsZero || terms.Direction * bid.CompareTo(prices[kind]) > 0
                    ? bid
                    : prices[kind];
            }
        }

        return new Prices(terms, work, prices);
    }
}
