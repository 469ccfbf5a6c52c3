using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using EfxPo.Input;

namespace EfxPo.TwoKinds.Ranking;

/// <summary>
/// A first split that moves nothing. Each row is told its band, a narrow range of keys, and the bands are counted. That
/// says which band holds any position, and only the few that a search reads are ever gathered.
/// </summary>
/// <param name="ofRows">Takes each row's band.</param>
/// <param name="ends">Takes the position after each band's last.</param>
/// <param name="areGathered">Takes whether each band has been gathered.</param>
internal readonly ref struct Bands(Span<ushort> ofRows, Span<int> ends, Span<bool> areGathered)
{
    /// <summary>With fewer rows it is as quick to deal them all into buckets.</summary>
    public const int FewestRows = 400;

    /// <summary><see cref="OfRows"/> is padded to a multiple of this, so that its loops need no tail.</summary>
    public const int RowsPerScan = 64;

    // The counts of more bands would not stay in the cache.
    private const int MostBits = 14;
    private const int MostSamples = 1024;
    private const int RowsPerTile = 512;
    private const ushort NoBand = ushort.MaxValue;

    private readonly Span<ushort> _ofRows = ofRows;
    private readonly Span<int> _ends = ends;
    private readonly Span<bool> _areGathered = areGathered;

    /// <summary>Each row's band. Bands are numbered in rank order.</summary>
    public ReadOnlySpan<ushort> OfRows => _ofRows;

    public static int CountFor(int rows) => 1 << BitsFor(rows);

    public static int Padded(int rows) => (rows + RowsPerScan - 1) / RowsPerScan * RowsPerScan;

    /// <summary>Spreads the bands over the keys of a sample. It fails if those are all alike.</summary>
    [SkipLocalsInit]
    public bool TryAssign(scoped in ValueColumns values, CancellationToken cancellation)
    {
        (long lowest, long highest) = SampleKeys(values);
        if (lowest >= highest)
        {
            return false;
        }

        // The bands reach past the sample on both sides, and the outermost take whatever lies beyond.
        int shift = Math.Max(BitOperations.Log2((ulong)(highest - lowest) * 5 / 4) + 1 - BitsFor(values.Rows), 0);
        uint floor = (uint)Math.Max((lowest + highest - ((long)_ends.Length << shift)) / 2, 0);

        _ends.Clear();
        _areGathered.Clear();
        Span<ulong> entries = stackalloc ulong[RowsPerTile];
        for (int row = 0; row < values.Rows; row += RowsPerTile)
        {
            cancellation.ThrowIfCancellationRequested();
            int rows = Math.Min(RowsPerTile, values.Rows - row);
            RankKey.Fill(values.Slice(row, rows), entries, cancellation);
            Assign(entries, floor, shift, (uint)_ends.Length - 1, _ofRows.Slice(row, Padded(rows)));
            Count(_ofRows.Slice(row, rows), _ends);
        }

        _ofRows[values.Rows..].Fill(NoBand);
        int end = 0;
        foreach (ref int count in _ends)
        {
            count = end += count;
        }

        return true;
    }

    /// <summary>The band that holds a position.</summary>
    public int At(int position)
    {
        // A binary search for the first end past it, with no branch to mispredict.
        int band = 0;
        for (int half = _ends.Length >> 1; half > 0; half >>= 1)
        {
            band |= half & -(_ends[(band | half) - 1] <= position ? 1 : 0);
        }

        return band;
    }

    public (int Start, int End) PositionsOf(int band) => (band == 0 ? 0 : _ends[band - 1], _ends[band]);

    /// <summary>Writes the entries of a band's rows, in row order, unless that has been done.</summary>
    [SkipLocalsInit]
    public bool TryGather(int band, scoped in ValueColumns values, Span<ulong> entries, CancellationToken cancellation)
    {
        if (_areGathered[band])
        {
            return false;
        }

        _areGathered[band] = true;
        entries = entries[..ListRows(_ofRows, (ushort)band, entries)];
        Span<ulong> first = stackalloc ulong[RowsPerTile], second = stackalloc ulong[RowsPerTile];
        Span<ulong> keyed = stackalloc ulong[RowsPerTile];
        for (int start = 0; start < entries.Length; start += RowsPerTile)
        {
            Span<ulong> rows = entries.Slice(start, Math.Min(RowsPerTile, entries.Length - start));
            RankKey.Fill(Entry.Values(rows, values, first, second), keyed, cancellation);
            for (int i = 0; i < rows.Length; i++)
            {
                rows[i] = Entry.Of(Entry.Key(keyed[i]), Entry.Row(rows[i]));
            }
        }

        return true;
    }

    private static int BitsFor(int rows) => Math.Min(BitOperations.Log2((uint)rows) - 2, MostBits);

    private static (long Lowest, long Highest) SampleKeys(scoped in ValueColumns values)
    {
        long lowest = uint.MaxValue, highest = 0;
        for (int row = 0, step = Math.Max(values.Rows / MostSamples, 32) | 1; row < values.Rows; row += step)
        {
            if (RankKey.Of(values[row]) is var key && !RankKey.IsExact(key))
            {
                (lowest, highest) = (Math.Min(lowest, key), Math.Max(highest, key));
            }
        }

        return (lowest, highest);
    }

    [MethodImpl(MethodImplOptions.NoInlining)] // On its own, each of these loops keeps everything in registers.
    private static void Assign(ReadOnlySpan<ulong> entries, uint floor, int shift, uint lastBand, Span<ushort> bands)
    {
        Vector<uint> floors = Vector.Create(floor), lasts = Vector.Create(lastBand);
        ReadOnlySpan<Vector<ulong>> source = MemoryMarshal.Cast<ulong, Vector<ulong>>(entries);
        foreach (ref Vector<ushort> target in MemoryMarshal.Cast<ushort, Vector<ushort>>(bands))
        {
            Vector<uint> low = Vector.Narrow(source[0] >> Entry.RowBits, source[1] >> Entry.RowBits);
            Vector<uint> high = Vector.Narrow(source[2] >> Entry.RowBits, source[3] >> Entry.RowBits);
            target = Vector.Narrow(
                Vector.Min((Vector.Max(low, floors) - floors) >> shift, lasts),
                Vector.Min((Vector.Max(high, floors) - floors) >> shift, lasts));
            source = source[4..];
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Count(ReadOnlySpan<ushort> bands, Span<int> counts)
    {
        // No count passes the length of a span.
        unchecked
        {
            foreach (ushort band in bands)
            {
                counts[band]++;
            }
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static int ListRows(ReadOnlySpan<ushort> bands, ushort band, Span<ulong> rows)
    {
        // Rows are within the length of a span.
        unchecked
        {
            int listed = 0, start = 0;
            var wanted = Vector256.Create(band);
            foreach (ref readonly Scan scan in MemoryMarshal.Cast<ushort, Scan>(bands))
            {
                Vector256<ushort> a = Vector256.Equals(scan.A, wanted), b = Vector256.Equals(scan.B, wanted);
                Vector256<ushort> c = Vector256.Equals(scan.C, wanted), d = Vector256.Equals(scan.D, wanted);
                if ((a | b | c | d) != Vector256<ushort>.Zero)
                {
                    ulong members = Vector256.Narrow(a, b).ExtractMostSignificantBits()
                        | ((ulong)Vector256.Narrow(c, d).ExtractMostSignificantBits() << 32);
                    for (; members != 0; members &= members - 1)
                    {
                        rows[listed++] = (ulong)(start + BitOperations.TrailingZeroCount(members));
                    }
                }

                start += RowsPerScan;
            }

            return listed;
        }
    }

    /// <summary>The bands of <see cref="RowsPerScan"/> rows.</summary>
    private readonly record struct Scan(
        Vector256<ushort> A, Vector256<ushort> B, Vector256<ushort> C, Vector256<ushort> D);
}
