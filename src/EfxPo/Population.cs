using EfxPo.Answers;
using EfxPo.Memory;
using EfxPo.Ranking;
using EfxPo.Tracing;

namespace EfxPo;

/// <summary>
/// Agents ranked once, so that each supply takes O(log n + log m) for n agents and m goods. Immutable and thread-safe.
/// </summary>
public sealed class Population
{
    /// <summary>Ranks the agents and keeps a copy of them: 24 bytes a row, or 40 with counts.</summary>
    public Population(Agents agents)
        : this(agents, CancellationToken.None)
    {
    }

    internal Population(Agents agents, CancellationToken cancellation)
    {
        agents.ThrowIfDefault();
        using var workspace = new Scratch<ulong>(RankedAgents.WorkspaceLength(agents.Rows));
        Ranking = RankedAgents.Select(agents, workspace.Span, cancellation).Store();
    }

    internal StoredRanking Ranking { get; }

    internal long AgentCount => Ranking.Census.Total;

    /// <summary>
    /// Gives the same answer as <see cref="Solver"/>. The segments come at once; their rows are listed, in linear
    /// time, when something first asks for a row.
    /// </summary>
    /// <param name="supply">The copies of each good. Either may be zero.</param>
    public Allocation Solve(Bundle supply)
    {
        using var trace = SolveTrace.Start();
        var answer = new Answer(omitsRows: true, borrows: false);
        Solver.Divide(new RankedAgents(Ranking), supply, ref answer, trace);
        return new Allocation(answer, unlisted: Ranking);
    }

    internal void Solve(Bundle supply, AllocationBuffer result, SolveTrace? trace) =>
        Solver.Divide(new RankedAgents(Ranking), supply, ref result.Answer, trace);
}
