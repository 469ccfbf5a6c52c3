using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using EfxPo.Arithmetic;
using EfxPo.Input;

namespace EfxPo.TwoKinds.Ranking;

/// <summary>
/// The rows in rank order, sorted only as far as they are read. Entries lie in blocks; the blocks are in order, but
/// a block's own entries need not be. Reading a position splits its block until it stands alone. Not thread-safe.
/// </summary>
internal readonly ref struct RowOrder
{
    public readonly ValueColumns Values;

    private readonly Lottery _lottery;
    private readonly Span<ulong> _entries;
    private readonly CancellationToken _cancellation;

    // Empty if every entry is in its place.
    private readonly Span<bool> _blockStarts;

    // Empty unless the first split is into bands.
    private readonly Span<ulong> _bandSpace;

    /// <summary>An order that is complete.</summary>
    public RowOrder(Span<ulong> sorted) => _entries = sorted;

    /// <summary>Makes the first split. Rows whose count is 0 are left out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public RowOrder(
        scoped in Agents agents, Lottery lottery, bool readsFew, Span<ulong> workspace, CancellationToken cancellation)
    {
        Values = agents.Values;
        _lottery = lottery;
        _cancellation = cancellation;
        int rows = agents.Rows;
        Spare = workspace[..rows];
        if (readsFew && rows >= Bands.FewestRows && agents.Counts.IsEmpty)
        {
            _bandSpace = workspace[^Bands.WorkspaceLength(rows)..];
            _bandSpace = Bands.TryAssign(Values, cancellation) ? _bandSpace : [];
        }

        if (!HasBands)
        {
            RankKey.Fill(Values, Spare, cancellation);
            Spare = agents.Counts.IsEmpty ? Spare : WithoutEmptyRows(Spare, agents.Counts);
        }

        _entries = workspace.Slice(rows, Spare.Length);
        if (Spare.Length <= Buckets.LongestSort && TrySortByKeysAlone(Spare, _entries))
        {
            return;
        }

        _blockStarts = MemoryMarshal.Cast<ulong, bool>(workspace[(2 * rows)..])[..(Spare.Length + 1)];
        StartBlocks();
    }

    /// <summary>
    /// On either side of a position that has been read lie exactly the rows that belong there. With bands, only the
    /// entries in the band of such a position are defined.
    /// </summary>
    public ReadOnlySpan<ulong> Entries => _entries;

    /// <summary>As long as <see cref="Entries"/>, and free for other use after <see cref="SortAll"/>.</summary>
    public Span<ulong> Spare { get; }

    public bool HasBands => !_bandSpace.IsEmpty;

    public Bands Bands => new(Values.Rows, _bandSpace);

    /// <summary>Two words and a byte for each row, and the bands.</summary>
    public static int WorkspaceLength(int rows) => (2 * rows) + (rows >> 3) + 1 + Bands.WorkspaceLength(rows);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int RowAt(int position)
    {
        if (!_blockStarts.IsEmpty)
        {
            Settle(position);
        }

        return Entry.Row(_entries[position]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SortAll()
    {
        if (!_blockStarts.IsEmpty)
        {
            SettleAll();
        }
    }

    /// <summary>Sorts, and says whether no two keys are alike.</summary>
    private static bool TrySortByKeysAlone(ReadOnlySpan<ulong> source, Span<ulong> target)
    {
        Buckets.Sort(source, target);
        ulong before = ~target[0];
        foreach (ulong entry in target)
        {
            if (Entry.Key(entry ^ before) == 0)
            {
                return false;
            }

            before = entry;
        }

        return true;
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

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void StartBlocks()
    {
        _blockStarts.Clear();
        _blockStarts[^1] = true;
        if (_entries.Length <= Buckets.LongestSort)
        {
            MarkBlocks(_entries, _blockStarts);
        }
        else if (!HasBands)
        {
            SplitSpareInto(_entries, _blockStarts);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Settle(int position)
    {
        if (HasBands)
        {
            GatherBandAround(position);
        }

        while (!(_blockStarts[position] & _blockStarts[position + 1]))
        {
            SplitBlockAround(position);
        }
    }

    private void SettleAll()
    {
        Debug.Assert(!HasBands, "bands are for reading few positions");
        for (int start = 0; _blockStarts[start..].IndexOf(false) is >= 0 and int ahead; start += ahead)
        {
            SplitBlockAround(start + ahead);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void GatherBandAround(int position)
    {
        Bands bands = Bands;
        int band = bands.At(position);
        if (bands.TryGather(band, Values, Spare, _cancellation))
        {
            (int start, int end) = bands.PositionsOf(band);
            _blockStarts[end] = true;
            SplitSpareInto(_entries[start..end], _blockStarts[start..]);
        }
    }

    /// <summary>Starts a block at each new key, and at each row that is tied with the one before by row.</summary>
    private void MarkBlocks(ReadOnlySpan<ulong> sorted, Span<bool> starts)
    {
        if (Entry.Key(sorted[0] ^ sorted[^1]) == 0)
        {
            starts[..sorted.Length].Fill(RankKey.IsExact(Entry.Key(sorted[0])) && !_lottery.IsDrawn);
            starts[0] = true;
            return;
        }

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
        Valuation pivot = Values[Entry.Row(block[block.Length / 2])];
        Ratio pivotRatio = pivot.ToRatio();
        for (int i = 0; i < block.Length; i++)
        {
            _cancellation.ThrowIfCancellationRequested();
            int row = Entry.Row(block[i]);
            Valuation agent = Values[row];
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
        else if (Buckets.AreAscending(source))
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
