using System.Runtime.CompilerServices;
using EfxPo.Arithmetic;
using EfxPo.Input;

namespace EfxPo.Ranking;

/// <summary>
/// The agents in rank order: idle ones first, then by ascending ratio, ties by row or by lot. An <i>index</i> counts
/// agents from 0 in that order, and a <i>position</i> counts rows; they differ only where there are cohorts.
/// </summary>
internal readonly ref struct RankedAgents
{
    /// <summary>Enough for 64 rows.</summary>
    public const int StackWorkspaceLength = 137;

    public readonly Census Census;

    private readonly ValueColumns _values;
    private readonly bool _isStored;
    private readonly RowOrder _order;

    // With cohorts, the index after the last agent of each position.
    private readonly ReadOnlySpan<ulong> _ends;

    public RankedAgents(StoredRanking stored)
    {
        _values = new ValueColumns(stored.First, stored.Second, stored.AreDoubles);
        _isStored = true;
        _ends = stored.Ends;
        Entries = stored.Entries;
        Counts = stored.Counts;
        Census = stored.Census;
    }

    private RankedAgents(
        scoped in Agents agents, Lottery lottery, Span<ulong> workspace, CancellationToken cancellation)
    {
        _values = agents.Values;
        _order = new RowOrder(agents, lottery, workspace, cancellation);
        Entries = _order.Entries;
        Counts = agents.Counts;
        Census = agents.Census;
        if (!Counts.IsEmpty)
        {
            // An agent's index depends on the counts of all rows before it, so cohorts are sorted in full.
            _order.SortAll();
            ulong end = 0;
            for (int position = 0; position < Entries.Length; position++)
            {
                _order.Spare[position] = end += Counts[Entry.Row(Entries[position])];
            }

            _ends = _order.Spare;
        }
    }

    /// <summary>See <see cref="RowOrder.Entries"/>.</summary>
    public ReadOnlySpan<ulong> Entries { get; }

    /// <summary>The caller's counts, by row, or empty.</summary>
    public ReadOnlySpan<ulong> Counts { get; }

    public int Rows => Counts.IsEmpty ? Entries.Length : Counts.Length;

    public Valuation this[long index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            int position = PositionOf(index);
            return _values[_isStored ? position : _order.RowAt(position)];
        }
    }

    public static int WorkspaceLength(int rows) => RowOrder.WorkspaceLength(rows);

    /// <summary>Prepares to find the few ranks that one search reads, without sorting the others.</summary>
    public static RankedAgents Select(
        scoped in Agents agents, Span<ulong> workspace, CancellationToken cancellation, Lottery lottery = default) =>
        new(agents, lottery, workspace, cancellation);

    public int RowAt(int position) => _isStored ? Entry.Row(Entries[position]) : _order.RowAt(position);

    public int PositionOf(long index) => _ends.IsEmpty ? (int)index : CohortOf((ulong)index);

    public long FirstIndexAt(int position) => _ends.IsEmpty || position == 0 ? position : (long)_ends[position - 1];

    /// <summary>Finishes the sort and copies it out of the workspace.</summary>
    public StoredRanking Store()
    {
        _order.SortAll();
        ulong[] first = GC.AllocateUninitializedArray<ulong>(Entries.Length);
        ulong[] second = GC.AllocateUninitializedArray<ulong>(Entries.Length);
        for (int position = 0; position < Entries.Length; position++)
        {
            (first[position], second[position], _) = _values[Entry.Row(Entries[position])];
        }

        return new StoredRanking(first, second, _values.AreDoubles, [.. Entries], [.. _ends], [.. Counts], Census);
    }

    /// <summary>A binary search for the first end past the index, with no branch to mispredict.</summary>
    private int CohortOf(ulong index)
    {
        int position = 0;
        for (int length = _ends.Length; length > 1; length -= length >> 1)
        {
            int half = length >> 1;
            position += half & -(_ends[position + half - 1] <= index ? 1 : 0);
        }

        return position;
    }
}
