using EfxPo.AnyKinds.Problems;
using EfxPo.Arithmetic;
using EfxPo.Work;

namespace EfxPo.AnyKinds.Bargaining;

/// <summary>
/// Finds what holds of the bargain's answer, from the economy's own bounds and some prices. Of the method it shares
/// only the meaning of a complaint. Prices have the empty slot first.
/// </summary>
internal sealed class BargainCheck(Economy economy, ulong[] copies, WorkMeter work)
{
    /// <summary>The multipliers with which prices support one agent's bundle.</summary>
    [Flags]
    private enum Multipliers
    {
        None = 0,
        Zero = 1,
        Positive = 2,
    }

    /// <summary>Every bound holds, and the prices prove Pareto optimality within them.</summary>
    public bool IsOptimal(Integer[] prices) => economy.Allows(copies)
        && Array.TrueForAll(Supporting(prices), range => range.HasFlag(Multipliers.Positive));

    /// <summary>EF1 if nobody complains, and balanced if every firm complaint is blocked.</summary>
    /// <param name="bazaar">Its traders hold the copies.</param>
    /// <param name="blocks">Prices, of which any that prove nothing are ignored.</param>
    public Guarantee Fairness(Bazaar bazaar, List<Integer[]> blocks)
    {
        Viewpoint[] views = Viewpoint.OfAll(bazaar, work);
        List<Multipliers[]> proofs =
            blocks.ConvertAll(Supporting).FindAll(ranges => !ranges.Contains(Multipliers.None));
        Guarantee guarantee = economy.HasHistory ? Guarantee.Balanced : Guarantee.Ef1;
        for (int claimant = 0; claimant < views.Length; claimant++)
        {
            List<Multipliers[]> own = proofs.FindAll(ranges => ranges[claimant].HasFlag(Multipliers.Positive));
            work.Spend(views.Length * (bazaar.CostOfLook + own.Count));
            for (int holder = 0; holder < views.Length; holder++)
            {
                if (views[claimant].MayComplain(views[holder]) && views[claimant].Against(views[holder]) is not null)
                {
                    guarantee = Guarantee.Balanced;
                    if (views[claimant].CouldTake(views[holder]) && !IsSpared(holder, own))
                    {
                        return Guarantee.OptimalOnly;
                    }
                }
            }
        }

        return guarantee;
    }

    private static bool IsSpared(int holder, List<Multipliers[]> proofs) =>
        proofs.Exists(ranges => ranges[holder].HasFlag(Multipliers.Zero));

    private Multipliers[] Supporting(Integer[] prices) => Clears(prices)
        ? [.. Enumerable.Range(0, economy.Agents).Select(agent => Supporting(agent, prices))]
        : new Multipliers[economy.Agents];

    /// <summary>The stock keeps only goods whose price is 0, and no good's price is lower.</summary>
    private bool Clears(Integer[] prices)
    {
        for (int kind = 0; kind < economy.Kinds; kind++)
        {
            Integer left = economy.Supply[kind], price = prices[kind + 1] - prices[0];
            for (int agent = 0; agent < economy.Agents; agent++)
            {
                left -= copies[economy.Cell(agent, kind)];
            }

            if (economy.AreChores ? !left.IsZero : left.Sign < 0 || price.Sign < 0 || !(left * price).IsZero)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Each open swap bounds the multiplier from one side: times the gain, it is at most the price.</summary>
    private Multipliers Supporting(int agent, Integer[] prices)
    {
        List<(Integer Value, Integer Price)> gives = [], takes = [];
        Integer total = 0, wanted = 0;
        for (int kind = 0; kind < economy.Kinds; kind++)
        {
            (ulong held, ulong cap) = (copies[economy.Cell(agent, kind)], economy.Cap(agent, kind));
            Integer value = economy.Values[agent, kind];
            (Integer, Integer) entry = (economy.AreChores ? -value : value, prices[kind + 1]);
            total += held;
            wanted += economy.Wants(agent, kind) ? held : 0;
            if (held > economy.Minimum(agent, kind))
            {
                gives.Add(entry);
            }

            if (economy.Wants(agent, kind) && (held < cap || cap == Problem.NoCap))
            {
                takes.Add(entry);
            }
        }

        if (total < economy.TotalCap(agent) || economy.TotalCap(agent) == Problem.NoCap)
        {
            gives.Add((0, prices[0]));
        }

        if (wanted > economy.TotalMinimum(agent))
        {
            takes.Add((0, prices[0]));
        }

        return wanted < economy.TotalMinimum(agent) ? Multipliers.None : Between(gives, takes);
    }

    private Multipliers Between(List<(Integer Value, Integer Price)> gives, List<(Integer Value, Integer Price)> takes)
    {
        var least = new Fraction(0, 1);
        Fraction? most = null;
        foreach ((Integer Value, Integer Price) given in gives)
        {
            work.Spend(takes.Count * 4 * (given.Value.Cost + given.Price.Cost));
            foreach ((Integer Value, Integer Price) taken in takes)
            {
                (Integer gain, Integer price) = (taken.Value - given.Value, taken.Price - given.Price);
                if (gain.IsZero && price.Sign < 0)
                {
                    return Multipliers.None;
                }

                least = gain.Sign < 0 ? Fraction.Max(least, new(-price, -gain)) : least;
                most = gain.Sign > 0 ? Fraction.Min(most ?? new(price, gain), new(price, gain)) : most;
            }
        }

        return most < least
            ? Multipliers.None
            : (least.Sign == 0 ? Multipliers.Zero : 0) | (most is { Sign: 0 } ? 0 : Multipliers.Positive);
    }
}
