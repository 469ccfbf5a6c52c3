using System.Numerics;
using EfxPo.Work;

namespace EfxPo.TwoKinds.Methods.Market;

/// <summary>
/// A <see cref="Bound"/> whose products pass 128 bits. Big integers for each agent would take thirty times as long as
/// all else, so it divides once for all agents, and reads each agent's count of steps through <i>windows</i> of 128
/// bits. The bound's floats have given the first digits. Window 0 has the last 32 bits before the point and 96 after
/// it, and each later window looks further, for a count that is nearly whole.
/// </summary>
internal sealed class WideBound(Level level, bool isInclusive, Price price, Price levelPrice, WorkMeter work)
{
    private const int FractionBits = 96;

    // Three quotients, each out by less than its last bit, are multiplied by numbers of at most 2^64.
    private const int DoubtfulBits = 66;

    // What is doubtful in one window is under 2^67, and so under 2^127 in the next.
    private const int BitsBetweenWindows = 60;
    private const int Windows = 3;

    private const int StepsForBigIntegers = 150;

    // The level, in the unit of the price's costs.
    private readonly BigInteger _numerator = levelPrice.ExactCostOf(level.Held) * price.First;
    private readonly BigInteger _denominator = levelPrice.First * level.Weight;

    private readonly Rates[]?[] _windows = new Rates[Steps.Kinds][];

    /// <param name="path">The agent's path.</param>
    /// <param name="done">The steps of the legs that it completes for certain.</param>
    /// <param name="least">The rest of its budget buys at least so many of the next leg's, with a fraction.</param>
    /// <param name="most">And at most so many.</param>
    public T StepsOf<T>(in Path<T> path, T done, double least, double most)
        where T : unmanaged, IBinaryInteger<T>
    {
        if (least > 0 && most - least < 1 << 30 && TryWindows(path, done, least, out T steps))
        {
            return steps;
        }

        work.Spend(StepsForBigIntegers);
        BigInteger budget = ((_numerator * path.Weight) + _denominator - (isInclusive ? 0 : 1)) / _denominator;
        return path.StepsBelow(budget, price.First, price.Second);
    }

    private static bool IsDoubtful(Int128 beyond) => Int128.Abs(beyond) <= Int128.One << DoubtfulBits;

    private bool TryWindows<T>(in Path<T> path, T done, double least, out T steps)
        where T : unmanaged, IBinaryInteger<T>
    {
        Step step = path.StepAfter(done);
        Rates[] windows = _windows[(int)step] ??= WindowsOf(step);
        Copies held = path.After(done);
        UInt128 nearest;
        Int128 beyond;

        // The digits that wrap round are those that the floats have given.
        unchecked
        {
            Int128 bought = windows[0].Bought(path.Weight, held);
            uint lastDigits = (uint)((bought + (Int128.One << (FractionBits - 1))) >> FractionBits);
            nearest = (UInt128)(ulong)least + (lastDigits - (uint)(ulong)least);
            beyond = bought - ((Int128)lastDigits << FractionBits);
        }

        steps = default;
        if (nearest >= UInt128.CreateTruncating(path.LengthOfLegAfter(done)))
        {
            return false;
        }

        // Only the step nearest to the level is still in question.
        steps = done + T.CreateTruncating(nearest);
        for (int window = 1; window < Windows && IsDoubtful(beyond); window++)
        {
            beyond = windows[window].Bought(path.Weight, held);
        }

        if (IsDoubtful(beyond))
        {
            if (levelPrice != price)
            {
                return false;
            }

            beyond = level.CompareTo(new Level(path.After(steps), path.Weight, price), price);
        }

        steps += beyond > 0 || (beyond == 0 && isInclusive) ? T.One : T.Zero;
        return true;
    }

    private Rates[] WindowsOf(Step step)
    {
        const int Furthest = (Windows - 1) * BitsBetweenWindows;
        work.Spend(3 * StepsForBigIntegers);
        BigInteger cost = price.ExactCostOf(step.Change());
        BigInteger weight = (_numerator << (FractionBits + Furthest)) / (_denominator * cost);
        BigInteger first = (price.First << (FractionBits + Furthest)) / cost;
        BigInteger second = (price.Second << (FractionBits + Furthest)) / cost;

        var windows = new Rates[Windows];
        for (int window = 0; window < Windows; window++)
        {
            Int128 Cut(BigInteger rate) => Int128.CreateTruncating(rate >> (Furthest - (window * BitsBetweenWindows)));
            windows[window] = new Rates(Cut(weight), Cut(first), Cut(second));
        }

        return windows;
    }

    /// <summary>How many steps of one kind cost as much as a unit of weight may spend, a first, and a second.</summary>
    private readonly record struct Rates(Int128 Weight, Int128 First, Int128 Second)
    {
        /// <summary>The steps that an agent's budget buys beyond what it holds. It wraps round at the window.</summary>
        public Int128 Bought(ulong weight, Copies held) =>
            unchecked((Weight * weight) - (First * held.First) - (Second * held.Second));
    }
}
