using System.Runtime.CompilerServices;
using EfxPo.Memory;
using EfxPo.TwoKinds.Ranking;

namespace EfxPo.TwoKinds.Answers;

/// <summary>
/// Where a solve puts its segments and rows: the inside of <see cref="Allocation"/> and <see cref="AllocationBuffer"/>.
/// The default one is empty, lists rows and does not borrow.
/// </summary>
/// <param name="omitsRows">Whether <see cref="Fill"/> leaves the rows unlisted.</param>
/// <param name="borrows">Whether its arrays are borrowed until <see cref="Release"/>, or made to measure.</param>
internal struct Answer(bool omitsRows, bool borrows)
{
    private Segment[]? _segments;
    private int _length;

    // Where each segment's list starts, where the last one ends, and then the lists.
    private int[]? _rows;
    private ulong[]? _counts;
    private bool _hasRows;
    private bool _hasCounts;

    public Certificate Certificate { get; private set; }

    public Guarantee Guarantee { get; set; }

    public Bundle LeftOver { get; set; }

    public readonly ReadOnlySpan<Segment> Segments => _segments.AsSpan(0, _length);

    /// <summary>Exactly the segments, unless it borrows.</summary>
    public readonly Segment[] SegmentArray => _segments ?? [];

    /// <summary>All lists of rows end to end, if they are listed and each row is one agent. Otherwise none.</summary>
    public readonly ReadOnlySpan<int> SingleRows =>
        _hasRows && !_hasCounts ? _rows.AsSpan(_length + 1, _rows![_length]) : [];

    public readonly ReadOnlySpan<int> RowsOf(int segment) =>
        _hasRows ? _rows.AsSpan(_length + 1)[ListOf(segment)] : [];

    public readonly ReadOnlySpan<ulong> RowCountsOf(int segment) => _hasCounts ? _counts.AsSpan(ListOf(segment)) : [];

    public readonly int Checked(int segment)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(segment);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(segment, _length);
        return segment;
    }

    /// <summary>Leaves no segment, and keeps the memory.</summary>
    public void Clear()
    {
        (_length, _hasRows, _hasCounts) = (0, false, false);
        (Certificate, Guarantee, LeftOver) = (default, Guarantee.Efx, default);
    }

    /// <summary>Takes any number of runs into a clear answer, and finds the row at which each ends.</summary>
    public void Fill(scoped in RankedAgents ranked, scoped ReadOnlySpan<Run> runs, Certificate certificate)
    {
        Span<Segment> segments = Reserve(ref _segments, runs.Length);
        long end = 0;
        for (int i = 0; i < runs.Length; i++)
        {
            (long agents, Bundle bundle) = runs[i];
            end += agents;
            int last = ranked.PositionOf(end - 1);
            long inLastRow = Math.Min(end - ranked.FirstIndexAt(last), agents);
            segments[i] = new Segment(bundle, (ulong)agents, ranked.RowAt(last), (ulong)inLastRow);
        }

        (_length, Certificate) = (runs.Length, certificate);
        if (!omitsRows)
        {
            ListRows(ranked);
        }
    }

    public void ListRows(scoped in RankedAgents ranked)
    {
        int mostRows = RowLister.MostRows(ranked, _length);
        Span<int> lists = Reserve(ref _rows, _length + 1 + mostRows);
        Span<int> starts = lists[..(_length + 1)], rows = lists[starts.Length..];
        RowLister.ListRows(ranked, Segments, starts, rows);
        if (!ranked.Counts.IsEmpty)
        {
            RowLister.ListCounts(ranked, Segments, starts, rows, Reserve(ref _counts, mostRows));
        }

        (_hasRows, _hasCounts) = (true, !ranked.Counts.IsEmpty);
    }

    public void Release()
    {
        Clear();
        Return(ref _segments);
        Return(ref _rows);
        Return(ref _counts);
    }

    private readonly Range ListOf(int segment) => _rows![segment].._rows[segment + 1];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly Span<T> Reserve<T>(ref T[]? array, int length)
        where T : unmanaged
    {
        if (array is null || array.Length < length)
        {
            Return(ref array);
            array = borrows ? Buffers<T>.Rent(length) : GC.AllocateUninitializedArray<T>(length);
        }

        return array.AsSpan(0, length);
    }

    private readonly void Return<T>(ref T[]? array)
        where T : unmanaged
    {
        if (borrows && array is not null)
        {
            Buffers<T>.Return(array);
            array = null;
        }
    }
}
