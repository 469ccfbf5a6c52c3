using System.Numerics;
using System.Runtime.CompilerServices;

namespace EfxPo.TwoKinds.Methods.Market;

/// <summary>
/// All steps below a level, or up to it. It counts an agent's in closed form, since there can be 2^64 of them: in
/// floats where those leave no doubt, and else in integers.
/// </summary>
internal struct Bound(Level level, bool isInclusive, Price price)
{
    private readonly double _value = level.Value;
    private readonly double _perSecond = 1 / price.Value;
    private readonly double _perUpgrade = 1 / price.Gap;

    // The exact cost of the level's bundle, in whichever of the two it has been needed.
    private UInt128? _narrowCost;
    private BigInteger? _wideCost;

    public readonly Level Level => level;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T StepsOf<T>(in Path<T> path)
        where T : unmanaged, IBinaryInteger<T>
    {
        (double leaning, double perLeaning, double other, double perOther) = path.LeansToFirsts
            ? (1.0, 1.0, price.Value, _perSecond)
            : (price.Value, _perSecond, 1.0, 1.0);
        double budget = _value * path.Weight;
        double least = budget * (1 - Level.Doubt), most = budget * (1 + Level.Doubt);

        // The legs that it completes for certain, and then the steps into the next.
        T done = T.Zero;
        double spent = 0, rate = perLeaning, length = double.CreateTruncating(path.Leaning);
        if (least * rate > length)
        {
            (done, spent) = (path.Leaning, length * leaning);
            (rate, length) = (perOther, double.CreateTruncating(path.Other));
            if ((least - spent) * rate > length)
            {
                (done, spent) = (done + path.Other, spent + (length * other));
                if (T.IsZero(path.Upgrades) || (least - spent) * _perUpgrade > double.CreateTruncating(path.Upgrades))
                {
                    return path.Length;
                }

                rate = _perUpgrade;
            }
        }

        double steps = Math.Ceiling((least - spent) * rate);
        return steps > 0 && steps >= (most - spent) * rate
            ? done + T.CreateTruncating(double.ConvertToIntegerNative<long>(steps))
            : ExactStepsOf(path);
    }

    private static T Walk<T, TCost>(in Path<T> path, TCost budget, TCost first, TCost second)
        where T : unmanaged, IBinaryInteger<T>
        where TCost : IBinaryInteger<TCost>
    {
        // Each product and difference is within the budget.
        unchecked
        {
            (TCost leaning, TCost other) = path.LeansToFirsts ? (first, second) : (second, first);
            TCost steps = Ceiling(budget, leaning), length = TCost.CreateTruncating(path.Leaning);
            if (steps <= length)
            {
                return T.CreateTruncating(steps);
            }

            budget -= length * leaning;
            (steps, length) = (Ceiling(budget, other), TCost.CreateTruncating(path.Other));
            if (steps <= length || T.IsZero(path.Upgrades))
            {
                return path.Leaning + T.CreateTruncating(TCost.Min(steps, length));
            }

            steps = Ceiling(budget - (length * other), other - leaning);
            return path.Leaning + path.Other
                + T.CreateTruncating(TCost.Min(steps, TCost.CreateTruncating(path.Upgrades)));
        }
    }

    private static TCost Ceiling<TCost>(TCost x, TCost y)
        where TCost : IBinaryInteger<TCost> => unchecked((x + y - TCost.One) / y);

    /// <summary>A step is within the bound if the bundle before it costs less than a whole-numbered budget.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private T ExactStepsOf<T>(Path<T> path)
        where T : unmanaged, IBinaryInteger<T>
    {
        const double MostNarrow = 1.5e38;
        ulong rounding = isInclusive ? level.Weight : level.Weight - 1;
        if (price.Narrow is (ulong first, ulong second) && _value * level.Weight * first * path.Weight < MostNarrow)
        {
            // The test above leaves half of the 128 bits' range to spare.
            unchecked
            {
                _narrowCost ??= ((UInt128)level.Held.First * first) + ((UInt128)level.Held.Second * second);
                UInt128 scaled = (_narrowCost.GetValueOrDefault() * path.Weight) + rounding;
                return Walk<T, UInt128>(path, level.Weight == 1 ? scaled : scaled / level.Weight, first, second);
            }
        }

        _wideCost ??= price.ExactCostOf(level.Held);
        BigInteger budget = ((_wideCost.GetValueOrDefault() * path.Weight) + rounding) / level.Weight;
        return Walk(path, budget, price.First, price.Second);
    }
}
