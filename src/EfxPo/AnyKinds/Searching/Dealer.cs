using System.Numerics;
using EfxPo.Work;

namespace EfxPo.AnyKinds.Searching;

/// <summary>Some copies of a pile, dealt to one agent.</summary>
/// <param name="Pile">Its place in the deck.</param>
/// <param name="Turn">The agent's place among its takers, from 1. What is left goes to later ones.</param>
/// <param name="Agent">Who gets them.</param>
/// <param name="Copies">How many.</param>
/// <param name="Left">What is then left of the pile.</param>
/// <param name="Before">The number of the agent's gift before this, or 0.</param>
internal readonly record struct Gift(int Pile, int Turn, int Agent, ulong Copies, ulong Left, int Before);

/// <summary>
/// Tries the ways to deal a deck, depth first, gift by gift. It skips those that a swap of two copies would improve,
/// and a subclass says which others are worth going on with. Not thread-safe.
/// </summary>
/// <typeparam name="T">The deck's integer.</typeparam>
/// <param name="deck">What is dealt.</param>
/// <param name="work">The meter.</param>
/// <param name="deadline">Dealing ends when the meter passes this.</param>
internal abstract class Dealer<T>(Deck<T> deck, WorkMeter work, long deadline)
    where T : struct, IBinaryInteger<T>
{
    // It is quicker to try this many counts than to rule some out.
    private const ulong FewCopies = 4;

    public bool IsOutOfWork => work.Spent > deadline;

    protected Deck<T> Deck { get; } = deck;

    /// <summary>Numbered from 1. Number 0 stands for the start, when the first pile is whole.</summary>
    protected Gift[] Gifts { get; } = [new(0, 0, 0, 0, deck.Piles[0].Copies, 0), .. new Gift[deck.MostGifts]];

    /// <summary>By agent, the number of its last gift.</summary>
    protected int[] Latest { get; } = new int[deck.Agents];

    /// <summary>By agent, the utility of its gifts.</summary>
    protected T[] Own { get; } = new T[deck.Agents];

    /// <summary>How many copies a taker may get of those that are left, after so many gifts.</summary>
    protected virtual (ulong Least, ulong Most) Range(int dealt, int pile, int turn, ulong left) => (1, left);

    /// <summary>The utility that each agent must end with, as far as so many gifts show.</summary>
    protected abstract Span<T> Needs(int dealt);

    /// <summary>Whether to go on from this many gifts.</summary>
    protected abstract bool IsPromising(int dealt);

    /// <summary>Looks at a whole deal, and says whether to stop.</summary>
    protected abstract bool Finish(int dealt);

    /// <summary>Says whether it stopped early.</summary>
    protected bool Deal(int dealt = 0)
    {
        work.Spend(20 + dealt + (Deck.StepsPerSum * Deck.Agents));
        if (IsOutOfWork || !IsPromising(dealt))
        {
            return IsOutOfWork;
        }

        (int pile, int turn, ulong left) = (Gifts[dealt].Pile, Gifts[dealt].Turn, Gifts[dealt].Left);
        if (left == 0)
        {
            if (++pile == Deck.Piles.Length)
            {
                return Finish(dealt);
            }

            (turn, left) = (0, Deck.Piles[pile].Copies);
        }

        for (int[] takers = Deck.Piles[pile].Takers; turn++ < takers.Length;)
        {
            int agent = takers[turn - 1], before = Latest[agent];
            (ulong least, ulong most) = Range(dealt, pile, turn, left);
            least = turn == takers.Length ? left : least;
            if (most > least && most - least > FewCopies)
            {
                Tighten(Needs(dealt), pile, turn, left, ref least, ref most);
            }

            if (most < least || WouldSwap(dealt, pile, agent))
            {
                continue;
            }

            T own = Own[agent];
            bool stops = false;
            for (ulong copies = most; copies >= least && !stops; copies--)
            {
                Gifts[dealt + 1] = new Gift(pile, turn, agent, copies, left - copies, before);
                (Latest[agent], Own[agent]) =
                    (dealt + 1, own + (T.CreateTruncating(copies) * Deck.Utilities[pile][agent]));
                stops = Deal(dealt + 1);
            }

            (Latest[agent], Own[agent]) = (before, own);
            if (stops)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// Whether what is still to be dealt might bring every agent up to its need, and all of them further.
    /// </summary>
    protected bool CanMeet(int dealt, T surplus)
    {
        ReadOnlySpan<T> needs = Needs(dealt);
        (int pile, int turn, T left) = (Gifts[dealt].Pile, Gifts[dealt].Turn, T.CreateTruncating(Gifts[dealt].Left));
        (T[] utilities, T[] later, int[] turns) = (Deck.Utilities[pile], Deck.Rest[pile + 1], Deck.Turns[pile]);
        (T gaps, T mustAdd, long needy, bool areChores) = (surplus, T.Zero, 0, Deck.Economy.AreChores);
        for (int agent = 0; agent < needs.Length; agent++)
        {
            // The agent will add between nothing and all that it can still take.
            T gap = needs[agent] - Own[agent];
            T all = turns[agent] > turn ? later[agent] + (left * utilities[agent]) : later[agent];
            if (gap > (areChores ? T.Zero : all))
            {
                return false;
            }

            gaps += gap;
            mustAdd += T.Max(gap, areChores ? all : T.Zero);
            needy += gap > T.Zero ? 1 : 0;
        }

        T best = Deck.BestRest[pile + 1] + (T.IsZero(left) ? left : left * utilities[Deck.Piles[pile].Takers[turn]]);
        return gaps <= best && mustAdd <= best
            && (ulong)Math.Max(0, needy - Deck.CopiesRest[pile + 1]) <= Gifts[dealt].Left;
    }

    /// <summary>Keeps to the counts that let this taker and the later ones each meet its own need.</summary>
    private void Tighten(ReadOnlySpan<T> needs, int pile, int turn, ulong left, ref ulong least, ref ulong most)
    {
        (int[] takers, ulong own, ulong others) = (Deck.Piles[pile].Takers, 0, 0);
        for (int place = takers.Length - 1; place >= turn - 1; place--)
        {
            // The fewest goods that the taker can do with, or the most chores that it can bear.
            int agent = takers[place];
            (T gap, T utility) = (needs[agent] - Own[agent], Deck.Utilities[pile][agent]);
            T bound = !Deck.Economy.AreChores ? (gap - Deck.Rest[pile + 1][agent] + utility - T.One) / utility
                : T.IsZero(utility) ? T.CreateTruncating(left)
                : gap / utility;
            (others, own) = (Math.Min(left, others + own), Math.Min(left, ulong.CreateSaturating(bound)));
        }

        work.Spend(4 * Deck.StepsPerSum * takers.Length);
        (least, most) = Deck.Economy.AreChores
            ? (Math.Max(least, left - others), Math.Min(most, own))
            : (Math.Max(least, own), Math.Min(most, left - others));
    }

    /// <summary>
    /// Whether the agent and an earlier holder would both agree to swap a copy, and one of them gladly.
    /// </summary>
    private bool WouldSwap(int dealt, int pile, int agent)
    {
        (T[] utilities, int[] turns) = (Deck.Utilities[pile], Deck.Turns[pile]);
        foreach (ref readonly Gift earlier in Gifts.AsSpan(1, dealt))
        {
            (T[] others, int holder) = (Deck.Utilities[earlier.Pile], earlier.Agent);
            if (others[agent] >= utilities[agent] && utilities[holder] >= others[holder]
                && (others[agent] > utilities[agent] || utilities[holder] > others[holder])
                && turns[holder] > 0 && Deck.Turns[earlier.Pile][agent] > 0)
            {
                return true;
            }
        }

        return false;
    }
}
