using EfxPo.Tables;

namespace EfxPo.Cli.Solving;

/// <summary>An allocation beside the table that it answers.</summary>
internal sealed class Outcome(AgentTable agents, Bundle supply, V1.Allocation allocation)
{
    public AgentTable Agents => agents;

    public Bundle Supply => supply;

    /// <summary>In rank order. A segment's row is its last.</summary>
    public Share[] Segments { get; } = [.. allocation.Segments.Select(
        segment => new Share((int)segment.LastRow, segment.Bundle.ToBundle(), segment.AgentCount))];

    /// <summary>
    /// In the table's order. A cohort has a share for each bundle that its members get, and one of nothing if it has
    /// no members.
    /// </summary>
    public Share[] Shares { get; } = InTableOrder(agents.Rows, [.. allocation.Segments]);

    // Merges the segments' rows, which are ascending.
    private static Share[] InTableOrder(int rows, V1.Segment[] segments)
    {
        var shares = new List<Share>(rows + segments.Length);
        int[] next = new int[segments.Length];
        for (int row = 0; row < rows; row++)
        {
            int before = shares.Count;
            for (int i = 0; i < segments.Length; i++)
            {
                V1.Segment segment = segments[i];
                if (next[i] < segment.Rows.Count && segment.Rows[next[i]] == row)
                {
                    ulong count = segment.RowCounts.Count == 0 ? 1 : segment.RowCounts[next[i]];
                    shares.Add(new Share(row, segment.Bundle.ToBundle(), count));
                    next[i]++;
                }
            }

            if (shares.Count == before)
            {
                shares.Add(new Share(row, default, Count: 0));
            }
        }

        return [.. shares];
    }
}
