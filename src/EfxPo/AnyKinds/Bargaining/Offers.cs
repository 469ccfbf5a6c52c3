using EfxPo.Arithmetic;
using EfxPo.Work;

namespace EfxPo.AnyKinds.Bargaining;

/// <summary>For each pair of kinds, the trader who gains most by swapping a lot of one for the other.</summary>
/// <param name="bazaar">Whoever changes a trader must call <see cref="Update"/>.</param>
/// <param name="worths">By trader and kind: multiplier times value.</param>
/// <param name="work">The meter.</param>
internal sealed class Offers(Bazaar bazaar, Integer[][] worths, WorkMeter work)
{
    private const int Nobody = -1;
    private const int Unknown = -2;

    private readonly int _kinds = bazaar.Kinds;
    private readonly int[] _best = new int[bazaar.Kinds * bazaar.Kinds];
    private readonly List<int>[] _givers = [.. bazaar.Supply.Select(_ => new List<int>())];

    // The worth of each trader's copies and history.
    private readonly Integer[] _wealth = new Integer[bazaar.Traders.Length];
    private Integer _lot;

    public void Reset(Integer lot)
    {
        _lot = lot;
        Array.Fill(_best, Unknown);
        Array.ForEach(_givers, givers => givers.Clear());
        foreach (Trader trader in bazaar.Traders)
        {
            Weigh(trader);
            foreach (int kind in trader.Gives)
            {
                if (trader.Spare(kind) >= lot)
                {
                    _givers[kind].Add(trader.Agent);
                }
            }
        }
    }

    /// <summary>Null if the swap is open to nobody.</summary>
    public Trader? Best(int gives, int takes)
    {
        ref int best = ref _best[(gives * _kinds) + takes];
        if (best == Unknown)
        {
            best = Nobody;
            foreach (int agent in _givers[gives])
            {
                best = Outbids(agent, best, gives, takes) ? agent : best;
            }

            work.Spend(_givers[gives].Count * 3 * worths[0][gives].Cost);
        }

        return best == Nobody ? null : bazaar.Traders[best];
    }

    /// <summary>After a lot was pushed through this swap.</summary>
    public void Update(Swap swap)
    {
        Trader trader = swap.By;
        Weigh(trader);
        _best.AsSpan().Replace(trader.Agent, Unknown);
        if (trader.Spare(swap.Gives) < _lot)
        {
            _givers[swap.Gives].Remove(trader.Agent);
        }

        if (trader.Spare(swap.Takes) - _lot < _lot)
        {
            _givers[swap.Takes].Add(trader.Agent);
        }

        foreach (int gives in trader.Gives)
        {
            for (int takes = 0; takes < _kinds && trader.Spare(gives) >= _lot; takes++)
            {
                ref int best = ref _best[(gives * _kinds) + takes];
                best = best != Unknown && Outbids(trader.Agent, best, gives, takes) ? trader.Agent : best;
            }
        }

        work.Spend(trader.Gives.Length * _kinds * 4 * _wealth[trader.Agent].Cost);
    }

    /// <summary>
    /// Ties are the rule, since all who hold a kind bid its price. A gain goes to the poorest, and a loss to the
    /// richest, which leaves less to haggle over. After that the earlier agent is favoured.
    /// </summary>
    private bool Outbids(int agent, int rival, int gives, int takes)
    {
        if (rival == Nobody)
        {
            return bazaar.Traders[agent].Room(takes) >= _lot;
        }

        Integer gain = worths[agent][takes] - worths[agent][gives];
        int order = gain.CompareTo(worths[rival][takes] - worths[rival][gives]);
        if (order == 0)
        {
            int richer = Integer.CompareProducts(_wealth[agent], Weight(rival), _wealth[rival], Weight(agent));
            order = (richer != 0 ? richer : agent - rival) * (gain.Sign > 0 ? -1 : 1);
        }

        return order > 0 && bazaar.Traders[agent].Room(takes) >= _lot;
    }

    private Integer Weight(int agent) => agent < bazaar.Economy.Agents ? bazaar.Economy.Weight(agent) : 1;

    private void Weigh(Trader trader)
    {
        Integer wealth = 0;
        for (int kind = 1; kind < _kinds && trader.Agent < bazaar.Economy.Agents; kind++)
        {
            wealth += worths[trader.Agent][kind] * (trader.Held[kind] + bazaar.Economy.History(trader.Agent, kind - 1));
        }

        _wealth[trader.Agent] = wealth;
        work.Spend(_kinds * 3 * wealth.Cost);
    }
}
