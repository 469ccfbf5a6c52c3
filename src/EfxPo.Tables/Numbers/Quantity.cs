using System.Globalization;
using System.Text.RegularExpressions;

namespace EfxPo.Tables.Numbers;

/// <summary>A cell that says more than a bare number, taken apart into the number and what stood around it.</summary>
/// <param name="Number">For <see cref="NumberText"/> to read.</param>
/// <param name="Form">What kind of thing stood around it.</param>
/// <param name="Unit">The currency or the unit, or a duration's smallest part. Empty for the other forms.</param>
internal readonly partial record struct Quantity(string Number, QuantityForm Form, string Unit = "")
{
    private const int LongestText = 200;
    private const RegexOptions Options = RegexOptions.ExplicitCapture | RegexOptions.IgnorePatternWhitespace;
    private const string Digits = @"[.,]?[0-9]([0-9.,'’\s]*[0-9])?";

    // Any word can be a unit after a number, but before one it is more often part of a name, as in "GPU 3".
    private const string Currency = @"([A-Z]{0,3}\p{Sc}|USD|EUR|GBP|CHF|JPY|CNY|INR|AUD|CAD|NZD|SEK|NOK|DKK"
        + @"|PLN|CZK|BRL|MXN|ZAR|kr\.?|Kč|zł|Fr\.|Rs\.?)";

    [GeneratedRegex($@"\A({Currency}\s*)?[-–—](\s*{Currency})?\z", Options)]
    private static partial Regex Dash { get; }

    [GeneratedRegex(
        $@"\A(?<minus>[-−(]\s*)?((?<unit>{Currency})\s*(?<minus>[-−(])?(?<n>{Digits})"
        + $@"|(?<n>{Digits})\s*(?<unit>{Currency}))\)?\z",
        Options)]
    private static partial Regex Money { get; }

    [GeneratedRegex(
        @"\A((?<d>[0-9]{1,6})\sdays?,?\s)?(?<h>[0-9]{1,9}):(?<m>[0-5][0-9])(:(?<s>[0-5][0-9]))?([.,](?<f>[0-9]+))?\z",
        Options)]
    private static partial Regex Duration { get; }

    [GeneratedRegex($@"\A(?<n>[-−]?{Digits})(\s*[-–—=:)]\s+|\s+[-–—=]|\s*\(|[.,]\s+|[=:])\s*[^\s0-9]", Options)]
    private static partial Regex Label { get; }

    [GeneratedRegex(
        $@"\A(?<n>[-−]?{Digits})\s*(?<unit>[\p{{L}}\p{{Sc}}°×][\p{{L}}\p{{Sc}}/²³.\x20]{{0,19}})\z", Options)]
    private static partial Regex Measure { get; }

    [GeneratedRegex(@"\A(?<n>[0-9]{1,3}([.,][0-9]+)?)\s*(/|out\sof)\s*(?<of>[0-9]{1,3})\z", Options)]
    private static partial Regex OutOf { get; }

    [GeneratedRegex(
        @"\A(no|never|ban(ned)?|can['’]?t|cannot|unavailable|not (available|allowed|possible)|[x×✗✘❌])[.!]?\z",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex Ban { get; }

    /// <summary>Whether a cell says that its row must not be given its kind.</summary>
    public static bool IsBan(ReadOnlySpan<char> text) => Ban.IsMatch(text);

    /// <summary>Whether a cell is a number, bare or not. A score does not count, since "4/5" may be a date.</summary>
    public static bool IsOne(ReadOnlySpan<char> text) =>
        NumberText.IsNumber(text) || Of(text) is { Form: not QuantityForm.OutOf };

    public static bool IsOneOrScore(ReadOnlySpan<char> text) => NumberText.IsNumber(text) || Of(text) is not null;

    /// <summary>The parts of a cell that is no bare number, or null if it is no number at all.</summary>
    public static Quantity? Of(ReadOnlySpan<char> cell)
    {
        if (cell.IsEmpty || cell.Length > LongestText)
        {
            return null;
        }

        string text = cell.ToString();
        Quantity? parts = !cell.ContainsAnyExceptInRange('％', '９') ? new Quantity(Narrow(text), QuantityForm.FullWidth)
            : Dash.IsMatch(text) ? new Quantity("0", QuantityForm.Dash)
            : Money.Match(text) is { Success: true } money
                ? new Quantity(Sign(money) + money.Groups["n"], QuantityForm.Money, money.Groups["unit"].Value)
            : Duration.Match(text) is { Success: true } duration ? OfDuration(duration)
            : OutOf.Match(text) is { Success: true } score
                ? new Quantity(score.Groups["n"].Value, QuantityForm.OutOf, $"out of {score.Groups["of"]}")
            : Measure.Match(text) is { Success: true } measure
                ? new Quantity(measure.Groups["n"].Value, QuantityForm.Measure, measure.Groups["unit"].Value)
            : Label.Match(text) is { Success: true } label ? new Quantity(label.Groups["n"].Value, QuantityForm.Label)
            : null;
        return parts is { } found && NumberText.IsNumber(found.Number) ? found : null;
    }

    /// <summary>Whether two are in one unit. "1 Hour" is in that of "2 hours", but "Mb" is not "MB".</summary>
    public bool SharesUnitWith(Quantity other) => Unit == other.Unit || Singular(Unit) == Singular(other.Unit);

    /// <summary>With ASCII in place of its full-width forms.</summary>
    public static string Narrow(string text) =>
        string.Concat(text.Select(c => c is >= '！' and <= '～' ? (char)(c - '！' + '!') : c));

    private static string Singular(string unit)
    {
        string word = unit.TrimEnd('.');
        word = word is [_, _, .., 's'] ? word[..^1] : word;
        return word.Length > 2 ? char.ToUpperInvariant(word[0]) + word[1..] : word;
    }

    private static string Sign(Match money) => money.Groups["minus"].Success ? "-" : "";

    // Whether 5:30 has hours or minutes does not matter, as long as no other cell has three parts.
    private static Quantity OfDuration(Match duration)
    {
        long Part(string name) => duration.Groups[name] is { Success: true } part
            ? long.Parse(part.ValueSpan, CultureInfo.InvariantCulture)
            : 0;

        long minutes = (((Part("d") * 24) + Part("h")) * 60) + Part("m");
        (long count, string unit) =
            duration.Groups["s"].Success ? ((minutes * 60) + Part("s"), "h:mm:ss") : (minutes, "h:mm");

        // With an exponent in place of a decimal mark, it reads alike under both.
        string fraction = duration.Groups["f"].Value;
        return new Quantity($"{count}{fraction}e-{fraction.Length}", QuantityForm.Duration, unit);
    }
}
