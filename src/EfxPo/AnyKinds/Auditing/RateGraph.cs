using EfxPo.AnyKinds.Problems;
using EfxPo.Arithmetic;
using EfxPo.Work;

namespace EfxPo.AnyKinds.Auditing;

/// <summary>
/// Fractional Pareto optimality without the total caps and minimums, by Bellman and Ford. To <i>gain</i> a chore is to
/// be rid of it. If a row could lose kind g and gain kind h, then h must cost at least v_h / v_g times what g does.
/// Such prices exist unless the rates multiply to more than 1 round some cycle, which is then a trade.
/// </summary>
internal sealed class RateGraph(Estate estate, WorkMeter work)
{
    private const double Margin = 1 + 1e-14;

    private readonly Economy _economy = estate.Economy;
    private readonly int _kinds = estate.Kinds;

    // By the kind gained and the kind lost: the row with the highest rate, counted from 1, and that rate roughly.
    private readonly (int Row, double Rate)[,] _edges = new (int, double)[estate.Kinds, estate.Kinds];

    /// <summary>
    /// Whether there are prices. If not, the trade is null where something could be gained for nothing.
    /// </summary>
    public bool HasPrices(out Barter? trade)
    {
        trade = null;
        return AddEdges() && (trade = FindCycle()) is null;
    }

    private static double Roughly(Fraction price) => price.Approximate() is < 1e100 and double near ? near : double.NaN;

    /// <returns>False if someone could gain a kind that is idle, or that another could lose at no cost.</returns>
    private bool AddEdges()
    {
        bool[] isFree = Array.ConvertAll(estate.Idle, idle => idle > 0), isSought = new bool[_kinds];
        double[] values = new double[_kinds];
        List<int> gains = [], losses = [];
        for (int row = 0; row < estate.Rows; row++)
        {
            gains.Clear();
            losses.Clear();
            for (int kind = 0; kind < _kinds; kind++)
            {
                (bool gives, bool takes) = (estate.Spare(row, kind) > 0, estate.Room(row, kind) > 0);
                (bool gain, bool lose) = _economy.AreChores ? (gives, takes) : (takes, gives);
                values[kind] = Appraiser.Roughly(_economy, row, kind);
                isFree[kind] |= lose && values[kind] == 0;
                if (gain && values[kind] != 0)
                {
                    isSought[kind] = true;
                    gains.Add(kind);
                }

                if (lose && values[kind] != 0)
                {
                    losses.Add(kind);
                }
            }

            work.Spend((20L * _kinds) + (5L * gains.Count * losses.Count));
            foreach (int gained in gains)
            {
                foreach (int lost in losses)
                {
                    Offer(row, lost, gained, values[gained] / values[lost]);
                }
            }
        }

        return !isFree.Zip(isSought).Contains((true, true));
    }

    private void Offer(int row, int lost, int gained, double rate)
    {
        ref (int Row, double Rate) edge = ref _edges[gained, lost];
        if (lost != gained && !(rate * Margin < edge.Rate)
            && (edge.Row == 0 || rate > edge.Rate * Margin
                || Rate(row, lost, gained) > Rate(edge.Row - 1, lost, gained)))
        {
            edge = (row + 1, rate);
        }
    }

    private Fraction Rate(int row, int lost, int gained)
    {
        var rate = new Fraction(_economy.Values[row, gained], _economy.Values[row, lost]);
        work.Spend(40 * rate.Words);
        return rate;
    }

    /// <summary>Raises prices from 1 until they rest, or until the kinds that set them form a cycle.</summary>
    private Barter? FindCycle()
    {
        Fraction[] prices = [.. Enumerable.Repeat<Fraction>(1UL, _kinds)];
        double[] near = [.. Enumerable.Repeat(1.0, _kinds)];
        int[] setBy = [.. Enumerable.Repeat(-1, _kinds)];
        List<int> raised = [.. Enumerable.Range(0, _kinds)];
        for (List<int> next = []; raised.Count > 0; (raised, next) = (next, []))
        {
            for (int gained = 0; gained < _kinds; gained++)
            {
                work.Spend(6L * raised.Count);
                double top = near[gained];
                foreach (int lost in raised)
                {
                    top = double.MaxNumber(top, near[lost] * _edges[gained, lost].Rate);
                }

                bool rises = false;
                foreach (int lost in raised)
                {
                    if (_edges[gained, lost] is ( > 0 and int row, double rate) && !(near[lost] * rate * Margin < top))
                    {
                        Fraction price = prices[lost] * Rate(row - 1, lost, gained);
                        work.Spend(price.Words * (60 + price.Words));
                        (prices[gained], setBy[gained], rises) =
                            price > prices[gained] ? (price, lost, true) : (prices[gained], setBy[gained], rises);
                    }
                }

                if (rises)
                {
                    work.Spend(prices[gained].Words * (300 + (10 * prices[gained].Words)));
                    (prices[gained], near[gained]) = (prices[gained].Reduced, Roughly(prices[gained]));
                    next.Add(gained);
                }
            }

            if (OnCycle(setBy) is int kind)
            {
                return TradeRound(setBy, kind);
            }
        }

        return null;
    }

    private static int? OnCycle(int[] setBy)
    {
        int[] walk = new int[setBy.Length];
        for (int start = 0; start < setBy.Length; start++)
        {
            int kind = start;
            for (; kind >= 0 && walk[kind] == 0; kind = setBy[kind])
            {
                walk[kind] = start + 1;
            }

            if (kind >= 0 && walk[kind] == start + 1)
            {
                return kind;
            }
        }

        return null;
    }

    /// <summary>Each row loses just what its gain is worth to it, but for the last, who loses less.</summary>
    private Barter TradeRound(int[] setBy, int first)
    {
        var steps = new List<(int Row, int Lost, int Gained)>();
        for (int kind = first; steps.Count == 0 || kind != first; kind = setBy[kind])
        {
            steps.Add((_edges[kind, setBy[kind]].Row - 1, setBy[kind], kind));
        }

        Integer start = steps.SkipLast(1)
            .Aggregate((Integer)1, (product, step) => product * _economy.Values[step.Row, step.Lost]);
        Integer copies = start *= _economy.AreChores ? -1 : 1;
        var trade = new Barter(estate);
        foreach ((int row, int lost, int gained) in steps)
        {
            work.Spend((100L * _kinds) + (start.Bits * (20L + (start.Bits / 100))));
            trade.Add(row, gained, copies);
            copies = lost == first ? start : copies * _economy.Values[row, gained] / _economy.Values[row, lost];
            trade.Add(row, lost, -copies);
        }

        return trade.Reduce();
    }
}
