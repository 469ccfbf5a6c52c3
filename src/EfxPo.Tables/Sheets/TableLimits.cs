namespace EfxPo.Tables.Sheets;

/// <summary>How large a table may be. Reading stops as soon as one of these is passed.</summary>
internal sealed record TableLimits
{
    /// <summary>The characters of one row, which in quotes may take several lines.</summary>
    public const int LineLength = 1_000_000;

    /// <summary>As many as a spreadsheet has.</summary>
    public const int Columns = 16_384;

    /// <summary>Those that are not blank. The default is that of the service.</summary>
    public int Rows { get; init; } = 10_000_000;

    public int Cells { get; init; } = 50_000_000;

    /// <summary>Of a text file, and of the text in a workbook's cells.</summary>
    public int Characters { get; init; } = 250_000_000;

    /// <summary>Of an xlsx file, unzipped. A sheet of a million rows and eight columns comes to about this.</summary>
    public int WorkbookBytes { get; init; } = 500_000_000;
}
