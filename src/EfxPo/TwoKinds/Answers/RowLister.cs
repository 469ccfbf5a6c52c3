using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using EfxPo.Memory;
using EfxPo.TwoKinds.Ranking;

namespace EfxPo.TwoKinds.Answers;

/// <summary>Lists the rows of each segment in ascending order, one list after another.</summary>
internal static class RowLister
{
    private const int MostScannedSegments = 8;
    private const int RowsPerScan = Bands.RowsPerScan;
    private const int RowsOnStack = 256;

    // For each byte, the numbers of its set bits first.
    private static readonly Vector256<int>[] BitsOfByte =
    [
        .. Enumerable.Range(0, 256)
            .Select(bits => Vector256.Create<int>([.. Enumerable.Range(0, 8).OrderBy(bit => (~bits >> bit) & 1)])),
    ];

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
        if (ranked.Counts.IsEmpty && ranked.Entries.Length <= RowsPerScan)
        {
            ListFew(ranked.Entries, segments, starts[1..], rows);
        }
        else if (segments.Length <= MostScannedSegments)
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

    /// <summary>
    /// A segment's rows are the bits of one word, so a row's place in its list is a count of bits. Looping over all
    /// rows, and not over each segment's, leaves no branch to mispredict.
    /// </summary>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.NoInlining)] // On its own, each loop keeps everything in registers.
    private static void ListFew(
        ReadOnlySpan<ulong> entries, ReadOnlySpan<Segment> segments, Span<int> ends, Span<int> rows)
    {
        // Nothing here counts past 64.
        unchecked
        {
            ulong lasts = 0;
            for (int i = 0, end = 0; i < segments.Length; i++)
            {
                ends[i] = end += (int)segments[i].AgentCount;
                lasts |= 1UL << (end - 1);
            }

            // The rows up to each position.
            Span<ulong> upTo = stackalloc ulong[RowsPerScan];
            ulong seen = 0;
            for (int position = 0; position < entries.Length; position++)
            {
                upTo[position] = seen |= 1UL << Entry.Row(entries[position]);
            }

            ulong before = 0;
            for (int position = 0; position < entries.Length; position++, lasts >>= 1)
            {
                int row = Entry.Row(entries[position]);
                ulong through = upTo[position + BitOperations.TrailingZeroCount(lasts)];
                rows[BitOperations.PopCount(before | (through & ((1UL << row) - 1)))] = row;
                before |= through & (0 - (lasts & 1));
            }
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
        using var workspace = new Scratch<byte>(Bands.Padded(ranked.Rows), stackalloc byte[RowsOnStack]);
        Span<byte> memberships = workspace.Span;
        if (ranked.Sort.HasBands)
        {
            MarkByBands(ranked.Sort.Bands, ranked.Entries, segments, memberships);
            memberships[ranked.Rows..].Clear();
        }
        else
        {
            memberships.Clear();
            long index = 0;
            for (int i = 0; i < segments.Length; i++)
            {
                Mark(NextEntries(ranked, ref index, segments[i]), (byte)(1 << i), keep: byte.MaxValue, memberships);
            }
        }

        for (int i = 0; i < segments.Length; i++)
        {
            starts[i + 1] = starts[i] + ListMembers(memberships, Vector128.Create((byte)(1 << i)), rows[starts[i]..]);
        }
    }

    /// <summary>A row's band tells its segment, unless a segment ends in that band. Then its entry does.</summary>
    private static void MarkByBands(
        Bands bands, ReadOnlySpan<ulong> entries, ReadOnlySpan<Segment> segments, Span<byte> memberships)
    {
        Span<ushort> lastBands = stackalloc ushort[segments.Length - 1];
        for (int i = 0; i < lastBands.Length; i++)
        {
            lastBands[i] = bands.OfRows[segments[i].LastRow];
        }

        ReadOnlySpan<Vector<ushort>> ofRows = MemoryMarshal.Cast<ushort, Vector<ushort>>(bands.OfRows);
        foreach (ref Vector<byte> bits in MemoryMarshal.Cast<byte, Vector<byte>>(memberships))
        {
            Vector<ushort> low = ofRows[0], high = ofRows[1], lowBits = Vector<ushort>.One, highBits = lowBits;
            foreach (ushort lastBand in lastBands)
            {
                lowBits += lowBits & Vector.GreaterThan(low, Vector.Create(lastBand));
                highBits += highBits & Vector.GreaterThan(high, Vector.Create(lastBand));
            }

            bits = Vector.Narrow(lowBits, highBits);
            ofRows = ofRows[2..];
        }

        for (int i = 1, start = 0; i < segments.Length; i++)
        {
            start += (int)segments[i - 1].AgentCount;
            int end = Math.Min(start + (int)segments[i].AgentCount, bands.PositionsOf(lastBands[i - 1]).End);
            Mark(entries[start..end], (byte)(1 << i), keep: 0, memberships);
        }
    }

    private static void Mark(ReadOnlySpan<ulong> entries, byte bit, byte keep, Span<byte> memberships)
    {
        foreach (ulong entry in entries)
        {
            ref byte bits = ref memberships[Entry.Row(entry)];
            bits = unchecked((byte)((bits & keep) | bit)); // Both are bytes.
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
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
                listed += ListBits(members, start, rows[listed..]);
            }
        }

        return listed;
    }

    /// <summary>Lists a row for each bit, and counts them. It may write past them, where later lists will go.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int ListBits(ulong members, int start, Span<int> rows)
    {
        // Rows are within the length of a span, and each cast takes eight bits.
        unchecked
        {
            int listed = 0;
            if (!Vector128.IsHardwareAccelerated || rows.Length < RowsPerScan)
            {
                for (; members != 0; members &= members - 1)
                {
                    rows[listed++] = start + BitOperations.TrailingZeroCount(members);
                }

                return listed;
            }

            ref int first = ref MemoryMarshal.GetReference(rows);
            for (var starts = Vector256.Create(start); members != 0; members >>= 8, starts += Vector256.Create(8))
            {
                (starts + BitsOfByte[(byte)members]).StoreUnsafe(ref first, (uint)listed);
                listed += BitOperations.PopCount((byte)members);
            }

            return listed;
        }
    }

    private static ulong Members(ReadOnlySpan<byte> memberships, Vector128<byte> bit) =>
        Vector128.Equals(Vector128.Create(memberships) & bit, bit).ExtractMostSignificantBits();

    /// <summary>The entries of the segment that starts at the index, which moves on to the next.</summary>
    private static ReadOnlySpan<ulong> NextEntries(
        scoped in RankedAgents ranked, scoped ref long index, Segment segment) =>
        ranked.Entries[ranked.PositionOf(index)..(ranked.PositionOf((index += (long)segment.AgentCount) - 1) + 1)];
}
