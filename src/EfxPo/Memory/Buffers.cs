using System.Buffers;
using System.Runtime.CompilerServices;

namespace EfxPo.Memory;

/// <summary>
/// Lends arrays of at least a given length. Small ones are pooled. Large ones are left to the garbage collector,
/// because the pool would round them up to twice their size and hold on to them outside any memory budget.
/// </summary>
internal static class Buffers<T>
    where T : unmanaged
{
    private const int LargestPooledBytes = 1 << 20;

    public static T[] Rent(int length) =>
        IsPooled(length) ? ArrayPool<T>.Shared.Rent(length) : GC.AllocateUninitializedArray<T>(length);

    public static void Return(T[] array)
    {
        if (IsPooled(array.Length))
        {
            ArrayPool<T>.Shared.Return(array);
        }
    }

    private static bool IsPooled(int length) => length <= LargestPooledBytes / Unsafe.SizeOf<T>();
}
