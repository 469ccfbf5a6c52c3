using System.Diagnostics;
using System.Runtime.CompilerServices;
using EfxPo.Arithmetic;
using EfxPo.Input;

namespace EfxPo.TwoKinds.Ranking;

/// <summary>
/// A sort into rank order that goes only as far as it is asked to, and is all that ever moves an entry. Entries lie in
/// blocks; the blocks are in order, but a block's own entries need not be. Settling a position splits its block until
/// it stands alone. Its state is in the workspace, so copies share it. The default one is finished. Not thread-safe.
/// </summary>
internal readonly ref struct LazySort
{
    public readonly ValueColumns Values;

    private readonly RankWorkspace _workspace;
    private readonly Lottery _lottery;
    private readonly CancellationToken _cancellation;
    private readonly int _length;
    private readonly bool _hasBlocks;

    /// <summary>Makes the first split. Rows whose count is 0 are left out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public LazySort(
        scoped in Agents agents, Lottery lottery, bool readsFew, RankWorkspace memory, CancellationToken cancellation)
    {
        Values = agents.Values;
        _workspace = memory;
        (_lottery, _cancellation, _length) = (lottery, cancellation, agents.Rows);
        HasBands = readsFew && _length >= Bands.FewestRows && agents.Counts.IsEmpty
            && memory.Bands.TryAssign(Values, cancellation);
        Span<ulong> unsorted = memory.Spare;
        if (!HasBands)
        {
            RankKey.Fill(Values, unsorted, cancellation);
            _length = agents.Counts.IsEmpty ? _length : DropEmptyRows(unsorted, agents.Counts);
        }

        _hasBlocks = _length > Buckets.LongestSort || !TrySortByKeysAlone(unsorted[.._length], Placed);
        if (_hasBlocks)
        {
            StartBlocks();
        }
    }

    /// <summary>
    /// On either side of a settled position lie exactly the rows that belong there. With bands, only the entries in the
    /// band of such a position are defined.
    /// </summary>
    public ReadOnlySpan<ulong> Entries => Placed;

    /// <summary>Whether the first split is into bands.</summary>
    public bool HasBands { get; }

    public Bands Bands => _workspace.Bands;

    private Span<ulong> Placed => _workspace.Entries[.._length];

    private Span<ulong> Spare => _workspace.Spare;

    private Span<bool> BlockStarts => _workspace.BlockStarts[..(_length + 1)];

    /// <summary>Puts the right entry at a position, for good.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Settle(int position)
    {
        if (_hasBlocks)
        {
            SplitDownTo(position);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SettleAll()
    {
        if (_hasBlocks)
        {
            SplitAll();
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

    private static int DropEmptyRows(Span<ulong> entries, ReadOnlySpan<ulong> counts)
    {
        int kept = 0;
        for (int row = 0; row < counts.Length; row++)
        {
            entries[kept] = entries[row];
            kept += counts[row] > 0 ? 1 : 0;
        }

        return kept;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void StartBlocks()
    {
        Span<bool> starts = BlockStarts;
        starts.Clear();
        starts[^1] = true;
        if (_length <= Buckets.LongestSort)
        {
            MarkBlocks(Placed, starts);
        }
        else if (!HasBands)
        {
            SplitSpareInto(Placed, starts);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void SplitDownTo(int position)
    {
        if (HasBands)
        {
            GatherBandAround(position);
        }

        ReadOnlySpan<bool> starts = BlockStarts;
        while (!(starts[position] & starts[position + 1]))
        {
            SplitBlockAround(position);
        }
    }

    private void SplitAll()
    {
        Debug.Assert(!HasBands, "bands are for reading few positions");
        ReadOnlySpan<bool> starts = BlockStarts;
        for (int start = 0; starts[start..].IndexOf(false) is >= 0 and int ahead; start += ahead)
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
            BlockStarts[end] = true;
            SplitSpareInto(Placed[start..end], BlockStarts[start..]);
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
        Span<bool> starts = BlockStarts;
        int start = starts[..(position + 1)].LastIndexOf(true);
        int end = position + 1 + starts[(position + 1)..].IndexOf(true);
        Span<ulong> block = Placed[start..end];

        uint key = Entry.Key(block[0]);
        if ((RankKey.IsExact(key) && !_lottery.IsDrawn)
            || block.ContainsAnyExceptInRange(Entry.Of(key, 0), Entry.Of(key, int.MaxValue)))
        {
            block.CopyTo(Spare);
        }
        else if (RankKey.IsOfTicket(key))
        {
            _lottery.Sort(block, Spare);
            starts[start..end].Fill(true);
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

        SplitSpareInto(block, starts[start..]);
    }

    /// <summary>Tells apart rows that share a key. Each round gains 22 bits, so six rounds settle any input.</summary>
    private void RekeyIntoSpare(ReadOnlySpan<ulong> block)
    {
        Valuation pivot = Values[Entry.Row(block[block.Length / 2])];
        Ratio pivotRatio = pivot.ToRatio();
        Span<ulong> spare = Spare;
        for (int i = 0; i < block.Length; i++)
        {
            _cancellation.ThrowIfCancellationRequested();
            int row = Entry.Row(block[i]);
            Valuation agent = Values[row];
            spare[i] = Entry.Of(RankKey.Near(agent == pivot ? pivotRatio : agent.ToRatio(), pivotRatio), row);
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
