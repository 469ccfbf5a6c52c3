using System.Diagnostics.CodeAnalysis;
using EfxPo.Grpc.Client.Decoding;
using EfxPo.V1;
using Google.Protobuf.Collections;

namespace EfxPo.Grpc.Client;

/// <summary>From segments to who gets what. The bundles returned are the segments' own, not copies.</summary>
public static class AllocationExtensions
{
    /// <summary>The bundle of each row, by row.</summary>
    /// <exception cref="ArgumentException">
    /// Rows were omitted, or are cohorts, whose members may get different bundles. Use <c>BundleOf</c>.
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
    /// <param name="instance">The instance as it was sent. Only its agents and rules are read.</param>
    /// <param name="row">The agent's row, from 0.</param>
    /// <param name="member">Which agent of the row's cohort, from 0.</param>
    /// <exception cref="ArgumentException">There is no such agent, or the answer is for another instance.</exception>
    [SuppressMessage("ApiDesign", "RS0026", Justification = "The overloads differ in a required parameter.")]
    public static Bundle BundleOf(this Allocation allocation, Instance instance, int row, ulong member = 0)
    {
        ArgumentNullException.ThrowIfNull(allocation);
        ArgumentNullException.ThrowIfNull(instance);
        return Guarantees.AreNeeded(instance.Agents, instance.Rules) == (allocation.Guarantee != Guarantee.Unspecified)
            ? Find(allocation.Segments, instance.Agents ?? new(), instance.Rules?.Lottery ?? 0, row, member)
            : throw new ArgumentException("The allocation is for other weights, caps or rules.", nameof(instance));
    }

    /// <summary>The same for an instance without weights, caps, chores or a lottery.</summary>
    /// <param name="allocation">The server's answer.</param>
    /// <param name="agents">The agents as they were sent.</param>
    /// <param name="row">The agent's row, from 0.</param>
    /// <param name="member">Which agent of the row's cohort, from 0.</param>
    /// <exception cref="ArgumentException">
    /// There is no such agent, or the allocation is for other agents. Or it has a guarantee, so a lottery that this
    /// method cannot see may have broken its ties.
    /// </exception>
    public static Bundle BundleOf(this Allocation allocation, Agents agents, int row, ulong member = 0)
    {
        ArgumentNullException.ThrowIfNull(allocation);
        ArgumentNullException.ThrowIfNull(agents);
        return allocation.Guarantee == Guarantee.Unspecified
            ? Find(allocation.Segments, agents, lottery: 0, row, member)
            : throw new ArgumentException(
                "The instance has weights, caps or rules: pass it in place of its agents.", nameof(agents));
    }

    private static Bundle Find(RepeatedField<Segment> segments, Agents agents, ulong lottery, int row, ulong member)
    {
        int rows = Math.Max(agents.FirstIntegers.Count, agents.FirstValues.Count);
        ArgumentOutOfRangeException.ThrowIfNegative(row);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(row, rows);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(member, agents.Counts.Count > 0 ? agents.Counts[row] : 1);

        // The first segment whose last row does not rank before this one. There can be as many segments as rows.
        int at = 0;
        for (int end = segments.Count; at < end;)
        {
            int middle = at + ((end - at) / 2);
            int last = segments[middle].LastRow < rows ? (int)segments[middle].LastRow : throw OtherAgents();
            (at, end) = Rank.Compare(agents, lottery, last, row) < 0 ? (middle + 1, end) : (at, middle);
        }

        // A cohort's later members are in the segments that follow.
        for (; at < segments.Count && segments[at].LastRow == row && member >= segments[at].LastRowCount; at++)
        {
            member -= segments[at].LastRowCount;
        }

        return at < segments.Count ? segments[at].Bundle : throw OtherAgents();

        static ArgumentException OtherAgents() => new("The allocation is not for these agents.", nameof(agents));
    }
}
