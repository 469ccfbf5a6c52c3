using System.Runtime.CompilerServices;
using EfxPo.Arithmetic;

namespace EfxPo.AnyKinds.Bargaining;

/// <summary>
/// What a trader makes of some prices. A kind's <i>net</i> is the trader's multiplier times its value, less its price,
/// and the trader <i>wants</i> an open swap that takes a greater net than it gives.
/// </summary>
/// <param name="Downward">
/// The last downward swap that the multiplier was raised for: it is that swap's price over its gain. Null means that
/// the multiplier is at its floor.
/// </param>
/// <param name="Wanted">A swap that it wants even so. If there is none, the prices support what it holds.</param>
internal readonly record struct Stance(Swap? Downward, Swap? Wanted)
{
    private const int None = -1;

    /// <summary>Raises the multiplier from its floor, if it may, until the trader wants no worse kind.</summary>
    public static Stance Of(Trader trader, Quote quote, in Floor floor, bool mayRaise)
    {
        var nets = new Nets(trader, quote, floor);
        while (nets.MostWanted() is (not None and int gives, int takes))
        {
            if (!mayRaise || trader.Values[takes] >= trader.Values[gives])
            {
                return new Stance(nets.Downward, new Swap(trader, gives, takes));
            }

            nets.RaiseFor(gives, takes);
        }

        return new Stance(nets.Downward, null);
    }

    /// <summary>The least that a multiplier may be, as a product that seldom needs to be worked out.</summary>
    /// <param name="Unit">On the scale of the prices.</param>
    /// <param name="Count">How many of them.</param>
    /// <param name="Near">An estimate of the product, on the scale of the quote.</param>
    public readonly record struct Floor(Integer Unit, Integer Count, double Near);

    /// <summary>Compares nets by their estimates, and exactly where rounding could decide.</summary>
    private ref struct Nets(Trader trader, Quote quote, Floor floor)
    {
        private int _gives = None;
        private int _takes = None;

        // The multiplier, as a quotient.
        private double _above = floor.Near;
        private double _below = 1;
        private double _error = (Estimate.Margin - 1) * (1 + (floor.Near * trader.NearTop));

        public readonly Swap? Downward => _gives == None ? null : new Swap(trader, _gives, _takes);

        public void RaiseFor(int gives, int takes)
        {
            (_gives, _takes) = (gives, takes);
            _above = quote.Near[gives] - quote.Near[takes];
            _below = trader.NearValues[gives] - trader.NearValues[takes];

            // A difference errs by a part of its terms, however small it is itself.
            _error = (Estimate.Margin - 1) * trader.NearTop;
        }

        /// <summary>The two kinds of the downward swap tie, so each stands for both.</summary>
        public readonly (int Gives, int Takes) MostWanted()
        {
            (int worst, int best) = (Extreme(trader.Gives, _takes, -1), Extreme(trader.Takes, _gives, 1));
            return worst == None || best == None || worst == best || (worst, best) == (_gives, _takes)
                || !IsAbove(best, worst, Near(best) - Near(worst))
                ? (None, None)
                : (worst, best);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private readonly int Extreme(ReadOnlySpan<int> kinds, int skipped, int sign)
        {
            (int extreme, double net) = (None, 0);
            foreach (int kind in kinds)
            {
                double near = Near(kind);
                if (kind != skipped && (extreme == None
                    || (sign > 0 ? IsAbove(kind, extreme, near - net) : IsAbove(extreme, kind, net - near))))
                {
                    (extreme, net) = (kind, near);
                }
            }

            return extreme;
        }

        private readonly double Near(int kind) => (_above * trader.NearValues[kind]) - (_below * quote.Near[kind]);

        private readonly bool IsAbove(int kind, int other, double lead) =>
            !(lead < -_error) && (lead > _error || IsExactlyAbove(kind, other));

        private readonly bool IsExactlyAbove(int kind, int other)
        {
            (Integer[] values, Integer[] prices) = (trader.Values, quote.Prices);
            (Integer gain, Integer price) = (values[kind] - values[other], prices[kind] - prices[other]);
            int order = _gives == None
                ? Integer.CompareProducts(floor.Unit, floor.Count * gain, price, 1)
                : Integer.CompareProducts(
                    prices[_gives] - prices[_takes], gain, price, values[_gives] - values[_takes]);
            return order > 0;
        }
    }
}
