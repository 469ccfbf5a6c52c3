using System.Numerics;
using EfxPo.AnyKinds.Problems;

namespace EfxPo.AnyKinds.Searching;

/// <summary>
/// The piles in the order of dealing: the dearest first, and each with its keenest taker first. A <i>utility</i> is a
/// value, or minus a cost, times a multiplier of the agent's own. Immutable.
/// </summary>
/// <typeparam name="T">An integer that is wide enough for every sum.</typeparam>
internal sealed class Deck<T>
    where T : struct, IBinaryInteger<T>
{
    /// <param name="economy">The agents.</param>
    /// <param name="piles">What is dealt.</param>
    /// <param name="multipliers">
    /// Any above 0 give the same answers. Those near the agents' rates give them soonest.
    /// </param>
    public Deck(Economy economy, List<Pile> piles, BigInteger[] multipliers)
    {
        (Economy, Agents, Multipliers) = (economy, economy.Agents, Array.ConvertAll(multipliers, T.CreateChecked));
        Weights = [.. Enumerable.Range(0, Agents).Select(agent => T.CreateChecked(economy.Weight(agent)))];
        (Pile Pile, T[] Utilities)[] dealt =
            [.. piles.Select(Rank).OrderByDescending(x => T.Abs(x.Utilities[x.Pile.Takers[0]]))];
        (Piles, Utilities) = (Array.ConvertAll(dealt, x => x.Pile), Array.ConvertAll(dealt, x => x.Utilities));
        (Turns, Rest) = (new int[Piles.Length][], new T[Piles.Length + 1][]);
        (BestRest, CopiesRest) = (new T[Piles.Length + 1], new long[Piles.Length + 1]);
        Rest[^1] = new T[Agents];
        for (int pile = Piles.Length - 1; pile >= 0; pile--)
        {
            (T copies, int[] takers) = (T.CreateChecked(Piles[pile].Copies), Piles[pile].Takers);
            (Turns[pile], Rest[pile]) = (new int[Agents], new T[Agents]);
            for (int agent = 0; agent < Agents; agent++)
            {
                Rest[pile][agent] = Rest[pile + 1][agent] + (copies * Utilities[pile][agent]);
            }

            for (int turn = 0; turn < takers.Length; turn++)
            {
                Turns[pile][takers[turn]] = turn + 1;
            }

            BestRest[pile] = BestRest[pile + 1] + (copies * Utilities[pile][takers[0]]);
            CopiesRest[pile] = CopiesRest[pile + 1] + (long)Math.Min(Piles[pile].Copies, int.MaxValue);
            MostGifts += (int)Math.Min(Piles[pile].Copies, (ulong)takers.Length);
        }

        StepsPerSum = typeof(T) == typeof(long) ? 3
            : typeof(T) == typeof(Int128) ? 12
            : 100 + (BestRest[0].GetShortestBitLength() / 4);
    }

    public Economy Economy { get; }

    public int Agents { get; }

    public T[] Multipliers { get; }

    public T[] Weights { get; }

    public Pile[] Piles { get; }

    /// <summary>By pile and agent, of one copy.</summary>
    public T[][] Utilities { get; }

    /// <summary>By pile and agent: its place among the takers, from 1, or 0 if it is none.</summary>
    public int[][] Turns { get; }

    /// <summary>By pile and agent: the utility of that whole pile and all after it.</summary>
    public T[][] Rest { get; }

    /// <summary>By pile: the most that it and all after it can add to the agents' utilities together.</summary>
    public T[] BestRest { get; }

    /// <summary>By pile: the copies in it and after it, if they are few enough to matter.</summary>
    public long[] CopiesRest { get; }

    public int MostGifts { get; }

    /// <summary>The steps of work of a few operations on one agent's numbers.</summary>
    public int StepsPerSum { get; }

    private (Pile Pile, T[] Utilities) Rank(Pile pile)
    {
        var utilities = new T[Agents];
        for (int agent = 0; agent < Agents; agent++)
        {
            T worth = T.CreateChecked((BigInteger)Economy.Values[agent, pile.Kind]) * Multipliers[agent];
            utilities[agent] = Economy.AreChores ? -worth : worth;
        }

        return (pile with { Takers = [.. pile.Takers.OrderByDescending(agent => utilities[agent])] }, utilities);
    }
}
