namespace EfxPo.Tables.Sheets;

/// <summary>
/// Keeps a spreadsheet from running a name as a formula, with an apostrophe in front. A name that already looks
/// guarded gets one more, so that removing one always gives the name back.
/// </summary>
internal static class FormulaGuard
{
    public static string Add(string text) => LooksLikeFormula(text) ? "'" + text : text;

    public static string Remove(string text) => text.StartsWith('\'') && LooksLikeFormula(text) ? text[1..] : text;

    private static bool LooksLikeFormula(ReadOnlySpan<char> text) =>
        text.TrimStart('\'') is ['=' or '+' or '-' or '@', ..];
}
