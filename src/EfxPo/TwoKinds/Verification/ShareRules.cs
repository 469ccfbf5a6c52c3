namespace EfxPo.TwoKinds.Verification;

/// <summary>What makes a list of shares an allocation: it has every agent exactly once.</summary>
internal static class ShareRules
{
    /// <summary>A message about the first offending row, or null.</summary>
    public static string? FindProblem(in Agents agents, ReadOnlySpan<Share> shares)
    {
        ulong[] seen = new ulong[agents.Rows];
        foreach ((int row, _, ulong count) in shares)
        {
            if (row < 0 || row >= agents.Rows)
            {
                return OutOfRange(row, agents.Rows);
            }

            if (count > CountOf(agents, row) - seen[row])
            {
                return agents.Counts.IsEmpty && count == 1
                    ? $"row {row} is in the allocation twice: each agent holds one bundle"
                    : WrongCount(row, (UInt128)seen[row] + count, CountOf(agents, row));
            }

            seen[row] += count;
        }

        for (int row = 0; row < seen.Length; row++)
        {
            if (seen[row] != CountOf(agents, row))
            {
                return seen[row] == 0
                    ? $"row {row} is missing from the allocation: every agent needs a bundle, even an empty one"
                    : WrongCount(row, seen[row], CountOf(agents, row));
            }
        }

        return null;
    }

    public static string OutOfRange(long row, int rows) =>
        $"row {row} of the allocation is out of range: the agents have rows 0 to {rows - 1}";

    private static ulong CountOf(in Agents agents, int row) => agents.Counts.IsEmpty ? 1 : agents.Counts[row];

    private static string WrongCount(int row, UInt128 given, ulong count) =>
        $"row {row} has a count of {count}, but the allocation gives bundles to {given} of its agents";
}
