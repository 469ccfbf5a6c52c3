using System.Globalization;
using System.Text;
using EfxPo.Tables.Remarks;
using EfxPo.Tables.Sheets;

namespace EfxPo.Tables.Layout;

/// <summary>What the user has said about a table, as it was typed. The rest is worked out from the table.</summary>
internal sealed record TableSettings
{
    /// <summary>In place of a line, a row, a column or a bound: there is none.</summary>
    public const string None = "none";

    public Stance Stance { get; init; }

    public SupplyText? Supply => this[Setting.Supply] is { } text ? SupplyText.Parse(text) : null;

    public bool Chores => Choice(Setting.Chores) is not (null or "no");

    /// <summary>The line of the header, or 0 if there is no header.</summary>
    public int? HeaderLine => this[Setting.Header] is { } text ? (int)(Whole(text) ?? 0) : null;

    public char? DecimalMark => Choice(Setting.DecimalMark) is { } word ? (word is "comma" or "," ? ',' : '.') : null;

    /// <summary>The encoding of text that is not Unicode.</summary>
    public Encoding? CodePage => this[Setting.Encoding] is { } name ? TextDecoding.Named(name) : null;

    /// <summary>Whether all that was said fits <see cref="Stance.Solve"/>: two kinds, and no minimum.</summary>
    public bool IsReleased =>
        Supply?.Counts.Length == 2 && !Rule.Minimum.Settings.Any(setting => this[setting] is not null);

    // By setting, and never changed.
    private string?[] Texts { get; init; } = [];

    public string? this[Setting setting] => (int)setting < Texts.Length ? Texts[(int)setting] : null;

    /// <summary>The words of a setting that is a choice among a few. Empty for any other.</summary>
    public static string[] Choices(Setting setting) => setting switch
    {
        Setting.DecimalMark => ["point", "comma"],
        Setting.TotalRow or Setting.HiddenRows => ["skip", "keep"],
        Setting.KindsIn => ["rows", "columns"],
        Setting.Blanks => ["zero", "ban"],
        Setting.Values => ["as-written", "ranks", "times"],
        _ => [],
    };

    /// <summary>What a setting's text must be, to follow "must be".</summary>
    public static string Expected(Setting setting) => FormOf(setting).Expected;

    public static ulong? Whole(string text) =>
        ulong.TryParse(text.Trim(), NumberStyles.None, CultureInfo.InvariantCulture, out ulong whole) ? whole : null;

    /// <summary>
    /// With one more setting, as it is typed or as a <see cref="WayOut"/> has it. A list is written like a row of CSV,
    /// so that a heading can contain a comma. Null if the text is not as <see cref="Expected"/>.
    /// </summary>
    public TableSettings? With(Setting setting, string text)
    {
        string?[] texts = new string?[Math.Max(Texts.Length, (int)setting + 1)];
        Texts.CopyTo(texts, 0);
        texts[(int)setting] = text;
        return FormOf(setting).Fits(text) ? this with { Texts = texts } : null;
    }

    /// <summary>One of the <see cref="Choices"/>, however it was capitalised.</summary>
    public string? Choice(Setting setting) => this[setting]?.ToLowerInvariant();

    public string[]? List(Setting setting) => this[setting] is { } text ? DelimitedText.Cells(text) : null;

    private static (string Expected, Func<string, bool> Fits) FormOf(Setting setting) => setting switch
    {
        Setting.Supply => (SupplyText.Expected, text => SupplyText.Parse(text) is not null),
        Setting.Header => ("a line number, or none", IsLine),
        Setting.SkipLines => ("line numbers, as in 2,14, or none", ListOf(IsLine)),
        Setting.Columns or Setting.CapColumns or Setting.MinimumColumns or Setting.AllocationColumns =>
            ("a column for each kind, as in k80,v100", ListOf(_ => true)),
        Setting.Goods => ("a name for each kind, as in Morning,Evening", ListOf(_ => true)),
        Setting.Cap or Setting.Minimum => ("a whole number, such as 2", IsBound),
        Setting.Caps or Setting.Minimums => ("a whole number for each kind, as in 2,1 or none,1", ListOf(IsBound)),
        Setting.Encoding =>
            ("a code page such as windows-1251, shift_jis or gbk", text => TextDecoding.Named(text) is not null),
        Setting.DecimalMark => ("point or comma", OneOf([.. Choices(setting), "dot", ".", ","])),
        _ when Choices(setting) is [.. var some, var last] =>
            ($"{string.Join(", ", some)} or {last}", OneOf(Choices(setting))),
        _ => ("any text", _ => true),
    };

    private static bool IsLine(string text) =>
        text.Equals(None, StringComparison.OrdinalIgnoreCase) || Whole(text) <= int.MaxValue;

    private static bool IsBound(string text) => text.Trim() is None || Whole(text) is not null;

    private static Func<string, bool> ListOf(Func<string, bool> fits) =>
        text => DelimitedText.Cells(text)?.All(fits) == true;

    private static Func<string, bool> OneOf(string[] words) =>
        text => words.Contains(text, StringComparer.OrdinalIgnoreCase);
}
