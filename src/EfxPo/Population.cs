using EfxPo.Memory;
using EfxPo.Ranking;
using EfxPo.Search;

namespace EfxPo;

/// <summary>
/// Agents ranked once, so that each supply takes O(log n + log m) for n agents and m goods. Immutable and thread-safe.
/// </summary>
public sealed class Population
{
    private readonly StoredRanking _ranking;

    /// <summary>Ranks the agents and keeps a copy of them: 24 bytes a row, or 40 with counts.</summary>
    public Population(Agents agents)
        : this(agents, CancellationToken.None)
    {
    }

    internal Population(Agents agents, CancellationToken cancellation)
    {
        agents.ThrowIfDefault();
        using var workspace = new Scratch<ulong>(RankedAgents.WorkspaceLength(agents.Rows));
        _ranking = RankedAgents.Select(agents, workspace.Span, cancellation).Store();
    }

    internal RankedAgents Ranked => new(_ranking);

    /// <summary>
    /// Gives the same answer as <see cref="Solver.Solve"/>. The segments come at once; their rows are listed, in
    /// linear time, when something first asks for a row.
    /// </summary>
    /// <param name="supply">The copies of each good. Either may be zero.</param>
    public Allocation Solve(Bundle supply)
    {
        RankedAgents ranked = Ranked;
        var division = Division.Find(ranked, supply);
        return new Allocation(division.ToSegments(ranked), division.Certificate, this);
    }
}
