using System.Diagnostics;
using EfxPo.AnyKinds.Problems;
using EfxPo.Arithmetic;
using EfxPo.Tracing;
using EfxPo.Work;

namespace EfxPo.AnyKinds.Bargaining;

/// <summary>The way into the bargain: it sets the terms, runs it, and checks the answer. Thread-safe.</summary>
internal static class BargainMethod
{
    /// <summary>Its time grows with about the square of the rows times the kinds.</summary>
    public const int MostCells = 20_000;

    public const int MostKinds = 100;

    public static bool Serves(Economy economy) =>
        economy.Kinds <= MostKinds && economy.Agents * economy.Kinds <= MostCells;

    /// <summary>Working memory, but for the words of very long numbers.</summary>
    public static long Bytes(int agents, int kinds)
    {
        long served = Math.Clamp(kinds, 1, MostKinds);
        return 250 * ((Math.Min(agents, MostCells / served) * (served + 6)) + (served * served));
    }

    /// <summary>A Pareto optimal allocation within every cap and minimum, and what its check proved of it.</summary>
    /// <param name="economy">With its bounds.</param>
    /// <param name="start">The exchange's answer without them.</param>
    /// <param name="work">The meter.</param>
    /// <param name="trace">Null if nobody records it.</param>
    /// <exception cref="ArgumentException">Nothing can meet the bounds.</exception>
    /// <exception cref="WorkLimitException">The economy is too large.</exception>
    public static Outcome Divide(Economy economy, Equilibrium start, WorkMeter work, SolveTrace? trace)
    {
        if (!Serves(economy))
        {
            throw new WorkLimitException(
                $"caps or minimums bind on {economy.Agents} rows of {economy.Kinds} kinds, but they can be met only "
                + $"up to {MostKinds} kinds, and {MostCells} rows times kinds: divide it in parts",
                isFixed: true);
        }

        trace?.Enter(Phases.Bargain);
        var rates = new Fraction[economy.Agents];
        for (int agent = 0; agent < rates.Length; agent++)
        {
            rates[agent] = start.Rate(economy, agent);
            work.Spend(economy.Kinds * 100 * rates[agent].Words);
        }

        var bazaar = new Bazaar(economy, start.Prices, rates);
        Deal deal = Bargain.Run(bazaar, start, rates, work);

        trace?.Enter(Phases.Check);
        var check = new BargainCheck(economy, deal.Copies, work);
        return check.IsOptimal(deal.Support.Prices)
            ? new Outcome(deal.Copies, check.Fairness(bazaar, deal.Blocks))
            : throw new UnreachableException("The bargain's answer failed its check.");
    }
}
