namespace EfxPo.Tables.Sheets;

/// <summary>Cells of a workbook that are not what their text, or the lack of it, suggests.</summary>
/// <param name="Kind">What is the matter with them.</param>
/// <param name="Line">The first, from 1.</param>
/// <param name="Column">The first, from 0.</param>
internal readonly record struct Flaw(FlawKind Kind, int Line, int Column)
{
    public int LastLine { get; init; } = Line;

    public int LastColumn { get; init; } = Column;

    /// <summary>The cells that a merged one covers, but for its first.</summary>
    public static IEnumerable<Flaw> Covered(int line, int column, int lastLine, int lastColumn) => new Flaw[]
    {
        new(FlawKind.Merged, line, column + 1) { LastColumn = lastColumn },
        new(FlawKind.Merged, line + 1, column) { LastLine = lastLine, LastColumn = lastColumn },
    }.Where(flaw => flaw.Line <= flaw.LastLine && flaw.Column <= flaw.LastColumn);
}

internal enum FlawKind
{
    /// <summary>Such as #N/A. The cell has no text.</summary>
    Error,

    /// <summary>A formula that no spreadsheet has worked out. The cell has no text, or a 0 in its place.</summary>
    Unworked,

    Merged,

    Struck,
}
