using EfxPo.AnyKinds.LinearPrograms;
using EfxPo.Arithmetic;
using EfxPo.Work;

namespace EfxPo.AnyKinds.Bargaining;

/// <summary>
/// The linear program of a complaint by i against j. With o the floors, and λ and p the new multipliers and prices:
/// <code>
/// minimise s, where  λ_i ≥ 1;  λ_j = s·o_j;  λ_a ≥ s·o_a for the others;  and nobody wants an open swap.
/// </code>
/// If s is 0 the complaint is blocked. Otherwise the dual is a trade in which i gains and only j loses. The simplex
/// sees only s, and the prices that are not pinned: a trader's <see cref="Stance"/> finds its λ, or else a row without
/// it. Not thread-safe.
/// </summary>
internal sealed class TradeProgram
{
    private const int Nobody = -1;

    private readonly DualSimplex<Row?> _simplex;
    private readonly Bazaar _bazaar;
    private readonly Pins _pins;
    private readonly Integer[][] _rays;
    private readonly Integer[] _prices;
    private readonly WorkMeter _work;
    private readonly int _claimant;
    private readonly int _holder;
    private readonly Integer[] _floors;
    private readonly double[] _nearFloors;
    private readonly Integer[] _coefficients;

    // What raised each trader's multiplier when it was last asked.
    private readonly (int Gives, int Takes)?[] _downward;

    /// <param name="bazaar">It must not change while the program is solved.</param>
    /// <param name="pins">Nor must these.</param>
    /// <param name="floors">By agent, above 0.</param>
    /// <param name="complaint">Without one, s is at least 1, and the program only seeks a support.</param>
    /// <param name="work">The meter.</param>
    public TradeProgram(Bazaar bazaar, Pins pins, Integer[] floors, Complaint? complaint, WorkMeter work)
    {
        (_bazaar, _pins, _floors, _work) = (bazaar, pins, floors, work);
        (_rays, _prices) = (pins.FreeRays, new Integer[bazaar.Kinds]);
        (_claimant, _holder) = (complaint?.Claimant ?? Nobody, complaint?.Holder ?? Nobody);
        _nearFloors = Array.ConvertAll(floors, floor => Estimate.OfPositive(floor.Approximate()));
        (_coefficients, _downward) = (new Integer[1 + _rays.Length], new (int, int)?[bazaar.Traders.Length]);
        _simplex = new DualSimplex<Row?>(_coefficients.Length, work);
        if (complaint is null)
        {
            _simplex.Impose([1], least: 1, tag: null);
        }
    }

    public bool IsBlocked => S.IsZero;

    /// <summary>Like every unknown, times the simplex's denominator.</summary>
    public ReadOnlySpan<Integer> Prices => _prices;

    public IEnumerable<Row> TightRows => _simplex.TightRows.OfType<Row>();

    private Integer S => _simplex.Point[0];

    public bool Breaks(Row row)
    {
        _work.Spend(6 * _simplex.Denominator.Cost);
        Integer price = row.Price(Prices);
        return row.Gain.IsZero ? price.Sign < 0
            : row.Agent == _claimant ? Integer.CompareProducts(_simplex.Denominator, row.Gain, price, 1) > 0
            : Integer.CompareProducts(S, _floors[row.Agent] * row.Gain, price, 1) > 0;
    }

    /// <summary>Meets a row that is broken. False means that no point meets them all.</summary>
    public bool Impose(Row row)
    {
        _coefficients[0] = row.Agent == _claimant || row.Gain.IsZero ? 0 : -row.Gain * _floors[row.Agent];
        for (int ray = 0; ray < _rays.Length; ray++)
        {
            _coefficients[1 + ray] = row.Price(_rays[ray]);
        }

        bool isMet = _simplex.Impose(_coefficients, row.Agent == _claimant ? row.Gain : 0, row);
        FindPrices();
        return isMet;
    }

    /// <summary>A broken row, of the first trader who wants a swap. Null means that the program is solved.</summary>
    public Row? FindObjection(ReadOnlySpan<Trader> traders, out int place)
    {
        var quote = new Quote(Prices);
        (Integer s, double nearS, long cost) = (S, quote.Scale(S), quote.Cost + _bazaar.CostOfLook);
        for (place = 0; place < traders.Length; place++)
        {
            int agent = traders[place].Agent;
            Stance.Floor floor = agent == _claimant ? new(_simplex.Denominator, 1, quote.Scale(_simplex.Denominator))
                : agent < _floors.Length ? new(s, _floors[agent], nearS * _nearFloors[agent])
                : default;
            var stance = Stance.Of(traders[place], quote, floor, mayRaise: agent != _holder);
            _work.Spend(cost);
            if (stance.Wanted is { } wanted)
            {
                return new Row(wanted, stance.Downward);
            }

            _downward[agent] = stance.Downward is { } swap ? (swap.Gives, swap.Takes) : null;
        }

        return null;
    }

    /// <summary>Of a solved program that is not blocked.</summary>
    public Support Support()
    {
        var multipliers = new Integer[_floors.Length];
        int bits = int.MaxValue;
        for (int agent = 0; agent < multipliers.Length; agent++)
        {
            Integer[] values = _bazaar.Traders[agent].Values;
            multipliers[agent] = _downward[agent] is var (gives, takes)
                ? (Prices[gives] - Prices[takes]) / ((values[gives] - values[takes]) * S)
                : agent == _claimant ? _simplex.Denominator / S : _floors[agent];
            bits = Math.Min(bits, multipliers[agent].Bits);
        }

        for (int agent = 0; agent < multipliers.Length && bits > Bargaining.Support.Bits; agent++)
        {
            multipliers[agent] <<= Bargaining.Support.Bits - bits;
        }

        _work.Spend(multipliers.Length * (20 + (2 * _simplex.Denominator.Cost)));
        return new Support(Prices.ToArray(), multipliers);
    }

    /// <summary>Of a complaint's solved program that is not blocked.</summary>
    public Trade Trade() => new(_pins.Balance(_simplex.Duals()!), _work);

    private void FindPrices()
    {
        Array.Clear(_prices);
        long cost = 0;
        for (int ray = 0; ray < _rays.Length; ray++)
        {
            Integer weight = _simplex.Point[1 + ray];
            for (int kind = 0; kind < _prices.Length && !weight.IsZero; kind++)
            {
                if (!_rays[ray][kind].IsZero)
                {
                    _prices[kind] += weight * _rays[ray][kind];
                    cost += 2 * _prices[kind].Cost;
                }
            }
        }

        _work.Spend(cost + (2 * _rays.Length * (10 + _prices.Length)));
    }
}
