using EfxPo.Work;

namespace EfxPo.AnyKinds.Exchanging;

/// <summary>A lot that can move one step towards a source.</summary>
/// <param name="Kind">What moves, to the agent who reached it.</param>
/// <param name="Giver">Where its holder would stand without it. Null if it is in stock.</param>
/// <param name="Source">The level of the agent at the floor from whom the path leads.</param>
internal readonly record struct Move(int Kind, Level? Giver, Level Source);

/// <summary>Agents who were reached, and whose best buys lead further.</summary>
/// <param name="Kind">One of their best buys.</param>
/// <param name="Agent">The one agent, or −1 for all the holders of the kind.</param>
internal readonly record struct Front(int Kind, int Agent);

/// <summary>
/// The breadth-first search of one step: from a source to its best buys, on to their holders, and so on, until a lot
/// can move. If none can, it has reached all that the sources can. Not thread-safe.
/// </summary>
internal sealed class Reach
{
    private readonly ExchangeTerms _terms;
    private readonly Prices _prices;
    private readonly Ledger _ledger;
    private readonly Standings _standings;
    private readonly ulong[] _stock;
    private readonly WorkMeter _work;
    private readonly Func<int, int, bool> _isUnreached;
    private readonly (int Agent, int Through)[] _reachedBy;
    private readonly List<Front> _fronts = [];

    // The last search in which each agent was a front of its own.
    private readonly long[] _lastSearch;
    private long _search;

    public Reach(ExchangeTerms terms, Prices prices, Ledger ledger, Standings standings, ulong[] stock, WorkMeter work)
    {
        (_terms, _prices, _ledger, _standings, _stock, _work) = (terms, prices, ledger, standings, stock, work);
        (Kinds, _reachedBy, _lastSearch) =
            (new KindSet(terms.Kinds), new (int, int)[terms.Kinds], new long[terms.Agents]);
        _isUnreached = IsUnreached;
    }

    /// <summary>The kinds reached.</summary>
    public KindSet Kinds { get; }

    /// <summary>Between them they have every agent reached.</summary>
    public List<Front> Fronts => _fronts;

    /// <summary>Who reached a kind, and the kind through which that agent was reached.</summary>
    public (int Agent, int Through) ReachedBy(int kind) => _reachedBy[kind];

    /// <summary>The agent of a front who is nearest to making a kind its best buy, or −1 if none wants it.</summary>
    public int Nearest(Front front, int kind) => front.Agent < 0
        ? _standings.Switchers.Nearest(front.Kind, kind)
        : _terms.Wants(front.Agent, kind) ? front.Agent : -1;

    /// <summary>Searches from one source after another. While the floor is 0 there is only the first.</summary>
    public Move? FindMove(in Level floor, ReadOnlySpan<int> open)
    {
        Kinds.Clear();
        _fronts.Clear();
        _search++;
        Move? move = SearchFrom(floor, open);
        for (int index = 0; index < open.Length && move is null && !floor.IsZero; index++)
        {
            int kind = open[index];
            if (!Kinds.Contains(kind) && _standings.Lowest.Count(kind) > 0
                && _ledger.Compare(_standings.Lowest.Top(kind), floor) == 0)
            {
                move = SearchFrom(_standings.Lowest.Top(kind), open);
            }
        }

        _work.Spend(50 + (5L * open.Length * (1 + _fronts.Count)));
        return move;
    }

    private Move? SearchFrom(in Level source, ReadOnlySpan<int> open)
    {
        int next = _fronts.Count;
        _fronts.Add(new Front(source.Kind, source.Agent));
        _lastSearch[source.Agent] = _search;
        for (; next < _fronts.Count; next++)
        {
            Front front = _fronts[next];
            foreach (int kind in open)
            {
                if (Kinds.Contains(kind) || Nearest(front, kind) is not (>= 0 and int agent)
                    || _prices.Prefers(agent, kind, front.Kind) < 0)
                {
                    continue;
                }

                _reachedBy[kind] = (agent, front.Kind);
                if (_stock[kind] >= _ledger.Lots[kind])
                {
                    return new Move(kind, null, source);
                }

                if (_standings.Givers.Find(kind, source, _isUnreached) is { } giver)
                {
                    return new Move(kind, giver, source);
                }

                Enter(kind);
            }
        }

        return null;
    }

    private void Enter(int kind)
    {
        Kinds.Add(kind);

        // Among single items one agent holds many kinds alone, and is worth searching from only once.
        if (_standings.Givers.Count(kind) != 1)
        {
            _fronts.Add(new Front(kind, -1));
        }
        else if (_standings.Givers.Top(kind).Agent is var holder && _lastSearch[holder] != _search)
        {
            _lastSearch[holder] = _search;
            _fronts.Add(new Front(kind, holder));
        }
    }

    private bool IsUnreached(int holder, int kind)
    {
        if (_ledger.KindsHeld(holder) == 1 || _lastSearch[holder] == _search)
        {
            return _lastSearch[holder] != _search;
        }

        _work.Spend(20 + Kinds.Items.Length);
        foreach (int reached in Kinds.Items)
        {
            if (_ledger.Held(holder, reached) > 0)
            {
                return false;
            }
        }

        return true;
    }
}
