using EfxPo.Arithmetic;
using EfxPo.Work;

namespace EfxPo.AnyKinds.Bargaining;

/// <summary>
/// Meets every bound, and makes the most of multiplier times utility, summed over the agents. Each trader first takes
/// its best bundle at the prices, whatever the supply. Then lots go from the kinds in surplus to those that are short,
/// along the swaps that lose least: successive shortest paths, with lots that halve.
/// </summary>
/// <remarks>
/// The worths are rounded, since the multipliers' common denominator could take a word for every agent. So the result
/// is optimal only if there are enough bits, which <see cref="Broker.FindSupport"/> decides.
/// </remarks>
internal sealed class CheapestFlow
{
    private readonly Bazaar _bazaar;
    private readonly WorkMeter _work;
    private readonly Integer[][] _worths;
    private readonly Integer[] _prices;
    private readonly Integer[] _surplus;
    private readonly Offers _offers;

    // The search for a path: which kinds are reached for good, at what loss, and by which swap.
    private readonly bool[] _isReached;
    private readonly Integer?[] _losses;
    private readonly Swap?[] _into;

    private CheapestFlow(Bazaar bazaar, Start start, int bits, WorkMeter work)
    {
        (_bazaar, _work, int kinds) = (bazaar, work, bazaar.Kinds);
        int shift = bits - start.Multipliers.Index().Max(each => each.Item.Bits + bazaar.Traders[each.Index].Top.Bits);
        _worths =
            [.. start.Multipliers.Select((multiplier, agent) => Worths(agent, multiplier, shift)), new Integer[kinds]];
        _prices = [.. bazaar.Supply.Select((copies, kind) =>
            start.Prices is null || copies.IsZero ? HighestBid(kind) : start.Prices[kind] << shift)];
        _offers = new Offers(bazaar, _worths, work);
        (_isReached, _losses, _into) = (new bool[kinds], new Integer?[kinds], new Swap?[kinds]);

        _surplus = [.. bazaar.Supply];
        _surplus[Trader.EmptySlot] =
            Integer.Sum(Array.ConvertAll(bazaar.Traders, trader => trader.Slots)) - Integer.Sum(bazaar.Supply);
    }

    /// <param name="bazaar">Its traders end with the result.</param>
    /// <param name="start">The multipliers, and a first guess.</param>
    /// <param name="bits">Of the largest worth.</param>
    /// <param name="work">The meter.</param>
    /// <exception cref="ArgumentException">Nothing can meet the bounds.</exception>
    public static void Run(Bazaar bazaar, Start start, int bits, WorkMeter work)
    {
        bazaar.Hold(start.Copies);
        new CheapestFlow(bazaar, start, bits, work).Run();
    }

    /// <summary>Multiplier times value. Equal worths are rounded alike, so the exchange's ties survive.</summary>
    private Integer[] Worths(int agent, Fraction multiplier, int shift)
    {
        Trader trader = _bazaar.Traders[agent];
        Integer above = multiplier.Numerator << Math.Max(shift, 0);
        Integer below = multiplier.Denominator << Math.Max(-shift, 0);
        _work.Spend(_bazaar.Kinds * (60 + above.Cost + below.Cost + trader.Top.Cost));
        return Array.ConvertAll(trader.Values, value => above * value / below);
    }

    /// <summary>After the exchange, that is its price.</summary>
    private Integer HighestBid(int kind) => _bazaar.Traders
        .Where(trader => trader.Caps[kind].Sign > 0)
        .Select(trader => _worths[trader.Agent][kind])
        .DefaultIfEmpty()
        .Max();

    private void Run()
    {
        foreach (Trader trader in _bazaar.Traders)
        {
            for (int kind = 0; kind < _surplus.Length; kind++)
            {
                _surplus[kind] -= trader.Held[kind];
            }

            Improve(trader, lot: 1);
        }

        // Lots start small enough that a surplus is spread over those who bid alike for it.
        Integer share = Integer.Sum(Array.ConvertAll(_surplus, Integer.Abs)) / (4 * _bazaar.Traders.Length);
        for (Integer lot = (Integer)1 << Math.Max(share.Bits - 1, 0); !lot.IsZero; lot <<= -1)
        {
            foreach (Trader trader in _bazaar.Traders)
            {
                Improve(trader, lot);
            }

            _offers.Reset(lot);
            while (FindSurplus(lot) is int end)
            {
                for (Swap? next = _into[end]; next is { } swap; next = _into[swap.Gives])
                {
                    Push(swap, lot);
                    _offers.Update(swap);
                }
            }
        }

        if (_isReached.Contains(true))
        {
            throw new ArgumentException(Shortfall.Of(_bazaar, _isReached));
        }
    }

    /// <summary>Makes every swap that is open for a lot, and that the trader wants at the prices.</summary>
    private void Improve(Trader trader, Integer lot)
    {
        Integer[] worths = _worths[trader.Agent];
        Integer Net(int kind) => worths[kind] - _prices[kind];
        while (true)
        {
            int worst = -1, best = -1;
            for (int kind = 0; kind < worths.Length; kind++)
            {
                worst = trader.Spare(kind) >= lot && (worst < 0 || Net(kind) < Net(worst)) ? kind : worst;
                best = trader.Room(kind) >= lot && (best < 0 || Net(kind) > Net(best)) ? kind : best;
            }

            _work.Spend(worths.Length * 4 * _prices[^1].Cost);
            if (worst < 0 || best < 0 || Net(best) <= Net(worst))
            {
                return;
            }

            var swap = new Swap(trader, worst, best);
            Push(swap, swap.Width);
        }
    }

    /// <summary>
    /// Dijkstra's search, from the kinds that are short of a lot to the nearest with a lot in surplus. It raises prices
    /// until nobody on the path loses. Null means that there is no path.
    /// </summary>
    private int? FindSurplus(Integer lot)
    {
        for (int kind = 0; kind < _surplus.Length; kind++)
        {
            (_isReached[kind], _into[kind]) = (false, null);
            _losses[kind] = -_surplus[kind] >= lot ? default(Integer) : null;
        }

        while (Nearest(lot) is int gives)
        {
            Integer loss = _losses[gives]!.Value;
            if (_surplus[gives] >= lot)
            {
                for (int kind = 0; kind < _prices.Length; kind++)
                {
                    _prices[kind] += _isReached[kind] ? loss - _losses[kind]!.Value : 0;
                }

                return gives;
            }

            _isReached[gives] = true;
            for (int takes = 0; takes < _surplus.Length; takes++)
            {
                if (!_isReached[takes] && _offers.Best(gives, takes) is { } trader)
                {
                    var swap = new Swap(trader, gives, takes);
                    Integer further = loss + swap.Price(_prices) - swap.Price(_worths[trader.Agent]);
                    if (_losses[takes] is not { } known || further < known)
                    {
                        (_losses[takes], _into[takes]) = (further, swap);
                    }
                }
            }

            _work.Spend(_surplus.Length * 5 * _prices[gives].Cost);
        }

        return null;
    }

    /// <summary>Of equals it takes one that ends the search.</summary>
    private int? Nearest(Integer lot)
    {
        int? nearest = null;
        Integer least = 0;
        for (int kind = 0; kind < _losses.Length; kind++)
        {
            if (!_isReached[kind] && _losses[kind] is { } loss
                && (nearest is null || loss < least || (loss == least && _surplus[kind] >= lot)))
            {
                (nearest, least) = (kind, loss);
            }
        }

        return nearest;
    }

    private void Push(Swap swap, Integer copies)
    {
        swap.Push(copies);
        _surplus[swap.Gives] += copies;
        _surplus[swap.Takes] -= copies;
    }
}
