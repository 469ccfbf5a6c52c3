using System.Text.RegularExpressions;
using EfxPo.Tables.Sheets;

namespace EfxPo.Tables.Layout;

/// <summary>What the words in a header mean.</summary>
internal static partial class Headings
{
    /// <summary>
    /// Whether two headings are the same but for letter case, spacing and the guard against formulas.
    /// </summary>
    public static bool Match(string heading, string wanted) =>
        heading.Length > 0 && Plain(heading).Equals(Plain(wanted), StringComparison.OrdinalIgnoreCase);

    /// <summary>Headings of a column that says who a row is.</summary>
    [GeneratedRegex(
        @"^(?i:name|agent|team|person|student|user|member|job|group|cohort|tenant|who|no\.?|nr\.?|#|index)s?$"
        + @"|(?i:(^|[\W_])(id|name))$|\p{Ll}I[Dd]$")]
    public static partial Regex OfNames { get; }

    /// <summary>Headings of a column that says how many agents a row stands for.</summary>
    [GeneratedRegex("^(counts?|headcount)$", RegexOptions.IgnoreCase)]
    public static partial Regex OfCounts { get; }

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces { get; }

    private static string Plain(string heading) => Spaces.Replace(FormulaGuard.Remove(heading.Trim()), " ");
}
