using EfxPo.Input;
using EfxPo.Memory;
using EfxPo.Tracing;
using EfxPo.TwoKinds.Answers;
using EfxPo.TwoKinds.Ranking;
using EfxPo.Work;

namespace EfxPo;

/// <summary>
/// Agents ranked once, so that each supply takes O(log n + log m) for n agents and m goods. Under weights or caps a
/// supply takes as long as any solve. Immutable and thread-safe.
/// </summary>
public sealed class Population
{
    private readonly ulong[] _weights;
    private readonly ulong[] _firstCaps;
    private readonly ulong[] _secondCaps;
    private readonly ulong[] _totalCaps;
    private readonly bool _areChores;

    /// <summary>
    /// Ranks the agents and keeps a copy of them: 24 bytes a row, 16 more with counts, and 8 for each other list.
    /// </summary>
    public Population(Agents agents)
        : this(agents, rules: default)
    {
    }

    /// <summary>The same under any rules, which then hold for every supply.</summary>
    /// <exception cref="ArgumentException">Chores have caps, or a lottery has counts.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public Population(Agents agents, Rules rules, CancellationToken cancellation = default)
    {
        agents.ThrowIfUnfit(rules);
        using var workspace = new Scratch<ulong>(RankWorkspace.LengthFor(agents.Rows));
        Ranking = RankedAgents.Select(agents, workspace.Span, cancellation, new Lottery(rules.Lottery)).Store();
        (_weights, _totalCaps) = (agents.Weights.ToArray(), agents.TotalCaps.ToArray());
        (_firstCaps, _secondCaps) = (agents.FirstCaps.ToArray(), agents.SecondCaps.ToArray());
        _areChores = rules.Chores;
    }

    internal StoredRanking Ranking { get; }

    internal long AgentCount => Ranking.Census.Total;

    /// <summary>
    /// Gives the same answer as <see cref="Solver"/>. The segments come at once; their rows are listed, in linear
    /// time, when something first asks for a row.
    /// </summary>
    /// <param name="supply">The copies of each good. Either may be zero.</param>
    public Allocation Solve(Bundle supply) => Solve(supply, CancellationToken.None);

    /// <summary>The same with a way to stop it, since under weights or caps it can take long.</summary>
    /// <param name="supply">The copies of each good. Either may be zero.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public Allocation Solve(Bundle supply, CancellationToken cancellation)
    {
        using var trace = SolveTrace.Start();
        var allocation = new Allocation(unlisted: Ranking);
        Divide(supply, ref allocation.Answer, trace, Allowance.Unlimited(cancellation));
        return allocation;
    }

    internal void Solve(Bundle supply, AllocationBuffer result, SolveTrace? trace, in Allowance allowance) =>
        Divide(supply, ref result.Answer, trace, allowance);

    private void Divide(Bundle supply, ref Answer answer, SolveTrace? trace, in Allowance allowance)
    {
        var terms =
            new Terms { Weights = _weights, FirstCaps = _firstCaps, SecondCaps = _secondCaps, TotalCaps = _totalCaps };
        Solver.Divide(new RankedAgents(Ranking), terms, supply, _areChores, ref answer, trace, allowance);
    }
}
