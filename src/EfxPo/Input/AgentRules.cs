using System.Globalization;
using EfxPo.Arithmetic;

namespace EfxPo.Input;

/// <summary>What makes a table of agents valid. Each rule gives a message for its first offender, or null.</summary>
internal static class AgentRules
{
    public static string? FindProblem(ValueColumns values, ReadOnlySpan<ulong> counts, ColumnNames names)
    {
        if (values.Second.Length != values.Rows)
        {
            return UnequalLengths(names.First, values.Rows, names.Second, values.Second.Length);
        }

        if (values.Rows == 0)
        {
            return $"{names.First} and {names.Second} are empty: there must be at least one agent";
        }

        if (values.AreDoubles
            && (BadValue(values.First, names.First) ?? BadValue(values.Second, names.Second)) is { } bad)
        {
            return bad;
        }

        return counts.IsEmpty ? null : BadCounts(counts, values.Rows, names);
    }

    public static string? FindProblem(in Terms terms, int rows, ColumnNames names)
    {
        string? BadLength(int length, string name) =>
            length == 0 || length == rows ? null : UnequalLengths(names.First, rows, name, length);

        return BadLength(terms.Weights.Length, names.Weights)
            ?? BadLength(terms.FirstCaps.Length, names.FirstCaps)
            ?? BadLength(terms.SecondCaps.Length, names.SecondCaps)
            ?? BadLength(terms.TotalCaps.Length, names.TotalCaps)
            ?? (terms.Weights.IndexOf(0UL) is >= 0 and int row
                ? $"{names.Weights}[{row}] is 0: weights must be above 0, so leave out a row that is to get nothing"
                : null);
    }

    /// <summary>What these agents cannot have under these rules.</summary>
    public static string? FindConflict(Rules rules, ReadOnlySpan<ulong> counts, in Terms terms, ColumnNames names)
    {
        if (rules.Lottery != 0 && !counts.IsEmpty)
        {
            return $"{names.Lottery} and {names.Counts} are both given: a cohort would hold one ticket for all its "
                + "members, so give each agent a row";
        }

        return rules.Chores
            ? CappedChores(terms.FirstCaps, names.FirstCaps, names)
                ?? CappedChores(terms.SecondCaps, names.SecondCaps, names)
                ?? CappedChores(terms.TotalCaps, names.TotalCaps, names)
            : null;
    }

    /// <summary>The row at which the counts first add up to more than <paramref name="most"/>, or −1.</summary>
    public static int FirstRowPast(ReadOnlySpan<ulong> counts, ulong most)
    {
        for (int row = 0; row < counts.Length; row++)
        {
            if (counts[row] > most)
            {
                return row;
            }

            most -= counts[row];
        }

        return -1;
    }

    private static string? CappedChores(ReadOnlySpan<ulong> caps, string name, ColumnNames names) =>
        caps.IndexOfAnyExcept(Agents.NoCap) is >= 0 and int row
            ? $"{name}[{row}] is {caps[row]}, but {names.Chores} is set: chores take weights and no caps"
            : null;

    private static string? BadCounts(ReadOnlySpan<ulong> counts, int rows, ColumnNames names)
    {
        if (counts.Length != rows)
        {
            return UnequalLengths(names.First, rows, names.Counts, counts.Length);
        }

        if (FirstRowPast(counts, long.MaxValue) is >= 0 and int row)
        {
            return $"{names.Counts}[{row}] is {counts[row]}, which overflows the total: "
                + $"counts must add up to at most {long.MaxValue}";
        }

        return counts.ContainsAnyExcept(0UL) ? null : $"{names.Counts} are all 0: there must be at least one agent";
    }

    private static string? BadValue(ReadOnlySpan<ulong> column, string name)
    {
        for (int row = 0; row < column.Length; row++)
        {
            if (column[row] >= Binary64.Infinity && column[row] != Binary64.SignBit)
            {
                return Describe(name, row, BitConverter.UInt64BitsToDouble(column[row]));
            }
        }

        return null;
    }

    private static string Describe(string name, int row, double value) => string.Create(
        CultureInfo.InvariantCulture,
        $"{name}[{row}] is {value}: values must be {(double.IsFinite(value) ? "zero or more" : "finite numbers")}");

    private static string UnequalLengths(string name, int length, string otherName, int otherLength) =>
        $"{(length < otherLength ? name : otherName)}[{Math.Min(length, otherLength)}] is missing: "
        + $"{name} has length {length} and {otherName} has length {otherLength}, but each needs one entry a row";
}
