using System.Numerics;
using EfxPo.Input;
using EfxPo.Tracing;
using EfxPo.TwoKinds.Ranking;

namespace EfxPo.TwoKinds.Methods.Market;

/// <summary>
/// Searches the stations (0, 1/F), (0, v_1), (1, v_1), (1, v_2), … (n, v_n), (n, F), each a t and a price. Along them
/// agents turn from seconds to firsts, so a bisection meets one that clears, or two neighbours that err opposite ways.
/// </summary>
internal ref struct StationSearch<T>
    where T : unmanaged, IBinaryInteger<T>
{
    // A clearing price has terms of under 2^130. Far more probes than it takes to meet one would be a bug.
    private const int MostProbes = 4000;

    // Most searches for a price end sooner, and a try to solve for it can cost as much as five probes.
    private const int TurnsBetweenSolving = 12;

    private readonly RankedAgents _ranked;
    private readonly Market<T> _market;
    private readonly bool _areChores;
    private readonly BigInteger _limit;
    private readonly SolveTrace? _trace;

    /// <param name="ranked">The agents.</param>
    /// <param name="market">Their market.</param>
    /// <param name="areChores">Whether the line runs by descending ratio.</param>
    /// <param name="limit">F, which ratios beyond it count as.</param>
    /// <param name="trace">Takes the phases.</param>
    public StationSearch(RankedAgents ranked, Market<T> market, bool areChores, BigInteger limit, SolveTrace? trace)
    {
        _ranked = ranked;
        (_market, _areChores, _limit, _trace) = (market, areChores, limit, trace);
    }

    public int Probes { get; private set; }

    /// <summary>Adds the allocation to the runs, in the order of the line, and says where it was found.</summary>
    public (Construction Ending, Station Station) Run(RunList runs)
    {
        // Chores have no caps, so the stations next to the ends already err as they should.
        ulong low = _areChores ? 1UL : 0, high = (2 * (ulong)_ranked.Census.Active) + 1 - low;
        _trace?.EnterSearch(Phases.CheckExtremes);
        Station left = StationAt(low);
        if (EndsAt(left, Demand.TooManySeconds, runs) is { } atLeft)
        {
            return (atLeft, left);
        }

        Station right = StationAt(high);
        if (EndsAt(right, Demand.TooManyFirsts, runs) is { } atRight)
        {
            return (atRight, right);
        }

        _trace?.EnterSearch(Phases.SearchStations);
        while (high - low > 1)
        {
            ulong middle = low + ((high - low) / 2);
            Station station = StationAt(middle);
            switch (Probe(station))
            {
                case Demand.TooManySeconds: (low, left) = (middle, station); break;
                case Demand.TooManyFirsts: (high, right) = (middle, station); break;
                default: return (Settle(Construction.MarketClearsAtStation, runs), station);
            }
        }

        if (left.T == right.T)
        {
            Station cleared = SearchPrice(left.T, left.Price, right.Price);
            return (Settle(Construction.MarketClearsBetween, runs), cleared);
        }

        _trace?.Enter(Phases.Settle);
        _market.LeaveToIndifferent(left.T, left.Price, runs);
        return (Construction.MarketIndifferentAgent, left);
    }

    /// <summary>
    /// The simplest fraction takes turns with one that halves the rest. Under caps several prices may clear with
    /// different answers, so that order is part of the answer, and only a price that is solved for may jump it. Chores
    /// never come here: their price falls along the stations, which only raises the demand for seconds.
    /// </summary>
    private Station SearchPrice(long t, Price low, Price high)
    {
        _trace?.EnterSearch(Phases.SearchPrice);
        for (int turn = 1; Probes < MostProbes; turn++)
        {
            Price price = (turn % TurnsBetweenSolving == 0 ? _market.SolveForPrice(low, high) : null)
                ?? (turn % 2 == 1 ? Price.Simplest(low, high) : Price.Middle(low, high));
            switch (Probe(new Station(t, price)))
            {
                case Demand.TooManySeconds: low = price; break;
                case Demand.TooManyFirsts: high = price; break;
                default: return new Station(t, price);
            }
        }

        throw new InvalidOperationException("no price clears the market: this is a bug");
    }

    /// <summary>How the search ends at the first or last station, or null if that errs as it usually does.</summary>
    private Construction? EndsAt(Station station, Demand usual, RunList runs)
    {
        Demand demand = Probe(station);
        if (demand == usual)
        {
            return null;
        }

        if (demand == Demand.Clears)
        {
            return Settle(Construction.MarketClearsAtStation, runs);
        }

        _trace?.Enter(Phases.Settle);
        _market.RunOut(station.Price, runs);
        return Construction.MarketRunsOut;
    }

    private readonly Construction Settle(Construction ending, RunList runs)
    {
        _trace?.Enter(Phases.Settle);
        _market.SettleCleared(runs);
        return ending;
    }

    private Demand Probe(Station station)
    {
        Probes++;
        _trace?.CountProbe();
        return _market.Probe(station.T, station.Price);
    }

    /// <summary>Station 2i − 1 is (i − 1, v_i), and 2i is (i, v_i). The idle stand in front, and count in t.</summary>
    private readonly Station StationAt(ulong number)
    {
        Census census = _ranked.Census;
        ulong t = number / 2, i = t + (number % 2);
        return new Station(
            census.Idle + (long)t,
            number == 0 ? new Price(_limit, 1)
            : i > (ulong)census.Active ? new Price(1, _limit)
            : Price.Of(_ranked[_areChores ? census.Total - (long)i : census.Idle + (long)i - 1], _limit));
    }
}

/// <summary>The first <paramref name="T"/> agents of the line lean to firsts, at this price.</summary>
internal readonly record struct Station(long T, Price Price);
