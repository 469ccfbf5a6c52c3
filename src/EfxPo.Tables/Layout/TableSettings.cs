namespace EfxPo.Tables.Layout;

/// <summary>What the user has said about a table. Whatever is null is worked out from the table itself.</summary>
internal sealed record TableSettings
{
    /// <summary>In place of a line or a column: the table has none.</summary>
    public const string None = "none";

    /// <summary>The line of the header, or 0 if there is no header.</summary>
    public int? HeaderLine { get; init; }

    /// <summary>The two columns of values.</summary>
    public string[]? Columns { get; init; }

    public string? NameColumn { get; init; }

    public string? CountColumn { get; init; }

    public char? DecimalMark { get; init; }

    /// <summary>Whether a last row called "Total" is an agent.</summary>
    public bool? KeepTotalRow { get; init; }
}
