using EfxPo.TwoKinds.Answers;

namespace EfxPo;

/// <summary>
/// Memory that takes one allocation after another, so that solving allocates nothing. It grows as needed, from a pool
/// that disposing of it pays back. What it shows lasts until its next solve. Not thread-safe.
/// </summary>
/// <param name="omitRows">Leaves the rows unlisted, which saves a pass over them.</param>
public sealed class AllocationBuffer(bool omitRows = false) : IDisposable
{
    private Answer _answer = new(omitRows, borrows: true);

    /// <inheritdoc cref="Allocation.Segments"/>
    public ReadOnlySpan<Segment> Segments => _answer.Segments;

    /// <inheritdoc cref="Allocation.Certificate"/>
    public Certificate Certificate => _answer.Certificate;

    /// <inheritdoc cref="Allocation.Guarantee"/>
    public Guarantee Guarantee => _answer.Guarantee;

    /// <inheritdoc cref="Allocation.LeftOver"/>
    public Bundle LeftOver => _answer.LeftOver;

    /// <inheritdoc cref="Answer.SingleRows"/>
    internal ReadOnlySpan<int> SingleRows => _answer.SingleRows;

    internal ref Answer Answer => ref _answer;

    /// <summary>The rows that have agents in a segment, ascending. Empty if rows are omitted.</summary>
    /// <param name="segment">An index into <see cref="Segments"/>.</param>
    public ReadOnlySpan<int> RowsOf(int segment) => _answer.RowsOf(_answer.Checked(segment));

    /// <inheritdoc cref="Allocation.RowCountsOf"/>
    public ReadOnlySpan<ulong> RowCountsOf(int segment) => _answer.RowCountsOf(_answer.Checked(segment));

    /// <summary>Gives its memory back, and leaves it empty.</summary>
    public void Dispose() => _answer.Release();
}
