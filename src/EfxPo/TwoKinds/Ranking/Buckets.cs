using System.Numerics;
using System.Runtime.CompilerServices;
using EfxPo.Memory;

namespace EfxPo.TwoKinds.Ranking;

/// <summary>One step towards sorted entries. Both kinds of step keep equal keys in row order.</summary>
internal static class Buckets
{
    /// <summary>Up to this length, sorting is cheaper than distributing.</summary>
    public const int LongestSort = 32;

    // More buckets than this would be written to faster than the cache can hold their ends.
    private const int MostBucketBits = 11;

    /// <summary>Places each entry by counting the smaller ones: quadratic, but with no branch to mispredict.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)] // On its own, the loop keeps everything in registers.
    public static void Sort(ReadOnlySpan<ulong> source, Span<ulong> target)
    {
        // Nothing here counts past the length of the source.
        unchecked
        {
            int last = source.Length - Vector<ulong>.Count;
            if (!Vector.IsHardwareAccelerated || last < 0)
            {
                foreach (ulong entry in source)
                {
                    int place = 0;
                    foreach (ulong other in source)
                    {
                        place += other < entry ? 1 : 0;
                    }

                    target[place] = entry;
                }

                return;
            }

            // Three vectors at a time, of which the last overlap.
            for (int next = 0; next < source.Length; next += 3 * Vector<ulong>.Count)
            {
                Vector<ulong> x = Vectors.Load(source, Math.Min(next, last));
                Vector<ulong> y = Vectors.Load(source, Math.Min(next + Vector<ulong>.Count, last));
                Vector<ulong> z = Vectors.Load(source, Math.Min(next + (2 * Vector<ulong>.Count), last));
                Vector<ulong> xPlaces = default, yPlaces = default, zPlaces = default;
                foreach (ulong other in source)
                {
                    var others = Vector.Create(other);
                    xPlaces -= Vector.LessThan(others, x);
                    yPlaces -= Vector.LessThan(others, y);
                    zPlaces -= Vector.LessThan(others, z);
                }

                Place(x, xPlaces, target);
                Place(y, yPlaces, target);
                Place(z, zPlaces, target);
            }
        }
    }

    public static bool AreAscending(ReadOnlySpan<ulong> entries)
    {
        int i = 1;
        while (Vector.IsHardwareAccelerated && i <= entries.Length - Vector<ulong>.Count
            && Vector.LessThanAll(Vectors.Load(entries, i - 1), Vectors.Load(entries, i)))
        {
            i += Vector<ulong>.Count;
        }

        while (i < entries.Length && entries[i - 1] < entries[i])
        {
            i++;
        }

        return i >= entries.Length;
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Place(Vector<ulong> entries, Vector<ulong> places, Span<ulong> target)
    {
        // A place is an index, and a lane given as a constant is read without a trip through memory.
        unchecked
        {
            target[(int)places[0]] = entries[0];
            target[(int)places[1]] = entries[1];
            if (Vector<ulong>.Count >= 4)
            {
                target[(int)places[2]] = entries[2];
                target[(int)places[3]] = entries[3];
            }

            for (int lane = 4; lane < Vector<ulong>.Count; lane++)
            {
                target[(int)places[lane]] = entries[lane];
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
