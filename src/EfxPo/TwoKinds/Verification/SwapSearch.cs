using System.Numerics;
using EfxPo.Arithmetic;

namespace EfxPo.TwoKinds.Verification;

/// <summary>
/// Finds a Pareto improvement among agents who waste nothing, if there is one, in one pass.
/// <para>
/// A buyer and a seller can swap p first goods for q second goods if p/q lies between their ratios, and the simplest
/// fraction there has the least p, the least q, and the least difference, which is what takes room under a total cap. A
/// narrower pair needs no less, so whoever cannot afford it now is out for good. Pairs are enough: in any larger trade,
/// the rates of the buyer who pays most and of the seller who asks least both lie between those two agents' ratios, so
/// these two can afford the simplest fraction.
/// </para>
/// </summary>
internal static class SwapSearch
{
    /// <param name="traders">Agents who value both goods.</param>
    public static Change[]? Find(Holdings traders)
    {
        Int128 firsts = 1, seconds = 1;
        for (int low = 0, high = traders.Length - 1; low < high;)
        {
            (Holding seller, Holding buyer) = (traders[low], traders[high]);
            if (!seller.CanSell(firsts, seconds))
            {
                low++;
            }
            else if (!buyer.Swapped.CanSell(seconds, firsts))
            {
                high--;
            }
            else if (!buyer.Outranks(seller))
            {
                break;
            }
            else
            {
                // Nobody can afford a number that saturates.
                (BigInteger p, BigInteger q) = SimplestBetween(seller.Agent.Exact, buyer.Agent.Exact);
                (firsts, seconds) = (Int128.CreateSaturating(p), Int128.CreateSaturating(q));
                if (seller.CanSell(firsts, seconds) && buyer.Swapped.CanSell(seconds, firsts))
                {
                    var sale = new Change(seller, firsts, -seconds);
                    return [sale, sale.MatchedBy(buyer)];
                }
            }
        }

        return null;
    }

    /// <summary>Follows the continued fractions of two ratios until they part. Both ends count as between.</summary>
    private static (BigInteger P, BigInteger Q) SimplestBetween(ExactValues seller, ExactValues buyer)
    {
        (BigInteger P, BigInteger Q) low = (seller.Second, seller.First), high = (buyer.Second, buyer.First);
        (BigInteger P, BigInteger Q) last = (1, 0), before = (0, 1);
        while (true)
        {
            (BigInteger whole, BigInteger rest) = BigInteger.DivRem(low.P, low.Q);
            BigInteger ceiling = rest.IsZero ? whole : whole + 1;
            if (ceiling * high.Q <= high.P)
            {
                return ((ceiling * last.P) + before.P, (ceiling * last.Q) + before.Q);
            }

            (last, before) = (((whole * last.P) + before.P, (whole * last.Q) + before.Q), last);
            (low, high) = ((high.Q, high.P - (whole * high.Q)), (low.Q, rest));
        }
    }
}
