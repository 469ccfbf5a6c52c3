using System.Numerics;
using System.Runtime.CompilerServices;
using EfxPo.Input;
using EfxPo.Tracing;
using EfxPo.TwoKinds.Answers;
using EfxPo.TwoKinds.Ranking;
using EfxPo.Work;

namespace EfxPo.TwoKinds.Methods.Market;

/// <summary>
/// A market with one price, for agents with weights or caps: EF1 and Pareto optimal with respect to both. This goes
/// beyond the paper. docs/internals/market.md describes it; that it always ends well is tested but not proved.
/// </summary>
internal static class MarketMethod
{
    /// <summary>
    /// The runs, and beside them the market at its largest. The segments come once the market has gone, and take less.
    /// </summary>
    public static int MostBytesPerRow(Bundle supply) => Unsafe.SizeOf<Run>()
        + (CanCount<uint>(supply) ? BytesPerParty<uint>()
        : CanCount<ulong>(supply) ? BytesPerParty<ulong>()
        : BytesPerParty<UInt128>());

    /// <summary>
    /// A row takes about as long as so many rows of a plain instance. A larger supply needs a finer price, and so more
    /// probes; and from about 2^44 on, floats cannot count an agent's steps.
    /// </summary>
    public static int EffortPerRow(Bundle supply) => Math.Max(supply.First, supply.Second) switch
    {
        < 1UL << 20 => 64,
        < 1UL << 44 => 512,
        _ => 16_384,
    };

    /// <summary>Fills a clear answer.</summary>
    /// <exception cref="InvalidOperationException">The result failed its check, which would be a bug.</exception>
    public static void Divide(
        in RankedAgents ranked,
        in Terms terms,
        Bundle supply,
        bool areChores,
        ref Answer answer,
        SolveTrace? trace,
        WorkMeter work)
    {
        trace?.Enter(Phases.LineUp);

        // A buffer may still have the memory of its last answer.
        answer.Release();
        using var runs = new RunList(ranked.Rows);
        Proof proof = CanCount<uint>(supply) ? Find<uint>(ranked, terms, supply, areChores, runs, trace, work)
            : CanCount<ulong>(supply) ? Find<ulong>(ranked, terms, supply, areChores, runs, trace, work)
            : Find<UInt128>(ranked, terms, supply, areChores, runs, trace, work);
        if (areChores)
        {
            runs.Span.Reverse();
        }

        trace?.Enter(Phases.Check);
        if (new MarketCheck(ranked, terms, supply, runs.Span, areChores, work).FindFault(proof) is { } fault)
        {
            throw new InvalidOperationException($"the {proof.Ending} allocation {fault}: this is a bug");
        }

        trace?.Enter(Phases.Encode);
        answer.Fill(ranked, runs.Span, new Certificate
        {
            Construction = proof.Ending,
            T = (ulong)Math.Max(proof.Station.T - ranked.Census.Idle, 0),
            Probes = proof.Probes,
        });
        (answer.Guarantee, answer.LeftOver) = (Guarantee.Ef1, MarketCheck.LeftOver(supply, runs.Span).ToBundle());
    }

    /// <summary>Whether another method's answer is within the caps, and so needs no market.</summary>
    public static bool FitsCaps(in RankedAgents ranked, in Terms terms, ReadOnlySpan<Run> runs)
    {
        foreach ((int row, _, Bundle bundle) in new RunRows(ranked, runs))
        {
            if (!terms.CapsOf(row).Allow(bundle))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Whether a type can count the steps of any path, whose caps are at most the supply and one.</summary>
    private static bool CanCount<T>(Bundle supply)
        where T : IBinaryInteger<T>, IMinMaxValue<T> =>
        (UInt128)supply.First + supply.Second + 3 < UInt128.CreateTruncating(T.MaxValue);

    private static int BytesPerParty<T>()
        where T : unmanaged, IBinaryInteger<T> =>
        Line<T>.MostBytesPerRow + LevelSearch<T>.BytesPerParty + Settlement<T>.BytesPerParty;

    private static Proof Find<T>(
        in RankedAgents ranked,
        in Terms terms,
        Bundle supply,
        bool areChores,
        RunList runs,
        SolveTrace? trace,
        WorkMeter work)
        where T : unmanaged, IBinaryInteger<T>
    {
        using var line = new Line<T>(ranked, terms, supply, areChores, work);
        using var market = new Market<T>(line, supply, work);

        // From F on, one dear copy outweighs any cheap ones in every level. So all prices beyond it order the steps
        // alike, and F can stand in for them: for infinity, and for a ratio of 10^600.
        BigInteger limit = 2 * (BigInteger)((UInt128)supply.First + supply.Second + 1) * line.HeaviestWeight;
        if (areChores && ranked.Census.AnyIsFree)
        {
            trace?.Enter(Phases.Settle);
            market.ShareEachKind(runs);
            return new Proof(Construction.FreeChore, new Station(0, Price.One), limit, Probes: 0);
        }

        var search = new StationSearch<T>(ranked, market, areChores, limit, trace);
        (Construction ending, Station station) = search.Run(runs);
        return new Proof(ending, station, limit, search.Probes);
    }
}

/// <summary>Where the search ended, which tells the check what to look for.</summary>
/// <param name="Ending">How.</param>
/// <param name="Station">At which t and price.</param>
/// <param name="Limit">F, which ratios beyond it count as.</param>
/// <param name="Probes">After how many probes.</param>
internal readonly record struct Proof(Construction Ending, Station Station, BigInteger Limit, int Probes);
