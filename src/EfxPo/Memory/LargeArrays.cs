using System.Runtime.CompilerServices;

namespace EfxPo.Memory;

/// <summary>
/// Keeps the latest large buffers for reuse, because touching fresh pages can cost more than the solve that uses them.
/// It holds at most an eighth of the heap's limit, and lets all go after a quiet moment. Thread-safe.
/// </summary>
internal static class LargeArrays
{
    private const int MostArrays = 32;

    private static readonly TimeSpan QuietTime = TimeSpan.FromSeconds(5);
    private static readonly long MostBytes = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 8;
    private static readonly Lock Gate = new();
    private static readonly List<(Array Array, long Bytes)> Kept = [];
    private static readonly Timer Expiry = CreateTimer();

    /// <summary>A kept array that is at most an eighth longer than needed, if there is one.</summary>
    public static T[]? Take<T>(int length)
    {
        lock (Gate)
        {
            for (int i = Kept.Count - 1; i >= 0; i--)
            {
                // A cast alone would also accept an int[] for a uint[].
                if (Kept[i].Array is T[] array && array.GetType() == typeof(T[])
                    && array.Length >= length && array.Length - length <= length / 8)
                {
                    Kept.RemoveAt(i);
                    return array;
                }
            }

            return null;
        }
    }

    public static void Keep<T>(T[] array)
        where T : unmanaged
    {
        lock (Gate)
        {
            Kept.Add((array, array.LongLength * Unsafe.SizeOf<T>()));
            while (Kept.Count > MostArrays || Kept.Sum(kept => kept.Bytes) > MostBytes)
            {
                Kept.RemoveAt(0);
            }

            Expiry.Change(QuietTime, Timeout.InfiniteTimeSpan);
        }
    }

    private static Timer CreateTimer()
    {
        // Or the timer would keep the first caller's async-local state alive for ever.
        using (ExecutionContext.SuppressFlow())
        {
            return new Timer(_ => Clear());
        }
    }

    private static void Clear()
    {
        lock (Gate)
        {
            Kept.Clear();
        }
    }
}
