using System.Text.RegularExpressions;

namespace EfxPo.Tables.Layout;

/// <summary>A supply as it is typed: a number after each kind's name, numbers in order, or one for all.</summary>
/// <param name="Counts">In the order in which they were typed.</param>
/// <param name="Names">Those before them, if any.</param>
internal sealed partial record SupplyText(ulong[] Counts, string[]? Names)
{
    public const string Expected = "whole numbers from 0 to 18446744073709551615 without thousands separators, "
        + "as in 36,12 or k80=36,v100=12";

    /// <summary>How many kinds there are, unless one number stands for all.</summary>
    public int? Kinds => Names is null && Counts.Length == 1 ? null : Counts.Length;

    // A heading may itself hold commas and equals signs.
    [GeneratedRegex(@"=\s*([0-9]+)\s*(?:,|\z)")]
    private static partial Regex NamedCount { get; }

    public static SupplyText? Parse(string text)
    {
        string[] parts = NamedCount.Split(text);
        string[][] pairs = [.. parts[..^1].Chunk(2)];
        string[] names = [.. pairs.Select(pair => Unquoted(pair[0].Trim()))];
        ulong?[] counts =
            [.. (pairs is [] ? text.Split(',') : pairs.Select(pair => pair[1])).Select(TableSettings.Whole)];
        return counts.Contains(null) || names.Contains("") || (pairs is not [] && parts[^1].Length > 0)
            ? null
            : new SupplyText([.. counts.OfType<ulong>()], pairs is [] ? null : names);
    }

    private static string Unquoted(string name) => name is ['"', .. string inner, '"'] ? inner : name;
}
