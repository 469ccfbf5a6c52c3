using System.Runtime.CompilerServices;

namespace EfxPo.Tables.Sheets;

/// <summary>A list that grows by blocks, so that a long one is never copied and never held twice.</summary>
internal sealed class Blocks<T>
    where T : unmanaged, IEquatable<T>
{
    private T[][] _blocks = [new T[64]];

    public int Count { get; private set; }

    // A block of text must hold the longest cell.
    private static int Shift => typeof(T) == typeof(char) ? 20 : 16;

    private static int BlockLength => 1 << Shift;

    private static int Mask => BlockLength - 1;

    public T this[int index] => _blocks[index >> Shift][index & Mask];

    public void Add(T item) => Take(1)[0] = item;

    /// <summary>Adds a run that is no longer than a block, and keeps it within one.</summary>
    public void AddRun(ReadOnlySpan<T> run) => run.CopyTo(Take(run.Length));

    /// <summary>The run whose adding took <see cref="Count"/> from one number to the other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<T> Run(int before, int after)
    {
        int start = Math.Max(before, (after - 1) & ~Mask);
        return start == after ? [] : _blocks[start >> Shift].AsSpan(start & Mask, after - start);
    }

    /// <summary>False only if it has none of these. The gaps at the ends of blocks are searched too.</summary>
    public bool MayHave(ReadOnlySpan<T> items)
    {
        bool has = false;
        for (int start = 0; start < Count && !has; start += BlockLength)
        {
            T[] block = _blocks[start >> Shift];
            has = block.AsSpan(0, Math.Min(block.Length, Count - start)).ContainsAny(items);
        }

        return has;
    }

    public void Truncate(int count) => Count = count;

    /// <summary>
    /// An empty list in this one's memory. Runs of this one can be added to it in their order, since each then lands
    /// where it stood or before. What they land on is lost.
    /// </summary>
    public Blocks<T> Recycled() => new() { _blocks = _blocks };

    public void DropSpareBlocks() => _blocks = _blocks[..Math.Min(_blocks.Length, (Count >> Shift) + 1)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<T> Take(int length)
    {
        if (Count >> Shift == _blocks.Length || (Count & Mask) + length > _blocks[Count >> Shift].Length)
        {
            MakeRoom(length);
        }

        Span<T> room = _blocks[Count >> Shift].AsSpan(Count & Mask, length);
        Count += length;
        return room;
    }

    private void MakeRoom(int length)
    {
        Count = (Count & Mask) + length > BlockLength ? (Count | Mask) + 1 : Count;
        if (Count >> Shift == _blocks.Length)
        {
            _blocks = [.. _blocks, GC.AllocateUninitializedArray<T>(BlockLength)];
        }
        else if (Count < BlockLength)
        {
            // Only the first block starts small, so that a small table stays small.
            Array.Resize(ref _blocks[0], Math.Min(BlockLength, 4 * (Count + length)));
        }
    }
}
