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

    /// <summary>Working memory at the most.</summary>
    public static long Bytes(int agents, int kinds) =>
        (400L * Math.Min(agents * (kinds + 2L), 3 * MostCells)) + (200L * Math.Min(kinds, MostKinds) * Math.Min(kinds, MostKinds));

    /// <summary>A Pareto optimal allocation within every cap and minimum, and what its check proved of it.</summary>
    /// <param name="economy">With its bounds.</param>
    /// <param name="start">The exchange's answer without them.</param>
    /// <param name="work">The meter.</param>
    /// <param name="trace">Null if nobody records it.</param>
    /// <exception cref="ArgumentException">Nothing can meet the bounds.</exception>
    /// <exception cref="WorkLimitException">The economy is too large.</exception>
    public static (ulong[] Copies, Guarantee Proved) Divide(
        Economy economy, Equilibrium start, WorkMeter work, SolveTrace? trace)
    {
        if (!Serves(economy))
        {
            throw new WorkLimitException(
                $"caps or minimums bind on {economy.Agents} rows of {economy.Kinds} kinds, but they can be met only up to "
                + $"{MostKinds} kinds, and {MostCells} rows times kinds: divide it in parts",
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
        (Integer[] prices, List<Integer[]> blocks) = Bargain.Run(bazaar, start.Copies, [.. rates], work);

        trace?.Enter(Phases.Check);
        ulong[] copies = bazaar.Copies();
        var check = new BargainCheck(economy, copies, work);
        return check.IsOptimal(prices)
            ? (copies, check.Fairness(Viewpoint.OfAll(bazaar), blocks))
            : throw new UnreachableException("The bargain's answer failed its check.");
    }
}
