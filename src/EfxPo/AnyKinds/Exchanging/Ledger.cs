using EfxPo.AnyKinds.Problems;
using EfxPo.Arithmetic;
using EfxPo.Work;

namespace EfxPo.AnyKinds.Exchanging;

/// <summary>Who holds what, and the level at which that puts them. Not thread-safe.</summary>
internal sealed class Ledger(ExchangeTerms terms, Prices prices, WorkMeter work)
{
    private readonly Economy _economy = terms.Economy;
    private readonly Integer[] _totals = terms.HeadStarts is { } worths
        ? Array.ConvertAll(worths, worth => (Integer)worth)
        : new Integer[terms.Agents];

    private readonly int[] _kindsHeld = new int[terms.Agents];

    /// <summary>Agent by agent.</summary>
    public ulong[] Copies { get; } = new ulong[terms.Agents * terms.Kinds];

    /// <summary>How many copies of each kind make a lot.</summary>
    public ulong[] Lots { get; } = Array.ConvertAll(terms.Supply, _ => 1UL);

    public ulong Held(int agent, int kind) => Copies[(agent * terms.Kinds) + kind];

    public int KindsHeld(int agent) => _kindsHeld[agent];

    public bool HasRoom(int agent) => !terms.OneEach || _kindsHeld[agent] == 0;

    public bool StandsAtZero(int agent) => _totals[agent].IsZero;

    public void Set(int agent, int kind, ulong copies)
    {
        ref ulong held = ref Copies[(agent * terms.Kinds) + kind];
        _kindsHeld[agent] += (copies > 0 ? 1 : 0) - (held > 0 ? 1 : 0);
        _totals[agent] += _economy.Values[agent, kind] * ((Integer)copies - held);
        held = copies;
    }

    /// <summary>Whether no lot that the agent holds is dearer than one of this kind.</summary>
    public bool IsDearest(int agent, int kind)
    {
        for (int other = 0; other < terms.Kinds && _kindsHeld[agent] > 1; other++)
        {
            if (other != kind && Held(agent, other) > 0 && CompareLots(agent, other, kind) > 0)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>It is the agent's true level if the kind is one of its best buys.</summary>
    public Level LevelOf(int agent, int kind, bool lessOneLot = false)
    {
        ulong held = Held(agent, kind);
        if (held > 0 && _kindsHeld[agent] == 1 && terms.HeadStarts is null)
        {
            return new(agent, kind, lessOneLot, lessOneLot ? held - Lots[kind] : held, _economy.Weight(agent));
        }

        (Integer above, Integer below) = Work(agent, kind, lessOneLot);
        return above <= long.MaxValue && below <= long.MaxValue
            ? new(agent, kind, lessOneLot, (ulong)above, (ulong)below)
            : new(agent, kind, lessOneLot, Estimate.Of(new Fraction(above, below)));
    }

    /// <summary>Orders two levels at today's prices.</summary>
    public int Compare(in Level x, in Level y)
    {
        if (x.Kind == y.Kind && x.IsShort && y.IsShort)
        {
            return Math.BigMul(x.Numerator, y.Denominator).CompareTo(Math.BigMul(y.Numerator, x.Denominator));
        }

        int order = Estimate.Compare(Near(x), Near(y));
        return order != 0 ? order
            : x.IsZero || y.IsZero ? y.IsZero.CompareTo(x.IsZero)
            : Exact(x).CompareTo(Exact(y));
    }

    /// <summary>An <see cref="Estimate"/> at today's prices.</summary>
    public double Near(in Level level) =>
        terms.SquaredAnchors is null ? level.Near * prices.Near(level.Kind) : level.Near / prices.Near(level.Kind);

    /// <summary>The number itself at today's prices.</summary>
    public Fraction Exact(in Level level)
    {
        work.Spend(prices.ExactCost);
        (Integer above, Integer below) = level.IsShort
            ? (level.Numerator, level.Denominator)
            : Work(level.Agent, level.Kind, level.LessOneLot);
        return terms.SquaredAnchors is null
            ? new(above * prices[level.Kind], below)
            : new(above, below * prices[level.Kind]);
    }

    /// <summary>How far the agent's level rises for each unit of price that it takes on.</summary>
    public Fraction Lift(in Level level)
    {
        var lift = new Fraction(1, _economy.Weight(level.Agent));
        return terms.SquaredAnchors?[level.Agent] is { } anchor && prices.Offer(level.Agent, level.Kind) is var rate
            ? lift * anchor / (rate * rate)
            : lift;
    }

    /// <summary>Its estimate, of which there is none under an anchor.</summary>
    public double NearLift(in Level level) =>
        terms.SquaredAnchors is null ? 1.0 / _economy.Weight(level.Agent) : double.NaN;

    private int CompareLots(int agent, int kind, int other) =>
        Estimate.Compare(terms.Value(agent, kind) * Lots[kind], terms.Value(agent, other) * Lots[other])
            is not 0 and int order
            ? order
            : Integer.CompareProducts(
                _economy.Values[agent, kind], Lots[kind], _economy.Values[agent, other], Lots[other]);

    /// <summary>Rate · total / weight, or with an anchor a² / rate · total / weight, at a price of 1.</summary>
    private (Integer Above, Integer Below) Work(int agent, int kind, bool lessOneLot)
    {
        (Integer value, Integer weight) = (_economy.Values[agent, kind], _economy.Weight(agent));
        Integer total = lessOneLot ? _totals[agent] - (value * Lots[kind]) : _totals[agent];
        (Integer above, Integer below) = terms.SquaredAnchors?[agent] is { } anchor
            ? (total * value * anchor.Numerator, weight * anchor.Denominator)
            : (total, value * weight);
        work.Spend(20 + (2 * (above.Cost + below.Cost)));
        return (above, below);
    }
}
