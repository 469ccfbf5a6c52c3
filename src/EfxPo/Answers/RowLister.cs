using System.Numerics;
using System.Runtime.Intrinsics;
using EfxPo.Memory;
using EfxPo.Ranking;

namespace EfxPo.Answers;

/// <summary>Lists the rows of each segment in ascending order, one list after another.</summary>
internal static class RowLister
{
    private const int MostScannedSegments = 8;
    private const int RowsPerScan = 64;
    private const int RowsOnStack = 256;

    /// <summary>The most rows that all segments can list together: a cohort may straddle each boundary.</summary>
    public static int MostRows(scoped in RankedAgents ranked, int segments) =>
        ranked.Entries.Length + (ranked.Counts.IsEmpty ? 0 : segments - 1);

    /// <param name="ranked">The agents, which have been read at the end of each segment.</param>
    /// <param name="segments">Segments that cover them.</param>
    /// <param name="starts">Takes where each list starts, and then where the last one ends.</param>
    /// <param name="rows">Takes the lists.</param>
    public static void ListRows(
        scoped in RankedAgents ranked, ReadOnlySpan<Segment> segments, Span<int> starts, Span<int> rows)
    {
        starts[0] = 0;
        if (segments.Length <= MostScannedSegments)
        {
            Scan(ranked, segments, starts, rows);
        }
        else
        {
            Sort(ranked, segments, starts, rows);
        }
    }

    /// <summary>Writes, beside the listed rows, how many agents each has in its segment.</summary>
    public static void ListCounts(
        scoped in RankedAgents ranked,
        ReadOnlySpan<Segment> segments,
        ReadOnlySpan<int> starts,
        ReadOnlySpan<int> rows,
        Span<ulong> counts)
    {
        for (int i = 0; i < starts[segments.Length]; i++)
        {
            counts[i] = ranked.Counts[rows[i]];
        }

        // Only the first and the last cohort of a segment, in rank order, can be cut.
        long index = 0;
        for (int i = 0; i < segments.Length; index += (long)segments[i++].AgentCount)
        {
            ReadOnlySpan<int> list = rows[starts[i]..starts[i + 1]];
            int first = ranked.PositionOf(index);
            counts[starts[i] + list.BinarySearch(ranked.RowAt(first))] -= (ulong)(index - ranked.FirstIndexAt(first));
            counts[starts[i] + list.BinarySearch(segments[i].LastRow)] = segments[i].LastRowCount;
        }
    }

    private static void Sort(
        scoped in RankedAgents ranked, ReadOnlySpan<Segment> segments, Span<int> starts, Span<int> rows)
    {
        long index = 0;
        for (int i = 0, listed = 0; i < segments.Length; i++)
        {
            foreach (ulong entry in NextEntries(ranked, ref index, segments[i]))
            {
                rows[listed++] = Entry.Row(entry);
            }

            rows[starts[i]..(starts[i + 1] = listed)].Sort();
        }
    }

    /// <summary>Gives each row a byte with a bit for each segment that it is in. A list is a scan for a bit.</summary>
    private static void Scan(
        scoped in RankedAgents ranked, ReadOnlySpan<Segment> segments, Span<int> starts, Span<int> rows)
    {
        using var workspace = new Scratch<byte>(
            (ranked.Rows + RowsPerScan - 1) / RowsPerScan * RowsPerScan, stackalloc byte[RowsOnStack]);
        Span<byte> memberships = workspace.Span;
        memberships.Clear();
        long index = 0;
        for (int i = 0; i < segments.Length; i++)
        {
            byte bit = (byte)(1 << i);
            foreach (ulong entry in NextEntries(ranked, ref index, segments[i]))
            {
                memberships[Entry.Row(entry)] |= bit;
            }
        }

        for (int i = 0; i < segments.Length; i++)
        {
            starts[i + 1] = starts[i] + ListMembers(memberships, Vector128.Create((byte)(1 << i)), rows[starts[i]..]);
        }
    }

    private static int ListMembers(ReadOnlySpan<byte> memberships, Vector128<byte> bit, Span<int> rows)
    {
        int listed = 0;

        // Rows and positions are within the length of a span.
        unchecked
        {
            for (int start = 0; start < memberships.Length; start += RowsPerScan)
            {
                ReadOnlySpan<byte> scan = memberships.Slice(start, RowsPerScan);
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

    /// <summary>The entries of the segment that starts at the index, which moves on to the next.</summary>
    private static ReadOnlySpan<ulong> NextEntries(
        scoped in RankedAgents ranked, scoped ref long index, Segment segment) =>
        ranked.Entries[ranked.PositionOf(index)..(ranked.PositionOf((index += (long)segment.AgentCount) - 1) + 1)];
}
