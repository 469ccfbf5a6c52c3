using EfxPo.Arithmetic;

namespace EfxPo.AnyKinds.Bargaining;

/// <summary>
/// What a trader makes of some prices. It <i>wants</i> an open swap if its multiplier times the gain is above the price.
/// </summary>
/// <param name="Downward">
/// The last downward swap that its multiplier was raised for: it is that swap's price over its gain. Null means that the
/// multiplier is at its floor.
/// </param>
/// <param name="Wanted">A swap that it wants even so. If there is none, the prices support what it holds.</param>
internal readonly record struct Stance(Swap? Downward, Swap? Wanted)
{
    /// <summary>Raises the multiplier from a floor, if it may, until the trader wants no worse kind.</summary>
    public static Stance Of(Trader trader, ReadOnlySpan<Integer> prices, Integer floor, bool mayRaise)
    {
        (Integer above, Integer below) = (floor, 1);
        Swap? downward = null;
        while (MostWanted(trader, prices, above, below) is { } swap)
        {
            if (!mayRaise || swap.Gain.Sign >= 0)
            {
                return new Stance(downward, swap);
            }

            (above, below, downward) = (-swap.Price(prices), -swap.Gain, swap);
        }

        return new Stance(downward, null);
    }

    private static Swap? MostWanted(Trader trader, ReadOnlySpan<Integer> prices, Integer above, Integer below)
    {
        (int worst, int best, Integer least, Integer most) = (-1, -1, 0, 0);
        foreach (int kind in trader.Gives)
        {
            Integer net = (above * trader.Values[kind]) - (below * prices[kind]);
            (worst, least) = worst < 0 || net < least ? (kind, net) : (worst, least);
        }

        foreach (int kind in trader.Takes)
        {
            Integer net = (above * trader.Values[kind]) - (below * prices[kind]);
            (best, most) = best < 0 || net > most ? (kind, net) : (best, most);
        }

        return worst >= 0 && best >= 0 && most > least ? new Swap(trader, worst, best) : null;
    }
}
