using System.Numerics;
using EfxPo.Work;

namespace EfxPo.AnyKinds.Exchanging;

/// <summary>
/// Keeps the agents filed by kind as copies move, so that a step of the exchange looks at kinds and never at all the
/// agents. Not thread-safe.
/// </summary>
internal sealed class Standings
{
    private readonly ExchangeTerms _terms;
    private readonly Prices _prices;
    private readonly Ledger _ledger;
    private readonly WorkMeter _work;
    private readonly long _stepsToFile;

    // The agents in the order in which they are served while the floor is 0, and how many of them have had their turn.
    private readonly int[] _queue;
    private int _served;

    public Standings(ExchangeTerms terms, Prices prices, Ledger ledger, WorkMeter work)
    {
        (_terms, _prices, _ledger, _work) = (terms, prices, ledger, work);
        _stepsToFile = 20 * BitOperations.Log2((uint)terms.Agents);
        Lowest = new Ladder(terms, ledger, highestFirst: false);
        Givers = new Ladder(terms, ledger, highestFirst: true);
        Switchers = new Switchers(terms);
        _queue = terms.Economy.HeaviestFirst();
        for (int agent = 0; agent < terms.HeadStarts?.Length; agent++)
        {
            File(agent);
        }
    }

    /// <summary>
    /// The agents with room who stand above 0: under one kind that they hold, or if they hold nothing, under each that
    /// they want.
    /// </summary>
    public Ladder Lowest { get; }

    /// <summary>The holders of each kind, by where they would stand without one lot of it.</summary>
    public Ladder Givers { get; }

    public Switchers Switchers { get; }

    /// <summary>The level of the first source, by a best buy among the open kinds. Null if nobody has room.</summary>
    public Level? Floor(ReadOnlySpan<int> open)
    {
        for (; _served < _queue.Length; _served++)
        {
            int agent = _queue[_served];
            if (_ledger.StandsAtZero(agent) && _prices.BestBuy(agent, open) is >= 0 and int kind)
            {
                return new Level(agent, kind, lessOneLot: false, 0, 1);
            }
        }

        Level? floor = null;
        foreach (int kind in open)
        {
            if (Lowest.Count(kind) > 0 && (floor is not { } known || IsBelow(Lowest.Top(kind), known)))
            {
                floor = Lowest.Top(kind);
            }
        }

        return floor;
    }

    /// <summary>Gives another turn to those who were passed over because they wanted no open kind.</summary>
    public void Requeue() => _served = 0;

    public void SetLot(int kind, ulong lot)
    {
        if (_ledger.Lots[kind] != lot)
        {
            _ledger.Lots[kind] = lot;
            Givers.Refresh(kind);
            _work.Spend(30L * Givers.Count(kind));
        }
    }

    public void Give(int agent, int kind, ulong copies)
    {
        ulong held = _ledger.Held(agent, kind);
        _ledger.Set(agent, kind, held + copies);
        if (held == 0)
        {
            Switchers.Add(agent, kind);
        }

        File(agent);
    }

    public void Take(int agent, int kind, ulong copies)
    {
        ulong left = _ledger.Held(agent, kind) - copies;
        _ledger.Set(agent, kind, left);
        if (left == 0)
        {
            Switchers.Remove(agent, kind);
            Givers.Remove(agent, kind);
        }

        File(agent);
    }

    private bool IsBelow(in Level x, in Level y) =>
        _ledger.Compare(x, y) is not 0 and int order ? order < 0 : x.Agent < y.Agent;

    private void File(int agent)
    {
        bool holdsNothing = _ledger.KindsHeld(agent) == 0;
        bool isUnfiled = _ledger.HasRoom(agent) && !_ledger.StandsAtZero(agent);
        for (int kind = 0; kind < _terms.Kinds; kind++)
        {
            bool holds = _ledger.Held(agent, kind) > 0;
            if (holds)
            {
                Givers.Set(_ledger.LevelOf(agent, kind, lessOneLot: true));
            }

            if (isUnfiled && (holds || (holdsNothing && _terms.Wants(agent, kind))))
            {
                Lowest.Set(_ledger.LevelOf(agent, kind));
                isUnfiled = holdsNothing;
            }
            else
            {
                Lowest.Remove(agent, kind);
            }
        }

        _work.Spend((10L * _terms.Kinds) + (_stepsToFile * (holdsNothing ? _terms.Kinds : _ledger.KindsHeld(agent))));
    }
}
