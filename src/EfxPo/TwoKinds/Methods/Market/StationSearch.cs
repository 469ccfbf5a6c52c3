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
                default: return (Clear(Construction.MarketClearsAtStation, runs), station);
            }
        }

        if (left.T == right.T)
        {
            Station cleared = SearchPrice(left, right);
            return (Clear(Construction.MarketClearsBetween, runs), cleared);
        }

        _trace?.Enter(Phases.Settle);
        _market.LeaveToIndifferent(left.T, left.Price, runs);
        return (Construction.MarketIndifferentAgent, left);
    }

    /// <summary>
    /// It may clear at one fraction only, so the simplest takes turns with one that halves the rest. Chores never come
    /// here: their price falls along the stations, which only raises the demand for seconds.
    /// </summary>
    private Station SearchPrice(Station left, Station right)
    {
        _trace?.EnterSearch(Phases.SearchPrice);
        for (bool isSimplest = true; Probes < MostProbes; isSimplest = !isSimplest)
        {
            (Price low, Price high) = (left.Price, right.Price);
            Station station = left with { Price = isSimplest ? Price.Simplest(low, high) : Price.Middle(low, high) };
            switch (Probe(station))
            {
                case Demand.TooManySeconds: left = station; break;
                case Demand.TooManyFirsts: right = station; break;
                default: return station;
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
            return Clear(Construction.MarketClearsAtStation, runs);
        }

        _trace?.Enter(Phases.Settle);
        _market.RunOut(station.Price, runs);
        return Construction.MarketRunsOut;
    }

    private readonly Construction Clear(Construction ending, RunList runs)
    {
        _trace?.Enter(Phases.Settle);
        _market.Clear(runs);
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
