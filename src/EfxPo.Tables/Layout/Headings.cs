using System.Text.RegularExpressions;
using EfxPo.Tables.Sheets;

namespace EfxPo.Tables.Layout;

/// <summary>What the words in a header mean.</summary>
internal static partial class Headings
{
    private const RegexOptions Words = RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture;

    // An underscore parts words too.
    private const string Open = @"(?<!\p{L})(";
    private const string Close = @")(?!\p{L})";

    /// <summary>
    /// Whether two headings are the same but for letter case, spacing and the guard against formulas.
    /// </summary>
    public static bool Match(string heading, string wanted) =>
        heading.Length > 0 && Plain(heading).Equals(Plain(wanted), StringComparison.OrdinalIgnoreCase);

    public static string Plain(string heading) => Spaces.Replace(FormulaGuard.Remove(heading.Trim()), " ");

    /// <summary>Whether a heading has a word that starts with another, as "max nights" has with "night".</summary>
    public static bool Mentions(string heading, string other) =>
        other.Length > 0 && heading.IndexOf(other, StringComparison.OrdinalIgnoreCase) is >= 0 and int at
        && (at == 0 || !char.IsLetter(heading[at - 1]))
        && (other.Length > 2 || at + other.Length == heading.Length || !char.IsLetter(heading[at + other.Length]));

    /// <summary>Headings of a column that says who a row is.</summary>
    [GeneratedRegex(
        @"^(?i:name|agent|team|person|student|user|member|job|group|cohort|tenant|who|no\.?|nr\.?|#|index)s?$"
        + @"|(?i:(^|[\W_])(id|name))$|\p{Ll}I[Dd]$")]
    public static partial Regex OfNames { get; }

    /// <summary>A form's question for a name.</summary>
    [GeneratedRegex(
        Open + "(user|full|first|sur|nick|vor|nach)?name|nom|nombre|nome|naam|namn|navn|имя" + Close, Words)]
    public static partial Regex AskingForNames { get; }

    [GeneratedRegex(@"^(your )?((first|given|fore)[\W_]?name|vorname|prénom)\W*$", Words)]
    public static partial Regex OfFirstNames { get; }

    [GeneratedRegex(@"^(your )?((last|family|sur)[\W_]?name|nachname|nom)\W*$", Words)]
    public static partial Regex OfLastNames { get; }

    /// <summary>Headings under which a date says when a form was answered.</summary>
    [GeneratedRegex(Open + "submi(t|tted|ssion)|responded" + Close, Words)]
    public static partial Regex OfTimestamps { get; }

    /// <summary>Headings under which whole numbers can only be ids.</summary>
    [GeneratedRegex(
        @"(?i:^(#|(row|line)[\W_]?(no|nr|num|number|names?)\.?|unnamed: \d+|\.\.\.\d+)$|(^|[\W_])id$)"
        + @"|(?i:^(student|employee|staff|member|badge|roll|serial|phone)[\W_]?(no|nr|num|number|#)\.?$)"
        + @"|(?i:^id(_|\W(no|nr|num|number)\b))|\p{Ll}I[Dd]$")]
    public static partial Regex OfIds { get; }

    /// <summary>Headings of ids if they stand before the names. After them, "No" may well be a good.</summary>
    [GeneratedRegex(
        @"^(x|n|n°|№|s/n|key|row|line|level_\d|column\s?1)?$|#|" + Open + "no|nr|num|number|index|idx|code" + Close,
        Words)]
    public static partial Regex OfIndexes { get; }

    /// <summary>Headings of a column that says how many agents a row stands for.</summary>
    [GeneratedRegex("^(counts?|headcount)$", Words)]
    public static partial Regex OfCounts { get; }

    /// <summary>Headings of a column that says how many people a row has, which may be its weight.</summary>
    [GeneratedRegex(@"^(counts?|headcount|people|persons|members|((household|family|team)[ _])?size)$", Words)]
    public static partial Regex OfSizes { get; }

    [GeneratedRegex(Open + "weight(s|ing)?|fte|entitlements?|priority|shares?|quota" + Close, Words)]
    public static partial Regex OfWeights { get; }

    [GeneratedRegex(Open + "caps?|max|maximum|limits?|capacity|at most" + Close, Words)]
    public static partial Regex OfCaps { get; }

    // In "K80 (min)" it is a unit.
    [GeneratedRegex(@"^min(?!\p{L})|[ _]min$|" + Open + "minimums?|at least" + Close, Words)]
    public static partial Regex OfMinimums { get; }

    /// <summary>What people call the row, or the column, that says how many copies there are.</summary>
    [GeneratedRegex(@"^(supply|(in )?stock|available|capacity|copies|quantity|qty|count|num_\w+)\W*$", Words)]
    public static partial Regex OfSupplies { get; }

    /// <summary>Headings of a column that names goods, which a table of agents has not.</summary>
    [GeneratedRegex("^(good|item|asset|kind|resource|chore|shift|option|variable)s?$", Words)]
    public static partial Regex OfGoods { get; }

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces { get; }
}
