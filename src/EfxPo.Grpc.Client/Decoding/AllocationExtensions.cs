using EfxPo.Grpc.Client.Decoding;
using EfxPo.V1;

namespace EfxPo.Grpc.Client;

/// <summary>From segments to who gets what. The bundles returned are the segments' own, not copies.</summary>
public static class AllocationExtensions
{
    /// <summary>The bundle of each row, by row.</summary>
    /// <exception cref="ArgumentException">
    /// Rows were omitted, or are cohorts, whose members may get different bundles. Use <see cref="BundleOf"/>.
    /// </exception>
    public static Bundle[] BundlesByRow(this Allocation allocation)
    {
        ArgumentNullException.ThrowIfNull(allocation);
        if (allocation.Segments.Any(segment => segment.Rows.Count == 0 || segment.RowCounts.Count > 0))
        {
            throw new ArgumentException(
                $"The allocation has no rows, or its rows are cohorts: use {nameof(BundleOf)}.", nameof(allocation));
        }

        var bundles = new Bundle[allocation.Segments.Sum(segment => segment.Rows.Count)];
        foreach (Segment segment in allocation.Segments)
        {
            foreach (uint row in segment.Rows)
            {
                bundles[row] = segment.Bundle;
            }
        }

        return bundles;
    }

    /// <summary>One agent's bundle. It needs no rows, so it also serves <c>omit_rows</c> and <c>Sweep</c>.</summary>
    /// <param name="allocation">The server's answer.</param>
    /// <param name="agents">The agents as they were sent.</param>
    /// <param name="row">The agent's row, from 0.</param>
    /// <param name="member">Which agent of the row's cohort, from 0.</param>
    /// <exception cref="ArgumentException">There is no such agent, or the allocation is for other agents.</exception>
    public static Bundle BundleOf(this Allocation allocation, Agents agents, int row, ulong member = 0)
    {
        ArgumentNullException.ThrowIfNull(allocation);
        ArgumentNullException.ThrowIfNull(agents);
        int rows = Math.Max(agents.FirstIntegers.Count, agents.FirstValues.Count);
        ArgumentOutOfRangeException.ThrowIfNegative(row);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(row, rows);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(member, agents.Counts.Count > 0 ? agents.Counts[row] : 1);

        foreach (Segment segment in allocation.Segments.TakeWhile(segment => segment.LastRow < rows))
        {
            int order = Rank.Compare(agents, row, (int)segment.LastRow);
            if (order < 0 || (order == 0 && member < segment.LastRowCount))
            {
                return segment.Bundle;
            }

            member -= order == 0 ? segment.LastRowCount : 0;
        }

        throw new ArgumentException("The allocation is not for these agents.", nameof(agents));
    }
}
