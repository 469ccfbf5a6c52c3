namespace EfxPo.Memory;

/// <summary>Working memory for the length of a <c>using</c> block. Its contents start undefined.</summary>
internal readonly ref struct Scratch<T>
    where T : unmanaged
{
    private readonly T[]? _array;

    /// <param name="length">The elements needed.</param>
    /// <param name="stack">Stack memory, used if it is long enough.</param>
    public Scratch(int length, Span<T> stack = default)
    {
        _array = length <= stack.Length ? null : Buffers<T>.Rent(length);
        Span = _array is null ? stack[..length] : _array.AsSpan(0, length);
    }

    public Span<T> Span { get; }

    public void Dispose()
    {
        if (_array is not null)
        {
            Buffers<T>.Return(_array);
        }
    }
}
