using EfxPo.Arithmetic;

namespace EfxPo.AnyKinds.Bargaining;

/// <summary>
/// A trader in a <see cref="Forecast"/>, with its numbers rounded to fit machine words. Not thread-safe.
/// </summary>
internal sealed class Shopper
{
    private const int ValueBits = 24;

    private readonly Trader _trader;
    private readonly long _budget;
    private readonly long[] _values;
    private readonly long[] _minimums;
    private readonly long[] _caps;
    private readonly long _slots;

    // The last swap that it made or could not afford, and whether it had money left even so.
    private Swap? _marginal;
    private bool _isSated;

    /// <param name="trader">An agent, with goods.</param>
    /// <param name="budget">At the forecast's prices, for rounded copies.</param>
    /// <param name="supply">Rounded. It takes no more than it must of a kind that has none.</param>
    /// <param name="shift">Copies are rounded after they are multiplied by 2 to this power.</param>
    public Shopper(Trader trader, long budget, long[] supply, int shift)
    {
        (_trader, _budget, _slots, Held) = (trader, budget, (long)(trader.Slots << shift), new long[supply.Length]);
        _values = Array.ConvertAll(trader.Values, value => (long)(value << (ValueBits - trader.Top.Bits)));
        _minimums = Array.ConvertAll(trader.Minimums, copies => (long)(copies << shift));
        _caps = [.. trader.Caps.Select((cap, kind) =>
            kind > 0 && supply[kind] == 0 ? _minimums[kind] : (long)(cap << shift))];
    }

    public long[] Held { get; }

    /// <summary>The multiplier at which what it bought is its best bundle.</summary>
    public Fraction Multiplier(Integer[] prices) => _marginal is { } swap
        ? new Fraction(Integer.Max(swap.Price(prices), 1) * (_isSated ? 2 : 1), swap.Gain)
        : new Fraction(1, _trader.Top);

    /// <summary>
    /// Buys the best bundle within its bounds and budget. From the cheapest, it makes the upward swap of the least
    /// price for its gain, and so on until its money is gone.
    /// </summary>
    /// <returns>How many swaps it looked at.</returns>
    public long Shop(long[] prices, int[] cheapestFirst)
    {
        long money = _budget - BuyCheapest(prices, cheapestFirst), looks = 0;
        (_marginal, _isSated) = (null, true);
        while (_isSated && BestSwap(prices, ref looks) is var (gives, takes))
        {
            long price = prices[takes] - prices[gives];
            long copies = Math.Min(Held[gives] - _minimums[gives], _caps[takes] - Held[takes]);
            (_marginal, _isSated) = (new Swap(_trader, gives, takes), price <= 0 || price * copies <= money);
            copies = _isSated ? copies : Math.Max(money, 0) / price;
            Held[gives] -= copies;
            Held[takes] += copies;
            money -= price * copies;
        }

        return looks;
    }

    private long BuyCheapest(long[] prices, int[] cheapestFirst)
    {
        long cost = 0, unfilled = _slots - _minimums.Sum();
        foreach (int kind in cheapestFirst)
        {
            long more = Math.Clamp(unfilled, 0, _caps[kind] - _minimums[kind]);
            Held[kind] = _minimums[kind] + more;
            (unfilled, cost) = (unfilled - more, cost + (Held[kind] * prices[kind]));
        }

        return cost;
    }

    private (int Gives, int Takes)? BestSwap(long[] prices, ref long looks)
    {
        (int, int)? best = null;
        (long bestPrice, long bestGain) = (1, 0);
        for (int gives = 0; gives < Held.Length; gives++)
        {
            if (Held[gives] == _minimums[gives])
            {
                continue;
            }

            foreach (int takes in _trader.BestFirst)
            {
                (long price, long gain) = (prices[takes] - prices[gives], _values[takes] - _values[gives]);
                if (gain <= 0)
                {
                    break;
                }

                if (price * bestGain < bestPrice * gain && Held[takes] < _caps[takes])
                {
                    (best, bestPrice, bestGain) = ((gives, takes), price, gain);
                }

                looks++;
            }
        }

        return best;
    }
}
