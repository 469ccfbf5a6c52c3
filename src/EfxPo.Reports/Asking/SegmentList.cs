namespace EfxPo.Reports.Asking;

/// <summary>
/// An answer of Solve in flat lists. A market may have a segment for nearly every row, and as a message each takes
/// ten times the memory.
/// </summary>
/// <param name="rows">
/// Of the table. Room for so many costs no memory until it is used, while a list that grows does.
/// </param>
internal sealed class SegmentList(int rows)
{
    private const int FewSegments = 8;

    /// <summary>Two counts for each segment.</summary>
    public List<ulong> Bundles { get; } = new(2 * rows);

    /// <summary>The agents in each segment.</summary>
    public List<ulong> Sizes { get; } = new(rows);

    /// <summary>The rows of all segments, one after another.</summary>
    public List<uint> Rows { get; } = new(rows);

    /// <summary>Beside each of those, its agents in that segment. Empty without cohorts.</summary>
    public List<ulong> Counts { get; } = [];

    /// <summary>Where each segment's rows end.</summary>
    public List<int> Ends { get; } = new(rows);

    /// <summary>Each segment's last row in rank order, or null once there are more than a few.</summary>
    public List<int>? LastRows { get; private set; } = [];

    public V1.Guarantee Guarantee { get; set; }

    public V1.Bundle LeftOver { get; init; } = new();

    public static SegmentList Of(V1.Allocation allocation, int rows)
    {
        var list = new SegmentList(rows) { Guarantee = allocation.Guarantee, LeftOver = allocation.LeftOver ?? new() };
        foreach (V1.Segment segment in allocation.Segments)
        {
            list.Add(segment);
        }

        return list;
    }

    public void Add(V1.Segment segment)
    {
        Bundles.AddRange(segment.Bundle?.First ?? 0, segment.Bundle?.Second ?? 0);
        Sizes.Add(segment.AgentCount);
        Rows.AddRange(segment.Rows);
        Counts.AddRange(segment.RowCounts);
        Ends.Add(Rows.Count);
        LastRows = LastRows?.Count < FewSegments ? [.. LastRows, (int)segment.LastRow] : null;
    }
}
