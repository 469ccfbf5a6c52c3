using System.Numerics;
using System.Runtime.Intrinsics;

namespace EfxPo.Ranking;

/// <summary>
/// Lists each segment's rows in ascending order without sorting them. Every row gets a byte with a bit for each
/// segment that it is in, and a segment's list is a scan for its bit.
/// </summary>
internal readonly ref struct RowLister
{
    /// <summary>Enough for 256 rows.</summary>
    public const int StackWorkspaceLength = 256;

    private const int RowsPerScan = 64;

    private readonly Span<byte> _memberships;

    /// <param name="ranked">The agents, which have been read at the end of each segment.</param>
    /// <param name="segments">At most eight segments that cover them.</param>
    /// <param name="workspace">Of <see cref="WorkspaceLength"/>.</param>
    public RowLister(scoped in RankedAgents ranked, scoped ReadOnlySpan<Segment> segments, Span<byte> workspace)
    {
        _memberships = workspace;
        workspace.Clear();
        long start = 0;
        for (int segment = 0; segment < segments.Length; segment++)
        {
            byte bit = (byte)(1 << segment);
            foreach (ulong entry in EntriesOf(ranked, start, segments[segment]))
            {
                workspace[Entry.Row(entry)] |= bit;
            }

            start += (long)segments[segment].AgentCount;
        }
    }

    public static int WorkspaceLength(int rows) => (rows + RowsPerScan - 1) / RowsPerScan * RowsPerScan;

    /// <summary>The most rows that all segments can list together: a cohort may straddle each boundary.</summary>
    public static int MostRows(scoped in RankedAgents ranked, int segments) =>
        ranked.Entries.Length + (ranked.Counts.IsEmpty ? 0 : segments - 1);

    /// <summary>Writes how many agents each of a segment's rows has in it.</summary>
    public static void ListCounts(
        scoped in RankedAgents ranked,
        ReadOnlySpan<Segment> segments,
        int segment,
        ReadOnlySpan<int> rows,
        Span<ulong> counts)
    {
        for (int i = 0; i < rows.Length; i++)
        {
            counts[i] = ranked.Counts[rows[i]];
        }

        // Only the first and the last cohort in rank order can be cut.
        long start = 0;
        foreach (Segment earlier in segments[..segment])
        {
            start += (long)earlier.AgentCount;
        }

        int first = ranked.PositionOf(start);
        counts[rows.BinarySearch(ranked.RowAt(first))] -= (ulong)(start - ranked.FirstIndexAt(first));
        counts[rows.BinarySearch(segments[segment].LastRow)] = segments[segment].LastRowCount;
    }

    /// <summary>Writes a segment's rows, and returns how many there are.</summary>
    public int ListRows(int segment, Span<int> rows)
    {
        var bit = Vector128.Create((byte)(1 << segment));
        int listed = 0;

        // Rows and positions are within the length of a span.
        unchecked
        {
            for (int start = 0; start < _memberships.Length; start += RowsPerScan)
            {
                ReadOnlySpan<byte> scan = _memberships.Slice(start, RowsPerScan);
                ulong members = Members(scan, bit) | (Members(scan[16..], bit) << 16)
                    | (Members(scan[32..], bit) << 32) | (Members(scan[48..], bit) << 48);
                for (; members != 0; members &= members - 1)
                {
                    rows[listed++] = start + BitOperations.TrailingZeroCount(members);
                }
            }
        }

        return listed;
    }

    private static ulong Members(ReadOnlySpan<byte> memberships, Vector128<byte> bit) =>
        Vector128.Equals(Vector128.Create(memberships) & bit, bit).ExtractMostSignificantBits();

    private static ReadOnlySpan<ulong> EntriesOf(scoped in RankedAgents ranked, long start, Segment segment) =>
        ranked.Entries[ranked.PositionOf(start)..(ranked.PositionOf(start + (long)segment.AgentCount - 1) + 1)];
}
