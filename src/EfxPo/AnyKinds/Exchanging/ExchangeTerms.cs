using EfxPo.AnyKinds.Problems;
using EfxPo.Arithmetic;

namespace EfxPo.AnyKinds.Exchanging;

/// <summary>What one run of the exchange divides, and who wants it. Immutable.</summary>
internal sealed record ExchangeTerms
{
    private readonly double[] _values;

    /// <param name="economy">The agents. Of its bounds only bans count, and under one each a total cap of 0.</param>
    /// <param name="supply">It has no copies of a chore that is free to someone.</param>
    /// <param name="oneEach">Whether an agent who holds a copy has no room for another.</param>
    public ExchangeTerms(Economy economy, ReadOnlySpan<ulong> supply, bool oneEach = false)
    {
        (Economy, Agents, Kinds, OneEach) = (economy, economy.Agents, economy.Kinds, oneEach);
        Direction = economy.AreChores ? -1 : 1;
        Supply = new ulong[Kinds];
        _values = new double[Agents * Kinds];
        for (int agent = 0; agent < Agents; agent++)
        {
            for (int kind = 0; kind < Kinds && !(oneEach && economy.TotalCap(agent) == 0); kind++)
            {
                if (supply[kind] > 0 && economy.Wants(agent, kind))
                {
                    _values[(agent * Kinds) + kind] = Estimate.OfPositive(economy.Values.Approximate(agent, kind));
                    Supply[kind] = supply[kind];
                }
            }
        }
    }

    public Economy Economy { get; }

    public int Agents { get; }

    public int Kinds { get; }

    /// <summary>A kind that nobody wants has none, and takes no part.</summary>
    public ulong[] Supply { get; }

    public bool OneEach { get; }

    /// <summary>The way in which a price moves to put agents off: 1 for goods, and −1 for chores.</summary>
    public int Direction { get; }

    /// <summary>What each agent's history is worth to it. Null is none at all.</summary>
    public Integer[]? HeadStarts { get; init; }

    /// <summary>For chores with head starts: the square of each agent's anchor.</summary>
    public Fraction[]? SquaredAnchors { get; init; }

    /// <summary>Whether agents' levels rise as the prices of their best buys move to put them off.</summary>
    public bool LevelsRise => Direction > 0 || SquaredAnchors is not null;

    public bool Wants(int agent, int kind) => Value(agent, kind) != 0;

    /// <summary>An <see cref="Estimate"/>. It is 0 for a kind that the agent does not want.</summary>
    public double Value(int agent, int kind) => _values[(agent * Kinds) + kind];

    /// <summary>Above 0 if the first agent has the stronger taste for one kind, as against a base kind.</summary>
    public int CompareTastes(int first, int second, int kind, int baseKind)
    {
        int order = Estimate.Compare(
            Value(first, kind) * Value(second, baseKind), Value(second, kind) * Value(first, baseKind));
        return Direction * (order != 0 ? order : CompareExactly(first, second, kind, baseKind));
    }

    private int CompareExactly(int first, int second, int kind, int baseKind)
    {
        ValueTable values = Economy.Values;
        return Integer.CompareProducts(
            values[first, kind], values[second, baseKind], values[second, kind], values[first, baseKind]);
    }
}
