using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EfxPo.Memory;

/// <summary>
/// Moves vectors in and out of spans. The caller's loop keeps them inside, which only a debug build checks: the checks
/// would cost as much as the work.
/// </summary>
internal static class Vectors
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<T> Load<T>(ReadOnlySpan<T> span, int start)
    {
        Debug.Assert(start >= 0 && start <= span.Length - Vector<T>.Count, "the vector lies within the span");
        return Vector.LoadUnsafe(ref MemoryMarshal.GetReference(span), unchecked((uint)start));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store<T>(Vector<T> vector, Span<T> span, int start)
    {
        Debug.Assert(start >= 0 && start <= span.Length - Vector<T>.Count, "the vector lies within the span");
        vector.StoreUnsafe(ref MemoryMarshal.GetReference(span), unchecked((uint)start));
    }
}
