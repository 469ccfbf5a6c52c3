using System.Diagnostics;
using EfxPo.AnyKinds.LinearPrograms;
using EfxPo.Arithmetic;
using EfxPo.Work;

namespace EfxPo.AnyKinds.Bargaining;

/// <summary>
/// The linear program of a complaint by i against j. With o the present multipliers, and λ and p the new multipliers and
/// prices:
/// <code>
/// minimise s, where  λ_i ≥ 1;  λ_j = s·o_j;  λ_a ≥ s·o_a for the others;  and nobody wants an open swap.
/// </code>
/// If s is 0 the complaint is blocked. Otherwise the dual is a trade in which i gains and only j loses. The simplex sees
/// only s and p: a trader's <see cref="Stance"/> finds its λ, or else a row without it. Not thread-safe.
/// </summary>
internal sealed class TradeProgram(Bazaar bazaar, WorkMeter work)
{
    private const int Nobody = -1;

    // Whoever objected last comes first, since they are the likeliest to object again.
    private readonly Trader[] _order = [.. bazaar.Traders];
    private readonly Swap?[] _downward = new Swap?[bazaar.Traders.Length];
    private readonly Integer[] _row = new Integer[bazaar.Kinds + 1];

    /// <summary>Null if no multipliers support the allocation.</summary>
    /// <param name="multipliers">Above 0. The result's are no lower, and as near as the allocation allows.</param>
    public Support? FindSupport(Quotient[] multipliers)
    {
        int shift = Support.Bits - multipliers.Min(multiplier => multiplier.Bits);
        Integer[] floors = Array.ConvertAll(multipliers, each => (each.Above << shift) / each.Below);
        var simplex = new DualSimplex<Stance>(_row.Length, work);
        simplex.Impose([1], 1, default);
        return Solve(simplex, floors, Nobody, Nobody) ? Adopt(simplex, floors, Nobody) : null;
    }

    /// <summary>A trade and the support that it keeps, or else prices at which the complaint is blocked.</summary>
    public (Trade? Trade, Support Support) Answer(Complaint complaint, Support present)
    {
        // Rounding the holder's multiplier up, and the others down, keeps the present prices feasible.
        Integer[] floors = [.. present.Multipliers];
        floors[complaint.Holder] += 1;

        var simplex = new DualSimplex<Stance>(_row.Length, work);
        if (!Solve(simplex, floors, complaint.Claimant, complaint.Holder))
        {
            throw new UnreachableException("The bargain lost the support of its allocation.");
        }

        return simplex.Point[0].IsZero
            ? (null, new Support(simplex.Point[1..].ToArray(), []))
            : (TradeOf(simplex), Adopt(simplex, floors, complaint.Claimant));
    }

    /// <summary>
    /// The swaps behind a stance's row, and how many of each. A pair leaves the trader's utility as it is, so that its
    /// multiplier cancels.
    /// </summary>
    private static (Swap Swap, Integer Copies)[] Swaps(Stance stance)
    {
        Swap wanted = stance.Wanted!.Value;
        if (stance.Downward is not { } downward || wanted.Gain.IsZero)
        {
            return [(wanted, 1)];
        }

        var common = Integer.Gcd(wanted.Gain, downward.Gain);
        return [(wanted, -downward.Gain / common), (downward, wanted.Gain / common)];
    }

    private bool Solve(DualSimplex<Stance> simplex, Integer[] floors, int claimant, int holder)
    {
        for (int place = 0; place < _order.Length; place++)
        {
            Trader trader = _order[place];
            Integer floor = trader.Agent < floors.Length ? floors[trader.Agent] : 0;
            Integer least = trader.Agent == claimant ? simplex.Denominator : simplex.Point[0] * floor;
            var stance = Stance.Of(trader, simplex.Point[1..], least, mayRaise: trader.Agent != holder);
            work.Spend(_row.Length * 5 * (least.Cost + trader.Top.Cost));
            _downward[trader.Agent] = stance.Downward;
            if (stance.Wanted is null)
            {
                continue;
            }

            Integer gain = 0;
            Array.Clear(_row);
            foreach ((Swap swap, Integer copies) in Swaps(stance))
            {
                _row[1 + swap.Takes] += copies;
                _row[1 + swap.Gives] -= copies;
                gain += swap.Gain * copies;
            }

            _row[0] = trader.Agent == claimant ? 0 : -gain * floor;
            if (!simplex.Impose(_row, trader.Agent == claimant ? gain : 0, stance))
            {
                return false;
            }

            Array.Copy(_order, 0, _order, 1, place);
            (_order[0], place) = (trader, -1);
        }

        return true;
    }

    /// <summary>The multipliers that the last pass found, in units of s.</summary>
    private Support Adopt(DualSimplex<Stance> simplex, Integer[] floors, int claimant)
    {
        (Integer s, Integer[] prices) = (simplex.Point[0], simplex.Point[1..].ToArray());
        int bits = int.MaxValue;
        for (int agent = 0; agent < floors.Length; agent++)
        {
            floors[agent] = _downward[agent] is { } swap ? swap.Price(prices) / (swap.Gain * s)
                : agent == claimant ? simplex.Denominator / s
                : floors[agent];
            bits = Math.Min(bits, floors[agent].Bits);
        }

        for (int agent = 0; agent < floors.Length && bits > Support.Bits; agent++)
        {
            floors[agent] <<= Support.Bits - bits;
        }

        work.Spend(floors.Length * 4 * simplex.Denominator.Cost);
        return new Support(prices, floors);
    }

    private Trade TradeOf(DualSimplex<Stance> simplex)
    {
        var trade = new Trade(work);
        foreach ((Stance stance, Integer weight) in simplex.Duals())
        {
            foreach ((Swap swap, Integer copies) in Swaps(stance))
            {
                trade.Add(swap, copies * weight);
            }
        }

        return trade;
    }
}
