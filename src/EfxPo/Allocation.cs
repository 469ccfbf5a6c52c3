using System.Collections.Immutable;
using System.Runtime.InteropServices;
using EfxPo.Ranking;

namespace EfxPo;

/// <summary>Who gets what: a complete, EFX and Pareto optimal division. Immutable and thread-safe.</summary>
public sealed class Allocation
{
    private readonly Segment[] _segments;
    private readonly Population? _population;
    private SegmentRows? _rows;

    internal Allocation(Segment[] segments, Certificate certificate, SegmentRows rows) =>
        (_segments, Certificate, _rows) = (segments, certificate, rows);

    internal Allocation(Segment[] segments, Certificate certificate, Population population) =>
        (_segments, Certificate, _population) = (segments, certificate, population);

    /// <summary>
    /// Every agent, also those who get nothing, in at most eight segments in rank order. Neighbours differ in their
    /// bundle, but a bundle may come again further on.
    /// </summary>
    public ImmutableArray<Segment> Segments => ImmutableCollectionsMarshal.AsImmutableArray(_segments);

    /// <summary>How the allocation was found.</summary>
    public Certificate Certificate { get; }

    // Threads that race here build equal lists, and any of them will do.
    private SegmentRows Rows => _rows ??= SegmentRows.Collect(_population!.Ranked, _segments);

    /// <summary>What a row's agent gets.</summary>
    /// <param name="row">The row, from 0.</param>
    /// <param name="member">Which agent of a cohort, from 0. A cohort's members can get different bundles.</param>
    /// <exception cref="ArgumentOutOfRangeException">There is no such row, or the row has no such member.</exception>
    public Bundle BundleOf(int row, ulong member = 0)
    {
        ulong members = 0;
        for (int segment = 0; segment < _segments.Length; segment++)
        {
            members += Rows.AgentsOf(segment, row);
            if (member < members)
            {
                return _segments[segment].Bundle;
            }
        }

        throw members == 0
            ? new ArgumentOutOfRangeException(nameof(row), $"row {row} has no agents")
            : new ArgumentOutOfRangeException(nameof(member), $"row {row} has members 0 to {members - 1} only");
    }

    /// <summary>The rows that have agents in a segment, ascending.</summary>
    /// <param name="segment">An index into <see cref="Segments"/>.</param>
    public ReadOnlySpan<int> RowsOf(int segment) => Rows.RowsOf(InRange(segment));

    /// <summary>
    /// How many agents each of <see cref="RowsOf"/> has in the segment. Empty if no counts were given.
    /// </summary>
    /// <param name="segment">An index into <see cref="Segments"/>.</param>
    public ReadOnlySpan<ulong> RowCountsOf(int segment) => Rows.CountsOf(InRange(segment));

    private int InRange(int segment)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(segment);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(segment, _segments.Length);
        return segment;
    }
}
