using System.Globalization;
using System.Text;
using EfxPo.Tables.Remarks;
using EfxPo.Tables.Sheets;

namespace EfxPo.Tables.Layout;

/// <summary>What the user has said about a table. Whatever is null is worked out from the table itself.</summary>
internal sealed record TableSettings
{
    /// <summary>In place of a line, a column or a cap: there is none.</summary>
    public const string None = "none";

    /// <summary>The cap of an agent who has none, as in the contract.</summary>
    public const ulong NoCap = ulong.MaxValue;

    /// <summary>The line of the header, or 0 if there is no header.</summary>
    public int? HeaderLine { get; init; }

    /// <summary>The two columns of values.</summary>
    public string[]? Columns { get; init; }

    /// <summary>Goods that the user has named elsewhere. If two columns are headed so, those are taken.</summary>
    public string[]? MentionedGoods { get; init; }

    /// <summary>What to call the two goods, in place of their headings. An empty one keeps its heading.</summary>
    public string[]? Goods { get; init; }

    public string? NameColumn { get; init; }

    public string? CountColumn { get; init; }

    public string? WeightColumn { get; init; }

    /// <summary>The column of caps on copies in all.</summary>
    public string? CapColumn { get; init; }

    /// <summary>The columns of caps on each good.</summary>
    public string[]? CapColumns { get; init; }

    /// <summary>Everyone's cap on copies in all. Beside a column, the lower holds.</summary>
    public ulong? Cap { get; init; }

    /// <summary>Everyone's caps on each good.</summary>
    public Bundle? Caps { get; init; }

    public char? DecimalMark { get; init; }

    /// <summary>Whether a row of totals is an agent.</summary>
    public bool? KeepTotalRow { get; init; }

    /// <summary>The encoding of text that is not Unicode.</summary>
    public Encoding? CodePage { get; init; }

    /// <summary>What a setting's text must be, to follow "must be".</summary>
    public static string Expected(Setting setting) => setting switch
    {
        Setting.Header => "a line number, or none",
        Setting.Columns or Setting.CapColumns or Setting.AllocationColumns => "two columns, as in k80,v100",
        Setting.Goods => "two names, as in Morning,Evening",
        Setting.Cap => "a whole number, such as 2",
        Setting.Caps => "two whole numbers, as in 2,1 or none,1",
        Setting.DecimalMark => "point or comma",
        Setting.TotalRow => "skip or keep",
        Setting.Encoding => "a code page such as windows-1251, shift_jis or gbk",
        _ => "a column, or none",
    };

    /// <summary>
    /// With one more setting, as it is typed or as a <see cref="WayOut"/> has it. A pair is written like a row of CSV,
    /// so that a heading can contain a comma. Null if the text is not as <see cref="Expected"/>.
    /// </summary>
    public TableSettings? With(Setting setting, string text) => (setting, text.ToUpperInvariant()) switch
    {
        (Setting.Header, "NONE") => this with { HeaderLine = 0 },
        (Setting.Header, _) when Whole(text) is <= int.MaxValue and { } line => this with { HeaderLine = (int)line },
        (Setting.Columns or Setting.AllocationColumns, _) when DelimitedText.Pair(text) is { } pair =>
            this with { Columns = pair },
        (Setting.Goods, _) when DelimitedText.Pair(text) is { } pair => this with { Goods = pair },
        (Setting.NameColumn, _) => this with { NameColumn = text },
        (Setting.CountColumn, _) => this with { CountColumn = text },
        (Setting.WeightColumn, _) => this with { WeightColumn = text },
        (Setting.CapColumn, _) => this with { CapColumn = text },
        (Setting.CapColumns, _) when DelimitedText.Pair(text) is { } pair => this with { CapColumns = pair },
        (Setting.Cap, _) when CapOf(text) is { } cap => this with { Cap = cap },
        (Setting.Caps, _) when text.Split(',') is [var a, var b] && (CapOf(a), CapOf(b)) is ({ } first, { } second) =>
            this with { Caps = new Bundle(first, second) },
        (Setting.DecimalMark, "POINT" or "DOT" or ".") => this with { DecimalMark = '.' },
        (Setting.DecimalMark, "COMMA" or ",") => this with { DecimalMark = ',' },
        (Setting.TotalRow, "SKIP") => this with { KeepTotalRow = false },
        (Setting.TotalRow, "KEEP") => this with { KeepTotalRow = true },
        (Setting.Encoding, _) when TextDecoding.Named(text) is { } codePage => this with { CodePage = codePage },
        _ => null,
    };

    private static ulong? CapOf(string text) => text.Trim() is None ? NoCap : Whole(text);

    private static ulong? Whole(string text) =>
        ulong.TryParse(text.Trim(), NumberStyles.None, CultureInfo.InvariantCulture, out ulong whole) ? whole : null;
}
