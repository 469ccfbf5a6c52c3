using EfxPo.Tables;

namespace EfxPo.Reports.Asking;

/// <summary>Finds a row's segments in an answer of Solve, which may have as many segments as rows.</summary>
internal sealed class SegmentIndex
{
    // The segments' rows, sorted by counting: row r has the entries from _starts[r] up to _starts[r + 1].
    private readonly int[] _starts;
    private readonly int[] _segments;
    private readonly ulong[]? _counts;

    public SegmentIndex(AgentTable table, V1.Allocation allocation)
    {
        Sizes = [.. allocation.Segments.Select(segment => segment.AgentCount)];
        _starts = new int[table.Rows + 1];
        foreach (uint row in allocation.Segments.SelectMany(segment => segment.Rows))
        {
            _starts[row]++;
        }

        for (int row = 1; row < _starts.Length; row++)
        {
            _starts[row] += _starts[row - 1];
        }

        _segments = new int[_starts[^1]];
        _counts = table.Counts is null ? null : new ulong[_segments.Length];
        for (int at = Sizes.Length - 1; at >= 0; at--)
        {
            V1.Segment segment = allocation.Segments[at];
            for (int i = 0; i < segment.Rows.Count; i++)
            {
                int entry = --_starts[segment.Rows[i]];
                _segments[entry] = at;
                _counts?[entry] = segment.RowCounts.Count == 0 ? 1 : segment.RowCounts[i];
            }
        }
    }

    /// <summary>The agents in each segment.</summary>
    public ulong[] Sizes { get; }

    public int EntriesOf(int row) => Math.Max(1, _starts[row + 1] - _starts[row]);

    /// <summary>A cohort without members is in no segment, and gets the one after the last.</summary>
    public (int Segment, ulong Count) Entry(int row, int nth) => _starts[row] == _starts[row + 1]
        ? (Sizes.Length, 0)
        : (_segments[_starts[row] + nth], _counts?[_starts[row] + nth] ?? 1);
}
