using EfxPo.AnyKinds.LinearPrograms;
using EfxPo.Arithmetic;
using EfxPo.Work;

namespace EfxPo.AnyKinds.Auditing;

/// <summary>
/// Looks for prices at which no row would make an open swap, each weighing its utility by a multiplier of its own. The
/// multipliers are no unknowns here. A row has one unless a swap up, paid for by a swap down, would leave it money
/// over. If there are no such prices, the swaps that forbid them add up to a trade. Not thread-safe.
/// </summary>
internal sealed class SupportProgram
{
    private readonly Estate _estate;
    private readonly WorkMeter _work;

    // By row, the stock last. A row's swaps are listed when they are needed, since there can be k² of them.
    private readonly (int[] Gives, int[] Takes, Integer[] Utilities)[] _rows;

    public SupportProgram(Estate estate, WorkMeter work)
    {
        work.Spend(50L * estate.Rows * estate.Kinds);
        (_estate, _work, _rows) = (estate, work, new (int[], int[], Integer[])[estate.Rows + 1]);
        List<int> gives = [], takes = [];
        for (int row = 0; row <= estate.Rows; row++)
        {
            estate.ListSwaps(row, gives, takes);
            _rows[row] = ([.. gives], [.. takes], new Integer[estate.Kinds + 1]);
            for (int kind = 0; kind <= estate.Kinds; kind++)
            {
                _rows[row].Utilities[kind] = estate.SwapUtility(row, kind);
            }
        }
    }

    private enum Multiplier
    {
        Zero,
        Any,
        Positive,
    }

    /// <summary>An improvement if copies could be cut, or null if prices show that there is none.</summary>
    public Barter? Improve()
    {
        if (Solve(_ => Multiplier.Positive, out DualSimplex<Objection> program))
        {
            return null;
        }

        var trade = new Barter(_estate);
        foreach ((Objection objection, Integer weight) in program.Conflict())
        {
            foreach ((Swap swap, Integer times) in objection.Swaps)
            {
                trade.Add(objection.Row, swap.Take, times * weight);
                trade.Add(objection.Row, swap.Give, -times * weight);
            }
        }

        return trade.Reduce();
    }

    /// <summary>Prices which show that a row cannot gain unless someone besides another loses, or null.</summary>
    public Integer[]? Block(int row, int other)
    {
        Multiplier Of(int each) => each == row ? Multiplier.Positive : each == other ? Multiplier.Zero : Multiplier.Any;
        return Solve(Of, out DualSimplex<Objection> program) ? program.Point.ToArray() : null;
    }

    public bool AllowsPositive(Integer[] prices, int row) => Object(prices, 1, row, Multiplier.Positive) is null;

    public bool AllowsZero(Integer[] prices, int row) => Object(prices, 1, row, Multiplier.Zero) is null;

    private bool Solve(Func<int, Multiplier> multiplier, out DualSimplex<Objection> program)
    {
        program = new DualSimplex<Objection>(_estate.Kinds + 1, _work);
        for (int row = 0, content = 0; content < _rows.Length; row = (row + 1) % _rows.Length, content++)
        {
            while (Object(program.Point, program.Denominator, row, multiplier(row)) is { } objection)
            {
                var terms = new Integer[_estate.Kinds + 1];
                foreach ((Swap swap, Integer times) in objection.Swaps)
                {
                    terms[swap.Take] += times;
                    terms[swap.Give] -= times;
                }

                content = 0;
                if (!program.Impose(terms, objection.LeastCost, objection))
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>What a row would do at prices, which are over a unit, whatever its multiplier; or null.</summary>
    private Objection? Object(ReadOnlySpan<Integer> prices, Integer unit, int row, Multiplier multiplier)
    {
        (int[] gives, int[] takes, Integer[] utilities) = _rows[row];
        _work.Spend(20 + (gives.Length * takes.Length * (20 + unit.Cost)));

        // The swap up that costs least for a unit of utility, and the swap down that pays most.
        Swap? up = null, down = null;
        foreach (int give in gives)
        {
            foreach (int take in takes)
            {
                Integer gain = multiplier == Multiplier.Zero ? 0 : utilities[take] - utilities[give];
                var swap = new Swap(give, take, gain, prices[take] - prices[give]);
                int leastCost = gain.Sign > 0 && multiplier == Multiplier.Positive ? 1 : 0;
                if (gain.Sign >= 0 && swap.Cost < (leastCost > 0 ? unit : 0))
                {
                    return new Objection(row, [(swap, 1)], leastCost);
                }

                up = gain.Sign > 0 && (up is not { } cheapest || cheapest.IsSteeperThan(swap)) ? swap : up;
                down = swap.Cost.Sign < 0 && (down is not { } richest || swap.IsSteeperThan(richest)) ? swap : down;
            }
        }

        return up is { } bought && down is { } sold
            && Integer.CompareProducts(sold.Cost, bought.Gain, bought.Cost, sold.Gain) < 0
            ? new Objection(row, [(bought, -sold.Gain), (sold, bought.Gain)], 0)
            : null;
    }

    private readonly record struct Swap(int Give, int Take, Integer Gain, Integer Cost)
    {
        /// <summary>Whether its cost over its gain is the greater. The gains have one sign.</summary>
        public bool IsSteeperThan(in Swap other) => Integer.CompareProducts(Cost, other.Gain, other.Cost, Gain) > 0;
    }

    /// <summary>Swaps by which a row loses nothing, so that they must cost at least 0, or 1 if it gains.</summary>
    private sealed record Objection(int Row, (Swap Swap, Integer Times)[] Swaps, int LeastCost);
}
