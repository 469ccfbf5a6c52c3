using System.Runtime.InteropServices;
using EfxPo.Arithmetic;

namespace EfxPo.AnyKinds.Problems;

/// <summary>
/// A valid problem in the one form that every method reads. Values are whole numbers, and a banned good is worth 0. The
/// <i>agents</i> are the rows in the order of the lottery, so a method breaks ties by agent and never sees the draw. An
/// allocation is a list of copies, agent by agent, in which <see cref="Cell"/> finds a place. Immutable.
/// </summary>
internal sealed class Economy
{
    private readonly int[]? _rows;
    private readonly ulong[] _supply;
    private readonly ulong[]? _weights;
    private readonly ulong[]? _totalCaps;
    private readonly ulong[]? _caps;
    private readonly ulong[]? _totalMinimums;
    private readonly ulong[]? _minimums;
    private readonly ulong[]? _history;

    /// <exception cref="ArgumentException">The problem is invalid.</exception>
    public Economy(in Problem problem)
    {
        if (ProblemRules.FindFault(problem) is { } fault)
        {
            throw new ArgumentException(fault);
        }

        (Agents, Kinds, AreChores) = (problem.Rows, problem.Kinds, problem.Rules.Chores);
        _rows = problem.Rules.Lottery == 0 ? null : Draw(problem.Rules.Lottery, Agents);
        _supply = problem.Supply.ToArray();
        _weights = ByAgentUnlessAll(problem.Weights, problem.Weights.IsEmpty ? 1 : problem.Weights[0]);
        _totalCaps = ByAgentUnlessAll(problem.TotalCaps, Problem.NoCap);
        _caps = ByAgentUnlessAll(problem.Caps, Problem.NoCap);
        _totalMinimums = ByAgentUnlessAll(problem.TotalMinimums, 0);
        _minimums = ByAgentUnlessAll(problem.Minimums, 0);
        _history = ByAgentUnlessAll(problem.History, 0);

        bool areDoubles = problem.Integers.IsEmpty;
        ulong[] values = ByAgent(areDoubles ? MemoryMarshal.Cast<double, ulong>(problem.Doubles) : problem.Integers);
        for (int cell = 0; !AreChores && cell < _caps?.Length; cell++)
        {
            values[cell] = _caps[cell] == 0 ? 0 : values[cell];
        }

        Values = new ValueTable(Kinds, values, areDoubles);
        IsBounded = HasMinimums || (HasCaps && HasACapWithinReach());
    }

    private Economy(Economy bounded)
    {
        (Agents, Kinds, AreChores, Values) = (bounded.Agents, bounded.Kinds, bounded.AreChores, bounded.Values);
        (_rows, _supply, _weights, _history) = (bounded._rows, bounded._supply, bounded._weights, bounded._history);
        _caps = bounded._caps is null ? null : Array.ConvertAll(bounded._caps, cap => cap == 0 ? 0 : Problem.NoCap);
    }

    public int Agents { get; }

    public int Kinds { get; }

    public bool AreChores { get; }

    public ReadOnlySpan<ulong> Supply => _supply;

    /// <summary>What one copy is worth to an agent, or for chores what it costs: zero or more.</summary>
    public ValueTable Values { get; }

    /// <summary>Equal weights are all 1.</summary>
    public bool WeighEqually => _weights is null;

    /// <summary>Whether there is any cap, if only a ban.</summary>
    public bool HasCaps => _caps is not null || _totalCaps is not null;

    public bool HasMinimums => _minimums is not null || _totalMinimums is not null;

    /// <summary>Whether there is a minimum, or a cap other than a ban that a bundle could pass.</summary>
    public bool IsBounded { get; }

    /// <summary>Whether anyone is banned from a chore that has copies.</summary>
    public bool BansAChore =>
        AreChores && _caps?.Where((cap, cell) => cap == 0 && _supply[cell % Kinds] > 0).Any() == true;

    public bool HasHistory => _history is not null;

    public int Cell(int agent, int kind) => (agent * Kinds) + kind;

    /// <summary>The caller's own number for an agent, which any message must use.</summary>
    public int RowOf(int agent) => _rows?[agent] ?? agent;

    public ulong Weight(int agent) => _weights?[agent] ?? 1;

    /// <summary><see cref="Problem.NoCap"/> is no number at all: a bundle's copies can add up to more.</summary>
    public ulong TotalCap(int agent) => _totalCaps?[agent] ?? Problem.NoCap;

    public ulong Cap(int agent, int kind) => _caps?[Cell(agent, kind)] ?? Problem.NoCap;

    public ulong TotalMinimum(int agent) => _totalMinimums?[agent] ?? 0;

    public ulong Minimum(int agent, int kind) => _minimums?[Cell(agent, kind)] ?? 0;

    public ulong History(int agent, int kind) => _history?[Cell(agent, kind)] ?? 0;

    public bool IsBanned(int agent, int kind) => Cap(agent, kind) == 0;

    public bool HasBan(int agent) => _caps is not null && BundleOf(_caps, agent).Contains(0UL);

    /// <summary>Whether it may be given the kind: a good must be worth something, and a chore not banned.</summary>
    public bool Wants(int agent, int kind) => AreChores ? !IsBanned(agent, kind) : !Values.IsZero(agent, kind);

    /// <summary>One agent's copies in an allocation.</summary>
    public ReadOnlySpan<ulong> BundleOf(ReadOnlySpan<ulong> copies, int agent) => copies.Slice(agent * Kinds, Kinds);

    /// <summary>What a bundle is worth to an agent, or costs it, whatever its caps.</summary>
    public Integer Worth(int agent, ReadOnlySpan<ulong> bundle)
    {
        Integer worth = 0;
        for (int kind = 0; kind < Kinds; kind++)
        {
            worth = bundle[kind] == 0 ? worth : worth + (Values[agent, kind] * bundle[kind]);
        }

        return worth;
    }

    /// <summary>The same without any minimum or cap that could bind, but with its bans.</summary>
    public Economy WithBansOnly() => IsBounded ? new Economy(this) : this;

    /// <summary>Whether an allocation, which gives nobody a good worth 0, meets every minimum and cap.</summary>
    public bool Allows(ReadOnlySpan<ulong> copies)
    {
        for (int agent = 0; agent < Agents && IsBounded; agent++)
        {
            UInt128 total = 0;
            for (int kind = 0; kind < Kinds; kind++)
            {
                ulong held = copies[Cell(agent, kind)];
                total += held;
                if (held < Minimum(agent, kind) || held > Cap(agent, kind))
                {
                    return false;
                }
            }

            if (total < TotalMinimum(agent) || (total > TotalCap(agent) && TotalCap(agent) != Problem.NoCap))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The agents by falling weight. Equals keep their order.</summary>
    public int[] HeaviestFirst() => _weights is null
        ? [.. Enumerable.Range(0, Agents)]
        : [.. Enumerable.Range(0, Agents).OrderByDescending(agent => _weights[agent])];

    /// <summary>Puts a list with the same number of entries for each row into the agents' order.</summary>
    public ulong[] ByAgent(ReadOnlySpan<ulong> byRow)
    {
        ulong[] byAgent = byRow.ToArray();
        for (int agent = 0, width = byRow.Length / Agents; agent < _rows?.Length; agent++)
        {
            byRow.Slice(_rows[agent] * width, width).CopyTo(byAgent.AsSpan(agent * width));
        }

        return byAgent;
    }

    /// <summary>Puts an allocation back into the caller's order. It may return the same array.</summary>
    public ulong[] ByRow(ulong[] copies)
    {
        ulong[] byRow = _rows is null ? copies : new ulong[copies.Length];
        for (int agent = 0; agent < _rows?.Length; agent++)
        {
            BundleOf(copies, agent).CopyTo(byRow.AsSpan(_rows[agent] * Kinds));
        }

        return byRow;
    }

    /// <summary>The rows in ascending order of ticket.</summary>
    public static int[] Draw(ulong seed, int rows)
    {
        int[] order = [.. Enumerable.Range(0, rows)];
        Array.Sort(Array.ConvertAll(order, row => SplitMix64.Output(seed, (ulong)row + 1)), order);
        return order;
    }

    private bool HasACapWithinReach()
    {
        // An agent sees another's bundle scaled to its own weight, and that can be more than the supply.
        (Integer lightest, Integer heaviest) = (_weights?.Min() ?? 1, _weights?.Max() ?? 1);
        bool IsBelow(ulong cap, Integer copies) =>
            cap != Problem.NoCap && Integer.CompareProducts(cap, lightest, copies, heaviest) < 0;

        Integer all = _supply.Aggregate((Integer)0, (sum, copies) => sum + copies);
        return _totalCaps?.Any(cap => IsBelow(cap, all)) == true
            || _caps?.Where((cap, cell) => cap > 0 && IsBelow(cap, _supply[cell % Kinds])).Any() == true;
    }

    private ulong[]? ByAgentUnlessAll(ReadOnlySpan<ulong> list, ulong idle) =>
        list.ContainsAnyExcept(idle) ? ByAgent(list) : null;
}
