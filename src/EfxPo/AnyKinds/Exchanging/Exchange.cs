using System.Numerics;
using EfxPo.Arithmetic;
using EfxPo.Work;

namespace EfxPo.AnyKinds.Exchanging;

/// <summary>
/// Moves lots towards whoever stands lowest, and changes prices when none can move, until everyone holds only best buys
/// and nobody stands more than one copy above the floor. docs/internals/exchange.md has the terms, the sources and what
/// is proved. Not thread-safe.
/// </summary>
internal sealed class Exchange
{
    private readonly ExchangeTerms _terms;
    private readonly Prices _prices;
    private readonly Ledger _ledger;
    private readonly Standings _standings;
    private readonly Reach _reach;
    private readonly ClosedGroups _groups;
    private readonly ulong[] _stock;
    private readonly WorkMeter _work;
    private readonly Func<int, int, bool> _isDearest;

    private Exchange(ExchangeTerms terms, Prices prices, WorkMeter work)
    {
        (_terms, _prices, _stock, _work) = (terms, prices, [.. terms.Supply], work);
        _ledger = new Ledger(terms, prices, work);
        _standings = new Standings(terms, prices, _ledger, work);
        _reach = new Reach(terms, prices, _ledger, _standings, _stock, work);
        _groups = new ClosedGroups(terms, prices, _ledger, work);
        _isDearest = _ledger.IsDearest;
    }

    /// <summary>Gives the copies, agent by agent, and leaves the prices at those that prove them.</summary>
    /// <param name="terms">What to divide.</param>
    /// <param name="prices">Where to start.</param>
    /// <param name="work">Bounds the steps, since their end is not proved.</param>
    /// <param name="firstStage">In stage s, each kind comes in fewer than 2^s lots.</param>
    public static ulong[] Run(ExchangeTerms terms, Prices prices, WorkMeter work, int firstStage = 1)
    {
        var exchange = new Exchange(terms, prices, work);
        int lastStage = Bits(terms.Supply.Max());
        for (int stage = terms.OneEach ? lastStage : Math.Min(firstStage, lastStage); stage <= lastStage; stage++)
        {
            for (int kind = 0; kind < terms.Kinds; kind++)
            {
                exchange._standings.SetLot(kind, 1UL << Math.Max(0, Bits(terms.Supply[kind]) - stage));
            }

            exchange.RunStage();
        }

        return exchange._ledger.Copies;
    }

    private static int Bits(ulong number) => 64 - BitOperations.LeadingZeroCount(number);

    private void RunStage()
    {
        while (_standings.Floor(_groups.Open) is { } floor)
        {
            if (_reach.FindMove(floor, _groups.Open) is { } move)
            {
                Make(move);
            }
            else if (IsSettled(floor))
            {
                break;
            }
            else if (FirstEvent(floor) is { } factor)
            {
                _prices.Scale(_reach.Kinds, factor);
            }
            else
            {
                _groups.SetAside(_reach.Kinds);
            }
        }

        if (_groups.Any)
        {
            _groups.BringBack();
            _standings.Requeue();
        }
    }

    private void Make(in Move move)
    {
        ulong copies = _ledger.Lots[move.Kind];
        if (move.Giver is { } giver)
        {
            copies *= LotsToLevel(giver, move.Source);
            _standings.Take(giver.Agent, move.Kind, copies);
        }
        else
        {
            _stock[move.Kind] -= copies;
        }

        // Under "one each", whoever is full passes the copy that it had back along the path.
        int kind = move.Kind;
        for (; _reach.ReachedBy(kind) is var (taker, had) && !_ledger.HasRoom(taker); kind = had)
        {
            _standings.Take(taker, had, copies);
            _standings.Give(taker, kind, copies);
        }

        _standings.Give(_reach.ReachedBy(kind).Agent, kind, copies);
    }

    /// <summary>
    /// How many lots would bring the giver level with the source: at least one, and no more than it has.
    /// </summary>
    private ulong LotsToLevel(in Level giver, in Level source)
    {
        ulong lot = _ledger.Lots[giver.Kind], held = _ledger.Held(giver.Agent, giver.Kind) / lot;
        if (held == 1)
        {
            return 1;
        }

        // What a lot costs lowers the giver by that times its lift, and raises the source by that times the source's.
        Level level = _ledger.LevelOf(giver.Agent, giver.Kind);
        double closing = _prices.Near(giver.Kind) * lot * (_ledger.NearLift(giver) + _ledger.NearLift(source));
        double gap = _ledger.Near(level) - _ledger.Near(source), doubt = _ledger.Near(level) * (Estimate.Margin - 1);
        double most = Math.Max(1, Math.Floor((gap + doubt) / closing));
        if (most == Math.Max(1, Math.Floor((gap - doubt) / closing)) && double.IsFinite(most))
        {
            return Math.Min(ulong.CreateSaturating(most), held);
        }

        Fraction exact = (_ledger.Exact(level) - _ledger.Exact(source))
            / ((_ledger.Lift(giver) + _ledger.Lift(source)) * (_prices[giver.Kind] * lot));
        return (ulong)Integer.Min(Integer.Max(exact.Whole, 1), held);
    }

    /// <summary>The stock has no whole lot, and nobody would stand above the floor without their dearest lot.</summary>
    private bool IsSettled(in Level floor)
    {
        foreach (int kind in _groups.Open)
        {
            // The search has just shown it of the kinds that it reached.
            if (!_reach.Kinds.Contains(kind)
                && (_stock[kind] >= _ledger.Lots[kind] || _standings.Givers.Find(kind, floor, _isDearest) is not null))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// The factor on the prices reached at which the search would first reach further, if it ever would.
    /// </summary>
    private Fraction? FirstEvent(in Level floor)
    {
        var events = new Factors(_terms, _prices, _ledger, _terms.Direction);
        _work.Spend(10L * _reach.Fronts.Count * (_groups.Open.Length - _reach.Kinds.Items.Length));
        foreach (int kind in _groups.Open)
        {
            if (_reach.Kinds.Contains(kind))
            {
                continue;
            }

            foreach (Front front in _reach.Fronts)
            {
                if (_reach.Nearest(front, kind) is >= 0 and int agent)
                {
                    events.OfferSwitch(agent, front.Kind, kind);
                }
            }

            if (_terms.LevelsRise && !floor.IsZero && _standings.Lowest.Count(kind) > 0)
            {
                events.OfferMeeting(floor, _standings.Lowest.Top(kind));
            }
        }

        return events.Extreme;
    }
}
