using EfxPo.Memory;
using EfxPo.Ranking;
using EfxPo.Search;

namespace EfxPo;

/// <summary>
/// Divides two kinds of goods so that the result is EFX and Pareto optimal, by the algorithm of "EFX and PO
/// Allocation Exists for Two Types of Goods" (Davidiuk, Dementiev, Ignatiev, Sagunov). Thread-safe.
/// </summary>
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
        agents.ThrowIfDefault();
        using var workspace = new Scratch<ulong>(
            RankedAgents.WorkspaceLength(agents.Rows), stackalloc ulong[RankedAgents.StackWorkspaceLength]);
        var ranked = RankedAgents.Select(agents, workspace.Span, CancellationToken.None);

        var division = Division.Find(ranked, supply);
        Segment[] segments = division.ToSegments(ranked);
        return new Allocation(segments, division.Certificate, SegmentRows.Collect(ranked, segments));
    }
}
