using EfxPo.Grpc.Settings;
using EfxPo.Grpc.Wire;
using EfxPo.Input;

namespace EfxPo.Grpc.Solving;

/// <summary>The contract's rules for one instance, on top of the library's. Each returns null if all is well.</summary>
internal static class InstanceRules
{
    private static readonly ColumnNames Doubles = new("agents.first_values", "agents.second_values", "agents.counts")
    {
        Weights = "agents.weights",
        FirstCaps = "agents.first_caps",
        SecondCaps = "agents.second_caps",
        TotalCaps = "agents.total_caps",
        Chores = "rules.chores",
        Lottery = "rules.lottery",
    };

    private static readonly ColumnNames Integers = Doubles with
    {
        First = "agents.first_integers",
        Second = "agents.second_integers",
    };

    public static Failure? CheckId(Extent id, LimitSettings limits) => id.Length <= limits.MaxIdBytes
        ? null
        : Failure.PastLimit($"id is {id.Length} bytes", nameof(limits.MaxIdBytes), limits.MaxIdBytes);

    /// <param name="layout">Where the lists lie.</param>
    /// <param name="rules">What the agents must be fit for.</param>
    /// <param name="source">The bytes that they lie in.</param>
    /// <param name="words">Room for <see cref="AgentsLayout.WordsToDecode"/>.</param>
    /// <param name="limits">The server's limits.</param>
    /// <param name="agents">A view of the source and the words.</param>
    public static Failure? ReadAgents(
        scoped in AgentsLayout layout,
        Rules rules,
        ColumnSource source,
        Span<ulong> words,
        LimitSettings limits,
        out Agents agents)
    {
        agents = default;
        if (layout.HasDoubles && layout.HasIntegers)
        {
            return Failure.Invalid(
                $"{(layout.Has(V1.Agents.FirstValuesFieldNumber) ? Doubles.First : Doubles.Second)}[0] and "
                + $"{(layout.Has(V1.Agents.FirstIntegersFieldNumber) ? Integers.First : Integers.Second)}[0] "
                + "are both given: send values or integers, not both");
        }

        ValueColumns values = layout.Decode(source, words, out ReadOnlySpan<ulong> counts, out Terms terms);
        return CheckAgents(values, counts, terms, rules, limits, out agents);
    }

    /// <summary>The same for lists that are decoded already.</summary>
    public static Failure? CheckAgents(
        scoped in ValueColumns values,
        ReadOnlySpan<ulong> counts,
        scoped in Terms terms,
        Rules rules,
        LimitSettings limits,
        out Agents agents)
    {
        ColumnNames names = values.AreDoubles || values.Rows + values.Second.Length == 0 ? Doubles : Integers;
        bool isValid = Agents.TryCreate(values, counts, terms, rules, names, out agents, out string? problem);
        if (!isValid || agents.Census.Total > limits.MaxAgents)
        {
            return TooManyAgents(values.Rows, counts, limits) ?? Failure.Invalid(problem!);
        }

        return values.Rows > limits.MaxMarketRows && terms.AreGiven
            ? Failure.PastLimit(
                $"agents has {values.Rows} rows with weights or caps",
                nameof(limits.MaxMarketRows),
                limits.MaxMarketRows)
            : null;
    }

    /// <summary>
    /// A total that fits 64 bits can be past the limit. One that does not is left to the library's rules.
    /// </summary>
    private static Failure? TooManyAgents(int rows, ReadOnlySpan<ulong> counts, LimitSettings limits)
    {
        if (counts.IsEmpty)
        {
            return rows > limits.MaxAgents ? PastLimit($"agents has {rows} rows") : null;
        }

        int row = AgentRules.FirstRowPast(counts, (ulong)limits.MaxAgents);
        return row >= 0 && AgentRules.FirstRowPast(counts, ulong.MaxValue) < 0
            ? PastLimit($"{Doubles.Counts}[{row}] is {counts[row]}, which makes too many agents")
            : null;

        Failure PastLimit(string what) => Failure.PastLimit(what, nameof(limits.MaxAgents), limits.MaxAgents);
    }
}
