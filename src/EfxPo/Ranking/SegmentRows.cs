using System.Runtime.CompilerServices;
using EfxPo.Memory;

namespace EfxPo.Ranking;

/// <summary>The rows of an allocation's segments, one list after another.</summary>
internal sealed class SegmentRows
{
    private readonly int[] _rows;
    private readonly ulong[] _counts;
    private Starts _starts;

    private SegmentRows(int length, bool hasCounts)
    {
        _rows = GC.AllocateUninitializedArray<int>(length);
        _counts = hasCounts ? GC.AllocateUninitializedArray<ulong>(length) : [];
    }

    public static SegmentRows Collect(in RankedAgents ranked, ReadOnlySpan<Segment> segments)
    {
        using var workspace = new Scratch<byte>(
            RowLister.WorkspaceLength(ranked.Rows), stackalloc byte[RowLister.StackWorkspaceLength]);
        var lister = new RowLister(ranked, segments, workspace.Span);
        var result = new SegmentRows(RowLister.MostRows(ranked, segments.Length), hasCounts: !ranked.Counts.IsEmpty);
        for (int segment = 0; segment < segments.Length; segment++)
        {
            int start = result._starts[segment];
            result._starts[segment + 1] = start + lister.ListRows(segment, result._rows.AsSpan(start));
            if (!ranked.Counts.IsEmpty)
            {
                RowLister.ListCounts(ranked, segments, segment, result.RowsOf(segment), result._counts.AsSpan(start));
            }
        }

        return result;
    }

    public ReadOnlySpan<int> RowsOf(int segment) => _rows.AsSpan(_starts[segment].._starts[segment + 1]);

    public ReadOnlySpan<ulong> CountsOf(int segment) =>
        _counts.Length == 0 ? [] : _counts.AsSpan(_starts[segment].._starts[segment + 1]);

    /// <summary>How many of a row's agents are in a segment.</summary>
    public ulong AgentsOf(int segment, int row)
    {
        int found = RowsOf(segment).BinarySearch(row);
        return found < 0 ? 0 : _counts.Length == 0 ? 1 : CountsOf(segment)[found];
    }

    [InlineArray(Segment.MostInAllocation + 1)]
    private struct Starts
    {
        private int _element;
    }
}
