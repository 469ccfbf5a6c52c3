using System.Runtime.CompilerServices;
using EfxPo.Input;
using EfxPo.Memory;
using EfxPo.Tracing;
using EfxPo.TwoKinds.Answers;
using EfxPo.TwoKinds.Methods.Chores;
using EfxPo.TwoKinds.Methods.Goods;
using EfxPo.TwoKinds.Methods.Market;
using EfxPo.TwoKinds.Ranking;
using EfxPo.Work;

namespace EfxPo;

/// <summary>
/// Divides two kinds of goods so that the result is EFX and Pareto optimal, by the algorithm of "EFX and PO
/// Allocation Exists for Two Types of Goods" (Davidiuk, Dementiev, Ignatiev, Sagunov). It does the same for
/// chores. Under weights or caps the result is EF1 and Pareto optimal. Thread-safe.
/// </summary>
/// <remarks>A listener to the activity source <c>EfxPo</c> gets a span for each solve and each of its phases.</remarks>
/// <example>
/// <code>
/// var agents = new Agents(first: [1, 1], second: [10, 9]);
/// Allocation allocation = Solver.Solve(agents, supply: new Bundle(2, 2));
/// Bundle bundle = allocation.BundleOf(row: 1); // (1, 1)
/// </code>
/// </example>
public static class Solver
{
    private const int BytesToRankRow = 20;

    /// <summary>
    /// Divides goods, with ties by row. The same input always gets the same answer. To try many supplies on the same
    /// agents, use <see cref="Population"/>.
    /// </summary>
    /// <remarks>
    /// Without weights or caps it takes time linear in the rows, and 20 bytes a row beyond its result. After a large
    /// solve that memory is kept for the next one, for five seconds.
    /// </remarks>
    /// <param name="agents">Who shares the goods.</param>
    /// <param name="supply">The copies of each good. Either may be zero.</param>
    public static Allocation Solve(Agents agents, Bundle supply) => Allocate(agents, supply, rules: default, default);

    /// <summary>The same under any rules.</summary>
    /// <param name="agents">Who shares the goods or chores.</param>
    /// <param name="supply">The copies of each kind. Either may be zero.</param>
    /// <param name="rules">Whether they are chores, and whether ties go by lot.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="ArgumentException">Chores have caps, or a lottery has counts.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static Allocation Solve(
        Agents agents, Bundle supply, Rules rules, CancellationToken cancellation = default) =>
        Allocate(agents, supply, rules, cancellation);

    /// <summary>The same into memory that can be used again, so that nothing need be allocated.</summary>
    /// <param name="agents">Who shares the goods or chores.</param>
    /// <param name="supply">The copies of each kind. Either may be zero.</param>
    /// <param name="result">Takes the allocation in place of its last.</param>
    /// <param name="rules">Whether they are chores, and whether ties go by lot.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="ArgumentException">Chores have caps, or a lottery has counts.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static void Solve(
        Agents agents,
        Bundle supply,
        AllocationBuffer result,
        Rules rules = default,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(result);
        agents.ThrowIfUnfit(rules);
        using var trace = SolveTrace.Start();
        Solve(agents, supply, rules, ref result.Answer, trace, Allowance.Unlimited(cancellation));
    }

    /// <summary>For an edge, which has checked the rules, begun the trace, and limits the work of a market.</summary>
    internal static void Solve(
        in Agents agents,
        Bundle supply,
        Rules rules,
        AllocationBuffer result,
        SolveTrace? trace,
        in Allowance allowance) => Solve(agents, supply, rules, ref result.Answer, trace, allowance);

    /// <summary>What a solve of so many rows may take, with or without lists of weights or caps.</summary>
    internal static SolveCost Estimate(int rows, bool hasTerms, Bundle supply)
    {
        if (!hasTerms)
        {
            return new SolveCost((long)BytesToRankRow * rows, PlainRows: rows, Runs.Most);
        }

        long most = (long)rows + RunList.MostExtraRuns;
        long bytes = (BytesToRankRow + MarketMethod.MostBytesPerRow(supply)) * most;
        return new SolveCost(bytes, MarketMethod.EffortPerRow(supply) * most, (int)most);
    }

    /// <summary>Every solve comes through here: it chooses the method, and turns its runs into segments.</summary>
    internal static void Divide(
        in RankedAgents ranked,
        in Terms terms,
        Bundle supply,
        bool areChores,
        ref Answer answer,
        SolveTrace? trace,
        in Allowance allowance)
    {
        answer.Clear();
        allowance.Cancellation.ThrowIfCancellationRequested();
        bool weighEqually = terms.Weights.IsEmpty || terms.WeighEqually(ranked.Counts);
        if (!weighEqually || !TryDivideEfx(ranked, terms, supply, areChores, ref answer, trace))
        {
            MarketMethod.Divide(ranked, terms, supply, areChores, ref answer, trace, allowance.StartMeter());
        }

        trace?.Describe(ranked.Rows, ranked.Census.Total, answer.Certificate);
    }

    /// <summary>Among equal agents, the answer that ignores caps is still EFX and optimal if it fits them.</summary>
    private static bool TryDivideEfx(
        in RankedAgents ranked, in Terms terms, Bundle supply, bool areChores, ref Answer answer, SolveTrace? trace)
    {
        Runs runs = default;
        Certificate certificate = areChores
            ? ChoresMethod.Divide(ranked, supply, ref runs, trace)
            : GoodsMethod.Divide(ranked, supply, ref runs, trace);
        if (terms.HasCaps && !MarketMethod.FitsCaps(ranked, terms, runs.Span))
        {
            return false;
        }

        trace?.Enter(Phases.Encode);
        answer.Fill(ranked, runs.Span, certificate);
        return true;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Allocation Allocate(in Agents agents, Bundle supply, Rules rules, CancellationToken cancellation)
    {
        agents.ThrowIfUnfit(rules);
        using var trace = SolveTrace.Start();
        var allocation = new Allocation();
        Solve(agents, supply, rules, ref allocation.Answer, trace, Allowance.Unlimited(cancellation));
        return allocation;
    }

    [SkipLocalsInit]
    private static void Solve(
        in Agents agents,
        Bundle supply,
        Rules rules,
        ref Answer answer,
        SolveTrace? trace,
        in Allowance allowance)
    {
        trace?.Enter(Phases.Preprocess);
        using var workspace = new Scratch<ulong>(
            RankWorkspace.LengthFor(agents.Rows), stackalloc ulong[RankWorkspace.StackLength]);
        var ranked = RankedAgents.Select(
            agents, workspace.Span, allowance.Cancellation, new Lottery(rules.Lottery), !agents.Terms.AreGiven);
        Divide(ranked, agents.Terms, supply, rules.Chores, ref answer, trace, allowance);
    }
}
