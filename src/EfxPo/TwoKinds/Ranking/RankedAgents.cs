using System.Runtime.CompilerServices;
using EfxPo.Arithmetic;
using EfxPo.Input;

namespace EfxPo.TwoKinds.Ranking;

/// <summary>
/// The agents in rank order: idle ones first, then by ascending ratio, ties by row or by lot. An <i>index</i> counts
/// agents from 0 in that order, and a <i>position</i> counts rows; they differ only where there are cohorts.
/// Over a <see cref="StoredRanking"/> it only reads, and is thread-safe. Over a <see cref="LazySort"/> each read first
/// settles its position, which reorders the <see cref="Entries"/> that have not been read.
/// </summary>
internal readonly ref struct RankedAgents
{
    public readonly Census Census;

    public readonly LazySort Sort;

    // The values by position, if the rows are few or stored. Otherwise it is empty.
    private readonly ReadOnlySpan<ValuePair> _line;
    private readonly bool _areDoubles;

    // With cohorts, the index after the last agent of each position.
    private readonly ReadOnlySpan<ulong> _ends;

    public RankedAgents(StoredRanking stored)
    {
        Entries = stored.Entries;
        _line = stored.Line;
        _areDoubles = stored.AreDoubles;
        _ends = stored.Ends;
        Counts = stored.Counts;
        Census = stored.Census;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private RankedAgents(
        scoped in Agents agents, Lottery lottery, bool readsFew, RankWorkspace memory, CancellationToken cancellation)
    {
        Sort = new LazySort(agents, lottery, readsFew, memory, cancellation);
        Entries = Sort.Entries;
        _areDoubles = agents.Values.AreDoubles;
        Counts = agents.Counts;
        Census = agents.Census;
        if (agents.Rows <= Buckets.LongestSort)
        {
            // The search reads most of so few rows, and some of them often.
            Sort.SettleAll();
            _line = LineUp(memory.Line[..Entries.Length]);
        }

        _ends = Counts.IsEmpty ? [] : AddUpCounts(memory.Spare[..Entries.Length]);
    }

    /// <inheritdoc cref="LazySort.Entries"/>
    public ReadOnlySpan<ulong> Entries { get; }

    /// <summary>The caller's counts, by row, or empty.</summary>
    public ReadOnlySpan<ulong> Counts { get; }

    public int Rows => Counts.IsEmpty ? Entries.Length : Counts.Length;

    public Valuation this[long index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ValueAt(PositionOf(index));
    }

    /// <summary>Prepares to find the ranks that are read, without sorting the others.</summary>
    /// <param name="agents">Whom to rank.</param>
    /// <param name="workspace">Of <see cref="RankWorkspace.LengthFor"/>.</param>
    /// <param name="cancellation">Stops the work, also that of later reads.</param>
    /// <param name="lottery">What breaks ties.</param>
    /// <param name="readsFew">A promise to read only as many ranks as a binary search does.</param>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static RankedAgents Select(
        scoped in Agents agents,
        Span<ulong> workspace,
        CancellationToken cancellation,
        Lottery lottery = default,
        bool readsFew = false) =>
        new(agents, lottery, readsFew, new RankWorkspace(workspace, agents.Rows), cancellation);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int RowAt(int position)
    {
        Sort.Settle(position);
        return Entry.Row(Entries[position]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Valuation ValueAt(int position)
    {
        ValuePair values = unchecked((uint)position < (uint)_line.Length) ? _line[position] : Find(position);
        return new Valuation(values.First, values.Second, _areDoubles);
    }

    /// <summary>Without cohorts an index is a position, and so fits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int PositionOf(long index) => _ends.IsEmpty ? unchecked((int)index) : CohortOf((ulong)index);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long FirstIndexAt(int position) => _ends.IsEmpty || position == 0 ? position : (long)_ends[position - 1];

    /// <summary>Finishes the sort and copies it out of the workspace.</summary>
    public StoredRanking Store()
    {
        Sort.SettleAll();
        ValuePair[] line = GC.AllocateUninitializedArray<ValuePair>(Entries.Length);
        LineUp(line);
        return new StoredRanking(line, _areDoubles, [.. Entries], [.. _ends], [.. Counts], Census);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private ValuePair Find(int position)
    {
        Valuation agent = Sort.Values[RowAt(position)];
        return new ValuePair(agent.First, agent.Second);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<ValuePair> LineUp(Span<ValuePair> line)
    {
        ValueColumns values = Sort.Values;
        ReadOnlySpan<ulong> entries = Entries[..line.Length];
        for (int position = 0; position < line.Length; position = unchecked(position + 1))
        {
            Valuation agent = values[Entry.Row(entries[position])];
            line[position] = new ValuePair(agent.First, agent.Second);
        }

        return line;
    }

    /// <summary>An agent's index depends on the counts of all rows before it, so cohorts are sorted in full.</summary>
    private Span<ulong> AddUpCounts(Span<ulong> ends)
    {
        Sort.SettleAll();
        ulong end = 0;
        for (int position = 0; position < Entries.Length; position++)
        {
            ends[position] = end += Counts[Entry.Row(Entries[position])];
        }

        return ends;
    }

    /// <summary>A binary search for the first end past the index, with no branch to mispredict.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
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
