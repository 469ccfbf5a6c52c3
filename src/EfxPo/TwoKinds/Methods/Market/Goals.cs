using System.Numerics;

namespace EfxPo.TwoKinds.Methods.Market;

/// <summary>Where the steps up to some level stand against a goal. It is always exact.</summary>
internal enum Reach
{
    Short,

    /// <summary>They answer the question, and the search stops here.</summary>
    Enough,

    TooFar,
}

/// <summary>What a <see cref="LevelSearch{T}"/> looks for. The doubles only help it to guess the next level.</summary>
internal interface IGoal
{
    /// <summary>About what it costs to reach.</summary>
    double Cost { get; }

    /// <summary>Judges what the steps up to a level come to, and says by about what cost they pass the goal.</summary>
    (Reach Reach, double Excess) Judge(in Level level, Copies held);
}

/// <summary>
/// A probe's goal: to spend what the supply costs. Neither the dear copies held nor the copies in all ever fall, and
/// the cost rises with both. So the question is which of the two passes the supply first, and any level at which one
/// has and the other has not is enough.
/// </summary>
internal readonly struct SpendSupply : IGoal
{
    private readonly Bundle _supply;
    private readonly bool _secondIsDear;
    private readonly double _perCopy;

    public SpendSupply(Bundle supply, Price price)
    {
        (_supply, _secondIsDear, Cost) = (supply, price.SecondIsDear, price.CostOf(supply));
        double copies = (double)supply.First + supply.Second + (_secondIsDear ? supply.Second : supply.First);
        _perCopy = Math.Max(Cost, price.Value) / Math.Max(copies, 1);
    }

    public double Cost { get; }

    /// <summary>The copies of each kind that are not yet held, below zero where too many are.</summary>
    public (Int128 Cheap, Int128 Dear) NeedAfter(Copies held)
    {
        (Int128 first, Int128 second) = _supply - held;
        return _secondIsDear ? (first, second) : (second, first);
    }

    public (Reach Reach, double Excess) Judge(in Level level, Copies held)
    {
        // Each need can be near −2^127, so the need in all is compared with zero without being added up.
        (Int128 cheap, Int128 dear) = NeedAfter(held);
        int dearSign = Int128.Sign(dear), allSign = cheap.CompareTo(-dear);
        if (dearSign + allSign == 0)
        {
            return (Reach.Enough, 0);
        }

        double inAll = cheap < 0 && dear < 0
            ? Copies.Approximate(cheap) + Copies.Approximate(dear)
            : Copies.Approximate(cheap + dear);
        return (dearSign + allSign > 0 ? Reach.Short : Reach.TooFar, -(Copies.Approximate(dear) + inAll) * _perCopy);
    }
}

/// <summary>To spend no more than the supply costs. No level is enough, so it finds the first too far.</summary>
internal readonly struct Afford(Bundle supply, Price price) : IGoal
{
    public double Cost => price.CostOf(supply);

    public (Reach Reach, double Excess) Judge(in Level level, Copies held)
    {
        double excess = price.CostOf(held - supply);
        return (excess > 0 ? Reach.TooFar : Reach.Short, excess);
    }
}

/// <summary>To give out so many of one kind. Steps that take the other are free, so no level is enough.</summary>
internal readonly struct GiveOut(bool firsts, Int128 copies, Price price) : IGoal
{
    private readonly double _each = firsts ? 1 : price.Value;

    public double Cost => Copies.Approximate(copies) * _each;

    public Int128 LeftAfter(Copies held) => copies - (firsts ? held.First : held.Second);

    public (Reach Reach, double Excess) Judge(in Level level, Copies held)
    {
        Int128 left = LeftAfter(held);
        return (left < 0 ? Reach.TooFar : Reach.Short, -(Copies.Approximate(left) + 0.5) * _each);
    }
}

/// <summary>To spend all but an indifferent agent's due: as much as keeps it level with the others.</summary>
/// <param name="supply">What there is.</param>
/// <param name="price">The agent's ratio.</param>
/// <param name="weight">Its weight.</param>
/// <param name="dearest">The exact cost of the dearest bundle within its caps, the most that it is due.</param>
internal readonly struct LeaveDue(Bundle supply, Price price, ulong weight, BigInteger dearest) : IGoal
{
    public double Cost => price.CostOf(supply);

    /// <summary>Exactly what the others can still spend.</summary>
    public BigInteger RoomAt(in Level level, Copies held)
    {
        BigInteger due =
            level.IsTop ? dearest : ((price.ExactCostOf(level.Held) * weight) + level.Weight - 1) / level.Weight;
        return price.ExactCostOf(supply - held) - BigInteger.Min(due, dearest);
    }

    public (Reach Reach, double Excess) Judge(in Level level, Copies held)
    {
        BigInteger room = RoomAt(level, held);
        return (room.Sign > 0 ? Reach.Short : room.IsZero ? Reach.Enough : Reach.TooFar, -price.InFirsts(room));
    }
}
