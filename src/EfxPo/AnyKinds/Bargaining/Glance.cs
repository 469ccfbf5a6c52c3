using EfxPo.Arithmetic;

namespace EfxPo.AnyKinds.Bargaining;

/// <summary>
/// A <see cref="Viewpoint"/> in doubles. It can only rule a complaint out, and does so for nearly every pair. Copies
/// and utility are counted for a unit of weight. Not thread-safe.
/// </summary>
internal sealed class Glance
{
    private readonly Trader _trader;
    private readonly bool _areChores;
    private readonly double _oneCopy;
    private readonly double _margin;
    private readonly double[] _reach;
    private readonly double[] _totals;
    private int[] _heldKinds = [];
    private double _own;
    private double _ownLessWorst;
    private double _worst;

    public Glance(Trader trader, bool areChores, Integer weight, Integer?[] reach)
    {
        (_trader, _areChores, _oneCopy) = (trader, areChores, 1 / weight.Approximate());
        _reach = Array.ConvertAll(reach, most => (most?.Approximate() ?? double.PositiveInfinity) * _oneCopy);
        _totals = new double[reach.Length];

        // Each term of a sum adds to its error.
        _margin = double.IsNaN(trader.NearTop) ? double.NaN : 1 + ((Estimate.Margin - 1) * reach.Length);
    }

    public void Refresh(Integer[] totals, Integer own)
    {
        Span<int> held = stackalloc int[totals.Length];
        int count = 0;
        foreach (int kind in _trader.BestFirst)
        {
            _totals[kind] = totals[kind].Approximate() * _oneCopy;
            held[count] = kind;
            count += totals[kind].Sign;
        }

        _heldKinds = held[..count].ToArray();
        _own = own.Approximate() * _oneCopy;
        _worst = count == 0 ? 0 : -_trader.NearValues[held[count - 1]];
        _ownLessWorst = count == 0 ? 0 : (own - _trader.Values[held[count - 1]]).Approximate() * _oneCopy;
    }

    /// <summary>False only if it has no complaint against the holder, or none as large as this.</summary>
    public bool MayComplain(Glance holder, double size)
    {
        (double[] values, double[] totals) = (_trader.NearValues, holder._totals);
        double seen = 0, best = 0;
        foreach (int kind in holder._heldKinds)
        {
            seen += values[kind] * totals[kind];
            best = double.MaxNative(best, values[kind]);
        }

        if (_areChores)
        {
            double relief = size * _worst * _oneCopy;
            return !(-seen > -_ownLessWorst * _margin || relief - seen > -_own * _margin);
        }

        double bar = size * best * holder._oneCopy;
        return !(seen * _margin < _own + double.MaxNative(bar, best * holder._oneCopy)
            || BestPart(holder, lessOne: true) * _margin < _own
            || BestPart(holder, lessOne: false) * _margin < _own + bar);
    }

    /// <summary>Of the holder's goods, within its reach, perhaps without one of the best.</summary>
    private double BestPart(Glance holder, bool lessOne)
    {
        (double seen, double room, double dropped) = (0, _reach[0], lessOne ? holder._oneCopy : 0);
        foreach (int kind in _trader.BestFirst)
        {
            if (holder._totals[kind] > 0)
            {
                double taken = double.MinNative(double.MinNative(holder._totals[kind] - dropped, _reach[kind]), room);
                (seen, room, dropped) = (seen + (taken * _trader.NearValues[kind]), room - taken, 0);
            }
        }

        return seen;
    }
}
