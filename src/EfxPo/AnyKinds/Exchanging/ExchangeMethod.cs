using EfxPo.AnyKinds.Problems;
using EfxPo.Arithmetic;
using EfxPo.Tracing;
using EfxPo.Work;

namespace EfxPo.AnyKinds.Exchanging;

/// <summary>The way into the exchange: it sets the terms, runs it, and checks the answer. Thread-safe.</summary>
internal static class ExchangeMethod
{
    /// <summary>Memory grows with the square of the kinds.</summary>
    public const int MostKinds = 10_000;

    /// <summary>Working memory at the most.</summary>
    public static long Bytes(int agents, int kinds) =>
        4096 + (120L * agents * kinds) + (200L * agents) + (500L * kinds) + Switchers.Bytes(agents, kinds);

    /// <summary>Heeds weights, bans and history, and no other bound. Without history the answer is EF1.</summary>
    /// <exception cref="ArgumentException">Everyone is banned from some chore.</exception>
    public static Equilibrium Divide(Economy economy, WorkMeter work, SolveTrace? trace)
    {
        if (economy.Kinds > MostKinds)
        {
            throw new WorkLimitException(
                $"supply has {economy.Kinds} kinds, but the most is {MostKinds}", isFixed: true);
        }

        bool[] isFree = FindFreeChores(economy);
        ulong[] supply = economy.Supply.ToArray();
        for (int kind = 0; kind < supply.Length; kind++)
        {
            supply[kind] = isFree[kind] ? 0 : supply[kind];
        }

        var terms = new ExchangeTerms(economy, supply);
        Integer[]? headStarts = HeadStarts(economy);
        Anchor? anchor = null;
        if (economy.AreChores && headStarts is not null)
        {
            trace?.Enter(Phases.Anchor);
            anchor = Anchor.Find(terms, isFree, work);
        }

        terms = terms with { HeadStarts = headStarts, SquaredAnchors = anchor?.SquaredRates };
        Prices prices = anchor is null ? OpeningPrices.Of(terms, work) : new Prices(terms, work, anchor.Prices);
        ulong[] copies = RunAndCheck(terms, prices, work, trace);
        for (int kind = 0; kind < supply.Length; kind++)
        {
            if (isFree[kind] && economy.Supply[kind] > 0)
            {
                ShareFreeChore(economy, kind, copies, work);
            }
        }

        return new Equilibrium(copies, Array.ConvertAll(prices.ToArray(), price => (Fraction)price));
    }

    /// <summary>Whether the kinds are goods, there are no minimums, and nobody may have more than one.</summary>
    public static bool IsOneEach(Economy economy) => !economy.AreChores && !economy.HasMinimums
        && Enumerable.Range(0, economy.Agents).All(agent => economy.TotalCap(agent) <= 1
            || Enumerable.Range(0, economy.Kinds)
                .Where(kind => economy.Wants(agent, kind))
                .Sum(kind => (long)Math.Min(2, Math.Min(economy.Cap(agent, kind), economy.Supply[kind]))) <= 1);

    /// <summary>
    /// Gives a copy to as many agents as can have one: without history, the heaviest and then the first.
    /// </summary>
    public static ulong[] GiveOneEach(Economy economy, WorkMeter work, SolveTrace? trace)
    {
        var terms = new ExchangeTerms(economy, economy.Supply, oneEach: true) { HeadStarts = HeadStarts(economy) };
        return RunAndCheck(terms, new Prices(terms, work), work, trace);
    }

    private static ulong[] RunAndCheck(ExchangeTerms terms, Prices prices, WorkMeter work, SolveTrace? trace)
    {
        trace?.Enter(Phases.Exchange);
        ulong[] copies = Exchange.Run(terms, prices, work);
        trace?.Enter(Phases.Check);
        ExchangeCheck.Require(terms, prices, copies, work);
        return copies;
    }

    private static bool[] FindFreeChores(Economy economy)
    {
        bool[] isFree = new bool[economy.Kinds];
        for (int kind = 0; kind < economy.Kinds && economy.AreChores; kind++)
        {
            bool isWanted = false;
            for (int agent = 0; agent < economy.Agents; agent++)
            {
                isWanted |= economy.Wants(agent, kind);
                isFree[kind] |= IsFreeTo(economy, agent, kind);
            }

            if (!isWanted && economy.Supply[kind] > 0)
            {
                throw new ArgumentException(
                    $"{economy.Supply[kind]} of kind {kind} must be covered, but everyone is banned from it");
            }
        }

        return isFree;
    }

    private static bool IsFreeTo(Economy economy, int agent, int kind) =>
        economy.Values.IsZero(agent, kind) && !economy.IsBanned(agent, kind);

    /// <summary>
    /// Evenly by weight, counting its history: as if it were the only good, to those who find it free.
    /// </summary>
    private static void ShareFreeChore(Economy economy, int kind, ulong[] copies, WorkMeter work)
    {
        int[] takers = [.. Enumerable.Range(0, economy.Agents).Where(agent => IsFreeTo(economy, agent, kind))];
        var alone = new Economy(new Problem([economy.Supply[kind]], Array.ConvertAll(takers, _ => 1UL))
        {
            Weights = Array.ConvertAll(takers, economy.Weight),
            History = Array.ConvertAll(takers, agent => economy.History(agent, kind)),
        });
        ulong[] shares = Divide(alone, work, trace: null).Copies;
        for (int taker = 0; taker < takers.Length; taker++)
        {
            copies[economy.Cell(takers[taker], kind)] = shares[taker];
        }
    }

    /// <summary>
    /// What each agent's history is worth to it, but for kinds that it is now banned from. Null is none.
    /// </summary>
    private static Integer[]? HeadStarts(Economy economy)
    {
        if (!economy.HasHistory)
        {
            return null;
        }

        var worths = new Integer[economy.Agents];
        for (int agent = 0; agent < economy.Agents; agent++)
        {
            for (int kind = 0; kind < economy.Kinds; kind++)
            {
                worths[agent] += economy.IsBanned(agent, kind)
                    ? 0
                    : economy.Values[agent, kind] * economy.History(agent, kind);
            }
        }

        return Array.TrueForAll(worths, worth => worth.IsZero) ? null : worths;
    }
}
