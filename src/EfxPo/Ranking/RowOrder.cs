using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using EfxPo.Arithmetic;
using EfxPo.Input;

namespace EfxPo.Ranking;

/// <summary>
/// The rows in rank order, sorted only as far as they are read. Entries lie in blocks; the blocks are in order, but
/// a block's own entries need not be. Reading a position splits its block until it stands alone. Not thread-safe.
/// </summary>
internal readonly ref struct RowOrder
{
    private readonly ValueColumns _values;
    private readonly Lottery _lottery;
    private readonly Span<ulong> _entries;
    private readonly Span<bool> _blockStarts;
    private readonly CancellationToken _cancellation;

    /// <summary>Makes the first split. Rows whose count is 0 are left out.</summary>
    public RowOrder(scoped in Agents agents, Lottery lottery, Span<ulong> workspace, CancellationToken cancellation)
    {
        _values = agents.Values;
        _lottery = lottery;
        _cancellation = cancellation;

        Span<ulong> keyed = workspace[..agents.Rows];
        RankKey.Fill(_values, keyed, cancellation);
        Spare = agents.Counts.IsEmpty ? keyed : WithoutEmptyRows(keyed, agents.Counts);

        _entries = workspace.Slice(agents.Rows, Spare.Length);
        _blockStarts = MemoryMarshal.Cast<ulong, bool>(workspace[(2 * agents.Rows)..])[..(Spare.Length + 1)];
        _blockStarts.Clear();
        _blockStarts[^1] = true;
        SplitSpareInto(_entries, _blockStarts);
    }

    /// <summary>On either side of a position that has been read lie exactly the rows that belong there.</summary>
    public ReadOnlySpan<ulong> Entries => _entries;

    /// <summary>As long as <see cref="Entries"/>, and free for other use after <see cref="SortAll"/>.</summary>
    public Span<ulong> Spare { get; }

    /// <summary>Two words and a byte for each row.</summary>
    public static int WorkspaceLength(int rows) => (2 * rows) + (rows / sizeof(ulong)) + 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int RowAt(int position)
    {
        while (!(_blockStarts[position] & _blockStarts[position + 1]))
        {
            SplitBlockAround(position);
        }

        return Entry.Row(_entries[position]);
    }

    public void SortAll()
    {
        for (int position = 0; position < _entries.Length; position++)
        {
            RowAt(position);
        }
    }

    private static Span<ulong> WithoutEmptyRows(Span<ulong> entries, ReadOnlySpan<ulong> counts)
    {
        int kept = 0;
        for (int row = 0; row < counts.Length; row++)
        {
            entries[kept] = entries[row];
            kept += counts[row] > 0 ? 1 : 0;
        }

        return entries[..kept];
    }

    private static bool IsAscending(ReadOnlySpan<ulong> entries)
    {
        for (int i = 1; i < entries.Length; i++)
        {
            if (entries[i - 1] > entries[i])
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Starts a block at each new key, and at each row that is tied with the one before by row.</summary>
    private void MarkBlocks(ReadOnlySpan<ulong> sorted, Span<bool> starts)
    {
        uint before = ~Entry.Key(sorted[0]);
        for (int i = 0; i < sorted.Length; i++)
        {
            uint key = Entry.Key(sorted[i]);
            starts[i] = key != before || (RankKey.IsExact(key) && !_lottery.IsDrawn);
            before = key;
        }
    }

    private void SplitBlockAround(int position)
    {
        _cancellation.ThrowIfCancellationRequested();
        int start = _blockStarts[..(position + 1)].LastIndexOf(true);
        int end = position + 1 + _blockStarts[(position + 1)..].IndexOf(true);
        Span<ulong> block = _entries[start..end];

        uint key = Entry.Key(block[0]);
        if ((RankKey.IsExact(key) && !_lottery.IsDrawn)
            || block.ContainsAnyExceptInRange(Entry.Of(key, 0), Entry.Of(key, int.MaxValue)))
        {
            block.CopyTo(Spare);
        }
        else if (RankKey.IsOfTicket(key))
        {
            _lottery.Sort(block, Spare);
            _blockStarts[start..end].Fill(true);
            return;
        }
        else if (RankKey.IsExact(key))
        {
            _lottery.Rekey(block, Spare);
        }
        else
        {
            RekeyIntoSpare(block);
        }

        SplitSpareInto(block, _blockStarts[start..]);
    }

    /// <summary>Tells apart rows that share a key. Each round gains 22 bits, so six rounds settle any input.</summary>
    private void RekeyIntoSpare(ReadOnlySpan<ulong> block)
    {
        Valuation pivot = _values[Entry.Row(block[block.Length / 2])];
        Ratio pivotRatio = pivot.ToRatio();
        for (int i = 0; i < block.Length; i++)
        {
            _cancellation.ThrowIfCancellationRequested();
            int row = Entry.Row(block[i]);
            Valuation agent = _values[row];
            Spare[i] = Entry.Of(RankKey.Near(agent == pivot ? pivotRatio : agent.ToRatio(), pivotRatio), row);
        }
    }

    private void SplitSpareInto(Span<ulong> block, Span<bool> starts)
    {
        ReadOnlySpan<ulong> source = Spare[..block.Length];
        if (source.Length <= Buckets.LongestSort)
        {
            Buckets.Sort(source, block);
            MarkBlocks(block, starts);
        }
        else if (IsAscending(source))
        {
            source.CopyTo(block);
            MarkBlocks(block, starts);
        }
        else
        {
            Buckets.Distribute(source, block, starts);
        }
    }
}
