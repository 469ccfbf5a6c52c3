namespace EfxPo.Tables.Cells;

/// <summary>The caps of a table, or its minimums.</summary>
/// <param name="InAll">For each row, on all its copies together. Null if none was given.</param>
/// <param name="OfEach">For each row and kind, row by row. Null if none was given. A ban is a cap of 0.</param>
/// <param name="Kinds">The length of a row of those.</param>
/// <param name="Absent">The number that bounds nothing.</param>
internal sealed record Bound(ulong[]? InAll, ulong[]? OfEach, int Kinds, ulong Absent)
{
    public bool IsEmpty => InAll is null && OfEach is null;

    public ulong Total(int row) => InAll?[row] ?? Absent;

    public ulong Of(int row, int kind) => OfEach?[(row * Kinds) + kind] ?? Absent;

    /// <summary>A copy of one kind's bounds, as Solve takes them.</summary>
    public ulong[]? Column(int kind) =>
        OfEach is null ? null : [.. Enumerable.Range(0, OfEach.Length / Kinds).Select(row => Of(row, kind))];
}
