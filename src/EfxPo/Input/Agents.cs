using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using EfxPo.Input;

namespace EfxPo;

/// <summary>
/// A table of agents: what one copy of each good is worth to each row. It is a checked view of the caller's spans,
/// which must not change while it is in use.
/// </summary>
/// <remarks>Only the ratio of a row's two values matters, so each row may use its own unit.</remarks>
public readonly ref struct Agents
{
    /// <summary>In a list of caps: this row has none.</summary>
    public const ulong NoCap = ulong.MaxValue;

    // Fields, so that they are read where they lie.
    internal readonly ValueColumns Values;
    internal readonly Census Census;
    internal readonly Terms Terms;

    /// <summary>
    /// Takes values as doubles. Each stands for the shortest decimal that reads back as it, so 0.3 is exactly three
    /// times 0.1.
    /// </summary>
    /// <param name="first">What a first good is worth to each row: finite, and zero or more.</param>
    /// <param name="second">The same for a second good.</param>
    /// <param name="counts">How many identical agents each row stands for. Empty means one each.</param>
    /// <exception cref="ArgumentException">The input is invalid. The message names the list and the row.</exception>
    public Agents(ReadOnlySpan<double> first, ReadOnlySpan<double> second, ReadOnlySpan<ulong> counts = default)
        : this(new ValueColumns(first, second), counts)
    {
    }

    /// <summary>Takes values as integers, which stay exact up to 2^64 − 1.</summary>
    /// <param name="first">What a first good is worth to each row.</param>
    /// <param name="second">The same for a second good.</param>
    /// <param name="counts">How many identical agents each row stands for. Empty means one each.</param>
    /// <exception cref="ArgumentException">The input is invalid. The message names the list and the row.</exception>
    [OverloadResolutionPriority(1)] // So that [1, 2] reads as integers.
    public Agents(ReadOnlySpan<ulong> first, ReadOnlySpan<ulong> second, ReadOnlySpan<ulong> counts = default)
        : this(new ValueColumns(first, second), counts)
    {
    }

    private Agents(ValueColumns values, ReadOnlySpan<ulong> counts)
        : this(values, counts, terms: default, ColumnNames.Parameters, out string? problem)
    {
        if (problem is not null)
        {
            throw new ArgumentException(problem);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Agents(
        ValueColumns values, ReadOnlySpan<ulong> counts, Terms terms, ColumnNames names, out string? problem)
    {
        Terms = terms;
        Values = values;
        Counts = counts;
        problem = null;
        if (!(counts.IsEmpty && Census.TryTake(Values, out Census))
            && (problem = AgentRules.FindProblem(Values, counts, names)) is null)
        {
            Census = Census.Take(Values, counts);
        }
    }

    /// <summary>
    /// The entitlement of each agent of a row, such as a quota share: above 0. Empty means that all are equal.
    /// </summary>
    /// <exception cref="ArgumentException">The list is invalid. The message names it and the row.</exception>
    public ReadOnlySpan<ulong> Weights
    {
        get => Terms.Weights;
        init => Terms = Checked(Terms with { Weights = value });
    }

    /// <summary>
    /// The most first goods that one agent of a row can use, or <see cref="NoCap"/>. Empty means no caps.
    /// </summary>
    /// <exception cref="ArgumentException">The list has the wrong length.</exception>
    public ReadOnlySpan<ulong> FirstCaps
    {
        get => Terms.FirstCaps;
        init => Terms = Checked(Terms with { FirstCaps = value });
    }

    /// <summary>As <see cref="FirstCaps"/>, for second goods.</summary>
    public ReadOnlySpan<ulong> SecondCaps
    {
        get => Terms.SecondCaps;
        init => Terms = Checked(Terms with { SecondCaps = value });
    }

    /// <summary>As <see cref="FirstCaps"/>, for the copies of both goods together.</summary>
    public ReadOnlySpan<ulong> TotalCaps
    {
        get => Terms.TotalCaps;
        init => Terms = Checked(Terms with { TotalCaps = value });
    }

    internal ReadOnlySpan<ulong> Counts { get; }

    internal int Rows => Values.Rows;

    /// <summary>Checks all that the public constructors and <see cref="ThrowIfUnfit"/> do, without throwing.</summary>
    internal static bool TryCreate(
        scoped in ValueColumns values,
        ReadOnlySpan<ulong> counts,
        scoped in Terms terms,
        Rules rules,
        ColumnNames names,
        out Agents agents,
        [NotNullWhen(false)] out string? problem)
    {
        agents = new Agents(values, counts, terms, names, out problem);
        problem ??= terms.AreGiven ? AgentRules.FindProblem(terms, values.Rows, names) : null;
        problem ??= rules == default ? null : AgentRules.FindConflict(rules, counts, terms, names);
        return problem is null;
    }

    /// <summary>
    /// Guards the public entry points against rules that these agents cannot have, and against
    /// <c>default(Agents)</c>, which no constructor has seen.
    /// </summary>
    internal void ThrowIfUnfit(Rules rules)
    {
        string? problem = Rows == 0
            ? AgentRules.FindProblem(Values, Counts, ColumnNames.Parameters)
            : rules == default ? null : AgentRules.FindConflict(rules, Counts, Terms, ColumnNames.Parameters);
        if (problem is not null)
        {
            throw new ArgumentException(problem);
        }
    }

    private Terms Checked(Terms terms) => AgentRules.FindProblem(terms, Rows, ColumnNames.Parameters) is { } problem
        ? throw new ArgumentException(problem)
        : terms;
}
