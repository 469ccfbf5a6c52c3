using EfxPo.Answers;
using EfxPo.Memory;
using EfxPo.Methods.Goods;
using EfxPo.Ranking;
using EfxPo.Tracing;

namespace EfxPo;

/// <summary>
/// Divides two kinds of goods so that the result is EFX and Pareto optimal, by the algorithm of "EFX and PO
/// Allocation Exists for Two Types of Goods" (Davidiuk, Dementiev, Ignatiev, Sagunov). Thread-safe.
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
    /// <summary>
    /// Gives out the whole supply, in time linear in the rows. The same input always gets the same answer. To try
    /// many supplies on the same agents, use <see cref="Population"/>.
    /// </summary>
    /// <remarks>
    /// It works in 18 bytes a row beyond its result. After a large solve that memory is kept for the next one, for
    /// five seconds.
    /// </remarks>
    /// <param name="agents">Who shares the goods.</param>
    /// <param name="supply">The copies of each good. Either may be zero.</param>
    public static Allocation Solve(Agents agents, Bundle supply)
    {
        using var trace = SolveTrace.Start();
        var answer = new Answer(omitsRows: false, borrows: false);
        Solve(agents, supply, ref answer, trace, CancellationToken.None);
        return new Allocation(answer);
    }

    /// <summary>The same into memory that can be used again, so that nothing is allocated.</summary>
    /// <param name="agents">Who shares the goods.</param>
    /// <param name="supply">The copies of each good. Either may be zero.</param>
    /// <param name="result">Takes the allocation in place of its last.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static void Solve(
        Agents agents, Bundle supply, AllocationBuffer result, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(result);
        using var trace = SolveTrace.Start();
        Solve(agents, supply, result, trace, cancellation);
    }

    /// <summary>For an edge that has begun the trace, since reading and writing are part of its solve.</summary>
    internal static void Solve(
        in Agents agents, Bundle supply, AllocationBuffer result, SolveTrace? trace, CancellationToken cancellation) =>
        Solve(agents, supply, ref result.Answer, trace, cancellation);

    /// <summary>Every solve comes through here: it chooses the method, and turns its runs into segments.</summary>
    internal static void Divide(in RankedAgents ranked, Bundle supply, ref Answer answer, SolveTrace? trace)
    {
        answer.Clear();
        Runs runs = default;
        Certificate certificate = GoodsMethod.Divide(ranked, supply, ref runs, trace);
        trace?.Enter(Phases.Encode);
        answer.Fill(ranked, runs.Span, certificate);
        trace?.Describe(ranked.Rows, ranked.Census.Total, certificate);
    }

    private static void Solve(
        in Agents agents, Bundle supply, ref Answer answer, SolveTrace? trace, CancellationToken cancellation)
    {
        agents.ThrowIfDefault();
        cancellation.ThrowIfCancellationRequested();
        trace?.Enter(Phases.Preprocess);
        using var workspace = new Scratch<ulong>(
            RankedAgents.WorkspaceLength(agents.Rows), stackalloc ulong[RankedAgents.StackWorkspaceLength]);
        Divide(RankedAgents.Select(agents, workspace.Span, cancellation), supply, ref answer, trace);
    }
}
