using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace EfxPo.Memory;

/// <summary>Lends arrays of at least a given length, with undefined contents. Thread-safe.</summary>
internal static class Buffers<T>
    where T : unmanaged
{
    // The shared pool rounds lengths up to a power of two and keeps arrays for long: fine only for small ones.
    private const int LargestPooledBytes = 256 * 1024;

    public static T[] Rent(int length) => IsSmall(length)
        ? ArrayPool<T>.Shared.Rent(length)
        : LargeArrays.Take<T>(length) ?? GC.AllocateUninitializedArray<T>(length);

    public static void Return(T[] array)
    {
        if (IsSmall(array.Length))
        {
            ArrayPool<T>.Shared.Return(array);
        }
        else
        {
            LargeArrays.Keep(array);
        }
    }

    // The limit is itself a power of two, so a length asked for and the length lent are on the same side of it.
    private static bool IsSmall(int length) =>
        length <= BitOperations.RoundUpToPowerOf2((uint)(LargestPooledBytes / Unsafe.SizeOf<T>()));
}
