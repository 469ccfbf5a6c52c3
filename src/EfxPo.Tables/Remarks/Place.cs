namespace EfxPo.Tables.Remarks;

/// <summary>A file, one of its lines, or a cell.</summary>
/// <param name="Source">What the user calls the file.</param>
/// <param name="Line">From 1, as an editor counts.</param>
/// <param name="Column">The column's heading in quotes, or its position from 1.</param>
internal sealed record Place(string Source, int? Line = null, string? Column = null)
{
    public override string ToString() =>
        Source + (Line is null ? "" : $", line {Line}") + (Column is null ? "" : $", column {Column}");
}
