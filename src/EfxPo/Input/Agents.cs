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
    /// <summary>
    /// Takes values as doubles. Each stands for the shortest decimal that reads back as it, so 0.3 is exactly three
    /// times 0.1.
    /// </summary>
    /// <param name="first">What a first good is worth to each row: finite, and zero or more.</param>
    /// <param name="second">The same for a second good.</param>
    /// <param name="counts">How many identical agents each row stands for. Empty means one each.</param>
    /// <exception cref="ArgumentException">The input is invalid. The message names the list and the row.</exception>
    public Agents(ReadOnlySpan<double> first, ReadOnlySpan<double> second, ReadOnlySpan<ulong> counts = default) =>
        this = Checked(new ValueColumns(first, second), counts);

    /// <summary>Takes values as integers, which stay exact up to 2^64 − 1.</summary>
    /// <param name="first">What a first good is worth to each row.</param>
    /// <param name="second">The same for a second good.</param>
    /// <param name="counts">How many identical agents each row stands for. Empty means one each.</param>
    /// <exception cref="ArgumentException">The input is invalid. The message names the list and the row.</exception>
    [OverloadResolutionPriority(1)] // So that [1, 2] reads as integers.
    public Agents(ReadOnlySpan<ulong> first, ReadOnlySpan<ulong> second, ReadOnlySpan<ulong> counts = default) =>
        this = Checked(new ValueColumns(first, second), counts);

    private Agents(ValueColumns values, ReadOnlySpan<ulong> counts, scoped in Census census)
    {
        Values = values;
        Counts = counts;
        Census = census;
    }

    internal ValueColumns Values { get; }

    internal ReadOnlySpan<ulong> Counts { get; }

    internal Census Census { get; }

    internal int Rows => Values.Rows;

    internal static bool TryCreate(
        ValueColumns values,
        ReadOnlySpan<ulong> counts,
        ColumnNames names,
        out Agents agents,
        [NotNullWhen(false)] out string? problem)
    {
        problem = AgentRules.FindProblem(values, counts, names);
        agents = problem is null ? new Agents(values, counts, Census.Take(values, counts)) : default;
        return problem is null;
    }

    /// <summary>Guards the public entry points against <c>default(Agents)</c>, which no constructor has seen.</summary>
    internal void ThrowIfDefault()
    {
        if (Rows == 0)
        {
            throw new ArgumentException(AgentRules.FindProblem(Values, Counts, ColumnNames.Parameters));
        }
    }

    private static Agents Checked(ValueColumns values, ReadOnlySpan<ulong> counts) =>
        TryCreate(values, counts, ColumnNames.Parameters, out Agents agents, out string? problem)
            ? agents
            : throw new ArgumentException(problem);
}
