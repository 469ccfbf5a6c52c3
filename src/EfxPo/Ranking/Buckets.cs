using System.Numerics;

namespace EfxPo.Ranking;

/// <summary>One step towards sorted entries. Both kinds of step keep equal keys in row order.</summary>
internal static class Buckets
{
    /// <summary>Up to this length, sorting is cheaper than distributing.</summary>
    public const int LongestSort = 32;

    // More buckets than this would be written to faster than the cache can hold their ends.
    private const int MostBucketBits = 11;

    /// <summary>Places each entry by counting the smaller ones: quadratic, but with no branch to mispredict.</summary>
    public static void Sort(ReadOnlySpan<ulong> source, Span<ulong> target)
    {
        int lanes = Vector<ulong>.Count;
        if (!Vector.IsHardwareAccelerated || source.Length < lanes)
        {
            source.CopyTo(target);
            target.Sort();
            return;
        }

        for (int next = 0; next < source.Length; next += lanes)
        {
            int start = Math.Min(next, source.Length - lanes);
            var entries = Vector.Create(source[start..]);
            Vector<ulong> smaller = Vector<ulong>.Zero;
            foreach (ulong other in source)
            {
                smaller -= Vector.LessThan(Vector.Create(other), entries);
            }

            for (int lane = 0; lane < lanes; lane++)
            {
                target[(int)smaller[lane]] = source[start + lane];
            }
        }
    }

    /// <summary>
    /// Deals entries with at least two keys into buckets of neighbouring keys, and marks each one's start.
    /// </summary>
    public static void Distribute(ReadOnlySpan<ulong> source, Span<ulong> target, Span<bool> starts)
    {
        (uint lowest, uint highest) = KeyRange(source);
        int bucketBits = Math.Min(BitOperations.Log2((uint)source.Length) - 1, MostBucketBits);
        int shift = Math.Max(BitOperations.Log2(highest - lowest) + 1 - bucketBits, 0);
        Span<int> cursors = stackalloc int[(int)((highest - lowest) >> shift) + 1];

        // No key is below the lowest, and no cursor passes the length of a span.
        unchecked
        {
            foreach (ulong entry in source)
            {
                cursors[(int)((Entry.Key(entry) - lowest) >> shift)]++;
            }

            int start = 0;
            foreach (ref int cursor in cursors)
            {
                starts[start] = true;
                (cursor, start) = (start, start + cursor);
            }

            foreach (ulong entry in source)
            {
                target[cursors[(int)((Entry.Key(entry) - lowest) >> shift)]++] = entry;
            }
        }
    }

    private static (uint Lowest, uint Highest) KeyRange(ReadOnlySpan<ulong> entries)
    {
        int next = 0, lanes = Vector<ulong>.Count;
        Vector<ulong> lows = Vector.Create(entries[0]), highs = lows;
        for (; Vector.IsHardwareAccelerated && next <= entries.Length - lanes; next += lanes)
        {
            var vector = Vector.Create(entries[next..]);
            (lows, highs) = (Vector.Min(lows, vector), Vector.Max(highs, vector));
        }

        ulong low = entries[0], high = low;
        for (int lane = 0; lane < lanes; lane++)
        {
            (low, high) = (Math.Min(low, lows[lane]), Math.Max(high, highs[lane]));
        }

        foreach (ulong entry in entries[next..])
        {
            (low, high) = (Math.Min(low, entry), Math.Max(high, entry));
        }

        return (Entry.Key(low), Entry.Key(high));
    }
}
