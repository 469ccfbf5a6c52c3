using System.Numerics;
using System.Runtime.CompilerServices;
using EfxPo.Work;

namespace EfxPo.TwoKinds.Methods.Market;

/// <summary>
/// All steps below a level, or up to it. It counts an agent's in closed form, since there can be 2^64 of them: in
/// floats where those leave no doubt, else in 128 bits where the numbers fit, and else by a <see cref="WideBound"/>.
/// </summary>
/// <param name="level">Where the steps end.</param>
/// <param name="isInclusive">Whether those at that very level count.</param>
/// <param name="price">What the steps cost.</param>
/// <param name="work">Takes the work of wide numbers.</param>
/// <param name="levelPrice">What the level's own bundle costs, if that is another price.</param>
internal struct Bound(Level level, bool isInclusive, Price price, WorkMeter work, Price? levelPrice = null)
{
    // With u = 2^−53 for each rounding, the budget is out by at most 16u of itself: 13u from the level (see
    // Level.Doubt), and one each from the weight, the product and this margin. The cost of the finished legs is at most
    // the budget, and is out by 8u: 5u from the price, and one each from a length, a product and a sum. Their
    // difference takes u more, its product with a rate 7u, and the length that it is compared with u. That is 33u.
    private const double Margin = 64.0 / (1L << 53);

    private readonly double _value = level.Value;
    private readonly double _perSecond = 1 / price.Value;
    private readonly double _perUpgrade = 1 / price.Gap;

    private UInt128? _cost;
    private WideBound? _wide;

    public readonly Level Level => level;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T StepsOf<T>(in Path<T> path)
        where T : unmanaged, IBinaryInteger<T>
    {
        (double leaning, double perLeaning, double other, double perOther) = path.LeansToFirsts
            ? (1.0, 1.0, price.Value, _perSecond)
            : (price.Value, _perSecond, 1.0, 1.0);
        double budget = _value * path.Weight;
        double least = budget * (1 - Margin), most = budget * (1 + Margin);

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

        (least, most) = ((least - spent) * rate, (most - spent) * rate);
        double steps = Math.Ceiling(least);
        return steps > 0 && steps >= most
            ? done + T.CreateTruncating(double.ConvertToIntegerNative<long>(steps))
            : ExactStepsOf(path, done, least, most);
    }

    /// <summary>A step is within the bound if the bundle before it costs less than a whole-numbered budget.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private T ExactStepsOf<T>(Path<T> path, T done, double least, double most)
        where T : unmanaged, IBinaryInteger<T>
    {
        // Under 2^127, which leaves half of the range for the estimate's error and the roundings below.
        const double MostScaled = 1.5e38;
        if (levelPrice is not null || price.SmallCosts is not (ulong first, ulong second)
            || _value * level.Weight * first * path.Weight >= MostScaled)
        {
            _wide ??= new WideBound(level, isInclusive, price, levelPrice ?? price, work);
            return _wide.StepsOf(path, done, least, most);
        }

        unchecked
        {
            _cost ??= ((UInt128)level.Held.First * first) + ((UInt128)level.Held.Second * second);
            UInt128 scaled = (_cost.GetValueOrDefault() * path.Weight) + level.Weight - (isInclusive ? 0U : 1U);
            return path.StepsBelow<UInt128>(level.Weight == 1 ? scaled : scaled / level.Weight, first, second);
        }
    }
}
