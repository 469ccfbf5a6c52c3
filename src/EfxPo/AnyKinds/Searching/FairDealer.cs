using System.Numerics;
using EfxPo.AnyKinds.Problems;
using EfxPo.Arithmetic;
using EfxPo.Work;

namespace EfxPo.AnyKinds.Searching;

/// <summary>Finds a Pareto optimal deal that is envy-free, or EFX, and moves the fewest copies from a start.</summary>
/// <typeparam name="T">The deck's integer.</typeparam>
internal sealed class FairDealer<T> : Dealer<T>
    where T : struct, IBinaryInteger<T>
{
    private readonly Economy _economy;
    private readonly WorkMeter _work;
    private readonly Improver<T> _improver;
    private readonly bool _dropsOne;

    // By pile and turn: what that taker has at the start, and what those after it have.
    private readonly (ulong Own, ulong Later)[][] _start;

    // By gift: the copies moved so far; and for each agent, the utility that it must end with, how it sees the bundle
    // that the gift went to, and the slightest copy in that bundle.
    private readonly ulong[] _moved;
    private readonly T[] _needs;
    private readonly T[] _seen;
    private readonly T[] _slightest;

    // By agent, the last pile that it is banned from, or −1.
    private readonly int[] _lastBan;
    private ulong _mostMoved;
    private bool _wasHeldBack;
    private ulong[]? _nearest;

    /// <param name="deck">What is dealt.</param>
    /// <param name="goal">Envy-free or EFX.</param>
    /// <param name="start">An allocation that is not so.</param>
    /// <param name="ceilings">For chores, the most that each agent may be made to bear; or null.</param>
    /// <param name="work">The meter.</param>
    /// <param name="deadline">Dealing ends when the meter passes this.</param>
    public FairDealer(
        Deck<T> deck, Guarantee goal, ulong[] start, Integer[]? ceilings, WorkMeter work, long deadline)
        : base(deck, work, deadline)
    {
        (_economy, _work, _dropsOne) = (deck.Economy, work, goal == Guarantee.Efx);
        _improver = new Improver<T>(deck, work, deadline);
        _start = Array.ConvertAll(deck.Piles, pile => Holdings(pile, start));
        int cells = Gifts.Length * deck.Agents;
        (_moved, _needs, _seen, _slightest) = (new ulong[Gifts.Length], new T[cells], new T[cells], new T[cells]);
        _lastBan = [.. Enumerable.Range(0, deck.Agents).Select(agent =>
            _economy.AreChores ? Array.FindLastIndex(deck.Piles, pile => _economy.IsBanned(agent, pile.Kind)) : -1)];

        // Whoever envies nobody has at least their weight's part of everything, unless a ban excuses someone.
        bool isProportional = !_dropsOne && Array.TrueForAll(_lastBan, pile => pile < 0);
        T allWeights = deck.Weights.Aggregate((sum, weight) => sum + weight);
        for (int agent = 0; agent < deck.Agents; agent++)
        {
            T all = deck.Rest[0][agent];
            T need = isProportional ? RoundUp(all * deck.Weights[agent], allWeights) : T.Min(all, T.Zero);
            Integer? floor = -ceilings?[agent] * BigInteger.CreateChecked(deck.Multipliers[agent]);
            _needs[agent] = floor is null ? need : T.Max(need, T.CreateSaturating((BigInteger)floor.Value));
        }
    }

    /// <summary>Null if there is none, or if the work ran out first. Near deals are tried before far ones.</summary>
    public ulong[]? FindNearest()
    {
        _wasHeldBack = true;
        for (ulong reach = 1; _nearest is null && _wasHeldBack && !IsOutOfWork; reach *= 3)
        {
            // A reach of half the copies would already see nearly every deal.
            (_mostMoved, _wasHeldBack) = (2 * reach < (ulong)Deck.CopiesRest[0] ? reach : ulong.MaxValue, false);
            Deal();
        }

        return _nearest;
    }

    protected override (ulong Least, ulong Most) Range(int dealt, int pile, int turn, ulong left)
    {
        // What the taker gets beyond its start has moved, and so has what it leaves beyond the start of the later ones.
        (ulong own, ulong later) = _start[pile][turn - 1];
        if (_moved[dealt] > _mostMoved)
        {
            return (1, 0);
        }

        ulong spare = _mostMoved - _moved[dealt];
        (ulong least, ulong most) =
            (Math.Max(1, Excess(Excess(left, later), spare)), left - Excess(Excess(left, own), spare));
        _wasHeldBack |= most < left || (least > 1 && turn < _start[pile].Length);
        return (least, most);
    }

    protected override Span<T> Needs(int dealt) => _needs.AsSpan(dealt * Deck.Agents, Deck.Agents);

    protected override bool IsPromising(int dealt)
    {
        if (dealt > 0)
        {
            ref readonly Gift gift = ref Gifts[dealt];
            _moved[dealt] = _moved[dealt - 1] + Excess(gift.Copies, _start[gift.Pile][gift.Turn - 1].Own);
            Needs(dealt - 1).CopyTo(Needs(dealt));
            Show(dealt, Needs(dealt));
        }

        return _moved[dealt] <= _mostMoved && CanMeet(dealt, surplus: T.Zero)
            && (!_economy.AreChores || CanLoadOthers(dealt));
    }

    protected override bool Finish(int dealt)
    {
        _work.Spend(200);
        if (_improver.IsOptimal(Own))
        {
            _nearest = new ulong[_economy.Agents * _economy.Kinds];
            foreach (Gift gift in Gifts.AsSpan(1, dealt))
            {
                _nearest[_economy.Cell(gift.Agent, Deck.Piles[gift.Pile].Kind)] = gift.Copies;
            }

            _mostMoved = Excess(_moved[dealt], 1);
        }

        return IsOutOfWork;
    }

    private static ulong Excess(ulong copies, ulong over) => copies - Math.Min(copies, over);

    private static T RoundUp(T dividend, T divisor) =>
        (dividend > T.Zero ? dividend + divisor - T.One : dividend) / divisor;

    private (ulong Own, ulong Later)[] Holdings(Pile pile, ulong[] start)
    {
        ulong later = pile.Copies;
        return Array.ConvertAll(
            pile.Takers, taker => start[_economy.Cell(taker, pile.Kind)] is var own ? (own, later -= own) : default);
    }

    /// <summary>
    /// Lets everyone see the bundle that a gift went to. If it is of goods, they need as much themselves.
    /// </summary>
    private void Show(int dealt, Span<T> needs)
    {
        ref readonly Gift gift = ref Gifts[dealt];
        (T[] utilities, T copies) = (Deck.Utilities[gift.Pile], T.CreateTruncating(gift.Copies));
        (int now, int before) = (dealt * needs.Length, gift.Before * needs.Length);
        for (int agent = 0; agent < needs.Length; agent++)
        {
            T seen = _seen[now + agent] = _seen[before + agent] + (copies * utilities[agent]);
            if (_dropsOne)
            {
                seen -= _slightest[now + agent] =
                    gift.Before == 0 ? utilities[agent] : T.MinMagnitude(utilities[agent], _slightest[before + agent]);
            }

            if (!_economy.AreChores)
            {
                needs[agent] = T.Max(needs[agent], Scaled(seen, gift.Agent, agent));
            }
        }

        _work.Spend(Deck.StepsPerSum * needs.Length);
    }

    /// <summary>
    /// Whether, as each holder sees it, the chores to come could bring every other bundle up to its own.
    /// </summary>
    private bool CanLoadOthers(int dealt)
    {
        (int pile, T left, int agents) = (Gifts[dealt].Pile, T.CreateTruncating(Gifts[dealt].Left), Deck.Agents);
        for (int last = dealt; last > 0; last--)
        {
            // A chore that it is banned from may yet put any bundle beyond its envy.
            int viewer = Gifts[last].Agent;
            if (Latest[viewer] != last || _lastBan[viewer] > (T.IsZero(left) ? pile : pile - 1))
            {
                continue;
            }

            T burden = _slightest[(last * agents) + viewer] - Own[viewer];
            T toCome = -Deck.Rest[pile + 1][viewer] - (left * Deck.Utilities[pile][viewer]);
            for (int rival = 0; rival < agents; rival++)
            {
                T lack = Scaled(burden, viewer, rival) + _seen[(Latest[rival] * agents) + viewer];
                _work.Spend(Deck.StepsPerSum);
                if (lack > T.Zero && !IsExcused(viewer, rival) && (toCome -= lack) < T.Zero)
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>
    /// So far, the rival has a chore that the viewer cannot do, or can do none of those that cost the viewer.
    /// </summary>
    private bool IsExcused(int viewer, int rival)
    {
        for (int gift = Latest[rival]; _lastBan[viewer] >= 0 && gift > 0; gift = Gifts[gift].Before)
        {
            if (_economy.IsBanned(viewer, Deck.Piles[Gifts[gift].Pile].Kind))
            {
                return true;
            }
        }

        for (int gift = Latest[viewer]; _lastBan[rival] >= 0 && gift > 0; gift = Gifts[gift].Before)
        {
            int pile = Gifts[gift].Pile;
            if (!T.IsZero(Deck.Utilities[pile][viewer]) && !_economy.IsBanned(rival, Deck.Piles[pile].Kind))
            {
                return false;
            }
        }

        return _lastBan[rival] >= 0;
    }

    /// <summary>An amount for one agent's weight as it is for another's, rounded up.</summary>
    private T Scaled(T amount, int from, int to) =>
        _economy.WeighEqually ? amount : RoundUp(amount * Deck.Weights[to], Deck.Weights[from]);
}
