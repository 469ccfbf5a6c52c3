namespace EfxPo.Reports.Asking;

/// <summary>Finds a row's segments in an answer of Solve, which may have as many segments as rows.</summary>
internal sealed class SegmentIndex
{
    // The segments' rows, sorted by counting: row r has the entries from _starts[r] up to _starts[r + 1].
    private readonly int[] _starts;
    private readonly int[] _segments;
    private readonly ulong[]? _counts;

    public SegmentIndex(SegmentList list, int rows)
    {
        Sizes = list.Sizes;
        _starts = new int[rows + 1];
        list.Rows.ForEach(row => _starts[row]++);
        for (int row = 1; row < _starts.Length; row++)
        {
            _starts[row] += _starts[row - 1];
        }

        _segments = new int[list.Rows.Count];
        _counts = list.Counts is [] ? null : new ulong[_segments.Length];
        for (int segment = Sizes.Count - 1; segment >= 0; segment--)
        {
            for (int at = segment == 0 ? 0 : list.Ends[segment - 1]; at < list.Ends[segment]; at++)
            {
                int entry = --_starts[list.Rows[at]];
                _segments[entry] = segment;
                _counts?[entry] = list.Counts[at];
            }
        }
    }

    /// <summary>The agents in each segment.</summary>
    public List<ulong> Sizes { get; }

    public int EntriesOf(int row) => Math.Max(1, _starts[row + 1] - _starts[row]);

    /// <summary>A cohort without members is in no segment, and gets the one after the last.</summary>
    public (int Segment, ulong Count) Entry(int row, int nth) => _starts[row] == _starts[row + 1]
        ? (Sizes.Count, 0)
        : (_segments[_starts[row] + nth], _counts?[_starts[row] + nth] ?? 1);
}
