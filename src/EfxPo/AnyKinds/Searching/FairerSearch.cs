using System.Numerics;
using EfxPo.AnyKinds.Problems;
using EfxPo.Arithmetic;
using EfxPo.Work;

namespace EfxPo.AnyKinds.Searching;

/// <summary>
/// Looks through a small problem's allocations for a Pareto optimal one with less envy than the exchange left.
/// docs/internals/search.md says how. Thread-safe.
/// </summary>
internal static class FairerSearch
{
    // With more ways to deal than this, the search would seldom find anything.
    private const ulong MostWays = 1_000_000_000_000_000_000;

    // Memory grows with the agents times the gifts, and the audit's search must reach as far.
    private const int MostCells = 3_000;
    private const int MostGifts = 200;

    /// <param name="economy">Without history, and with no bound but bans.</param>
    /// <param name="start">The exchange's answer.</param>
    /// <param name="grade">How fair that is: EFX or EF1.</param>
    /// <param name="work">The meter.</param>
    public static Outcome Run(Economy economy, Equilibrium start, Guarantee grade, WorkMeter work)
    {
        if (Pile.ListOf(economy, MostWays, out ulong ways) is not { } piles
            || (piles.Count > 1 && (long)piles.Count * economy.Agents > MostCells)
            || piles.Sum(pile => (long)Math.Min(pile.Copies, (ulong)pile.Takers.Length)) > MostGifts)
        {
            return new Outcome(start.Copies, grade);
        }

        work.Spend(1_000L * economy.Agents * piles.Count);
        BigInteger[] multipliers = Multipliers(economy, start);
        long steps = StepsFor(ways);
        return LargestSum(economy, piles, multipliers).Bits switch
        {
            < 62 => Search(new Deck<long>(economy, piles, multipliers), start, grade, work, steps),
            < 126 => Search(new Deck<Int128>(economy, piles, multipliers), start, grade, work, steps),
            _ => Search(new Deck<BigInteger>(economy, piles, multipliers), start, grade, work, steps),
        };
    }

    /// <summary>
    /// Enough to see all of a million ways. Beyond that, the less hope there is, the less time it is worth.
    /// </summary>
    private static long StepsFor(ulong ways) => ways switch
    {
        <= 1_000_000 => 4_000_000_000,
        <= 100_000_000_000 => 30_000_000,
        _ => 5_000_000,
    };

    private static Outcome Search<T>(Deck<T> deck, Equilibrium start, Guarantee grade, WorkMeter work, long steps)
        where T : struct, IBinaryInteger<T>
    {
        var restraint = new Restraint(deck.Economy, start);
        FairDealer<T> Dealer(Guarantee goal, Integer[]? ceilings) =>
            new(deck, goal, start.Copies, ceilings, work, work.Spent + steps);

        // Envy is unavoidable only if the restraint is not what keeps it.
        FairDealer<T> free = Dealer(Guarantee.EnvyFree, ceilings: null);
        ulong[]? copies = free.FindNearest();
        bool isUnavoidable = copies is null && !free.IsOutOfWork;
        if (copies is not null && !restraint.Allows(copies))
        {
            copies = Dealer(Guarantee.EnvyFree, restraint.Ceilings).FindNearest();
        }

        return copies is not null ? new Outcome(copies, Guarantee.EnvyFree)
            : grade != Guarantee.Efx && Dealer(Guarantee.Efx, restraint.Ceilings).FindNearest() is { } efx
                ? new Outcome(efx, Guarantee.Efx, isUnavoidable)
                : new Outcome(start.Copies, grade, isUnavoidable);
    }

    /// <summary>Whole numbers in about the proportions of the agents' rates.</summary>
    private static BigInteger[] Multipliers(Economy economy, Equilibrium start)
    {
        Fraction[] rates = [.. Enumerable.Range(0, economy.Agents).Select(agent => start.Rate(economy, agent))];
        Fraction unit = rates.Min() / 256UL;
        return Array.ConvertAll(rates, rate => (BigInteger)(rate / unit).Whole);
    }

    /// <summary>
    /// No number in the search is greater than everything's worth to everyone, times all the weights.
    /// </summary>
    private static Integer LargestSum(Economy economy, List<Pile> piles, BigInteger[] multipliers)
    {
        (Integer worths, Integer weights) = (1, 1);
        for (int agent = 0; agent < economy.Agents; agent++)
        {
            weights += economy.Weight(agent);
            worths += multipliers[agent] * piles.Aggregate(
                (Integer)1, (worth, pile) => worth + ((economy.Values[agent, pile.Kind] + 1) * pile.Copies));
        }

        return worths * weights;
    }
}
