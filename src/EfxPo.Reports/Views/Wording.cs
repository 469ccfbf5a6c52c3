using System.Globalization;
using EfxPo.Reports.Asking;
using EfxPo.Tables.Remarks;

namespace EfxPo.Reports.Views;

/// <summary>Speaks of rows and kinds by the table's own names, made safe to stand in a sentence.</summary>
internal sealed class Wording(Question question)
{
    public const string Nothing = "nothing";

    private const int MostNamed = 5;

    /// <summary>What one copy of any kind is called.</summary>
    public string Copy => question.Chores ? "chore" : "item";

    /// <summary>The bounds that can make a better share count for no more than one's own, if there are any.</summary>
    public string? Excuse => question switch
    {
        { Chores: true, HasBans: true } => "bans",
        { Chores: false, CapRounds: < Problem.NoCap, HasRealCaps: true } => "caps",
        _ => null,
    };

    /// <summary>Envy-freeness, where those bounds may be all that keeps someone from a better share.</summary>
    public static string NoEnvy(string? excuse) =>
        excuse is null ? "nobody would swap" : $"nobody would gain by a swap that the {excuse} allow";

    public static string Sentence(string start) => char.ToUpperInvariant(start[0]) + start[1..];

    /// <summary>Such as "a, b and c".</summary>
    public static string List(IEnumerable<string?> items) => items.OfType<string>().ToArray() switch
    {
        [_, .., var last] all => $"{string.Join(", ", all[..^1])} and {last}",
        var few => string.Concat(few),
    };

    /// <summary>Such as "one round" or "3 rounds".</summary>
    public static string Count<T>(T count, string noun) => $"{count}" is "1" ? $"one {noun}" : $"{count} {noun}s";

    /// <summary>For the eye alone: to three digits, and never with an exponent.</summary>
    public static string Roughly(double number) => number.ToString(
        "0." + new string('#', number > 0 ? Math.Clamp(2 - (int)Math.Floor(Math.Log10(number)), 0, 20) : 0),
        CultureInfo.InvariantCulture);

    public static string Percent(double part) => part is > 0 and < 0.001
        ? "<0.1%"
        : (100 * part).ToString(part < 0.1 ? "0.#" : "0", CultureInfo.InvariantCulture) + "%";

    public string Name(int row) => UserText.Quote(question.Table.Names[row]);

    /// <summary>The first few, and how many more.</summary>
    public string Names(IReadOnlyCollection<int> rows) =>
        List([.. rows.Take(MostNamed).Select(Name), rows.Count > MostNamed ? $"{rows.Count - MostNamed} more" : null]);

    /// <summary>A row as the subject of a sentence. A cohort's members act one by one.</summary>
    public string Agent(int row) => question.Table.CountOf(row) > 1 ? $"a member of {Name(row)}" : Name(row);

    /// <summary>Without quotes, a kind called 8 would read as a number: 2 × 8.</summary>
    public string Kind(int kind) => question.Kinds[kind] is [var initial, ..] name && char.IsLetter(initial)
        ? UserText.Escape(name)
        : UserText.Quote(question.Kinds[kind]);

    /// <summary>Such as "2 × k80 + 1 × v100", from a count for each kind.</summary>
    public string Bundle<T>(IEnumerable<T> copies) =>
        string.Join(" + ", copies.Select((count, kind) => $"{count}" is "0" ? null : $"{count} × {Kind(kind)}")
            .OfType<string>().DefaultIfEmpty(Nothing));

    /// <summary>Such as "at most 2 × k80 and 8 in all", or null if the row has no cap.</summary>
    public string? Caps(int row) => Bounds("at most", question.Cap, question.TotalCap(row), row, Problem.NoCap);

    /// <summary>The same for its minimums.</summary>
    public string? Minimums(int row) => Bounds("at least", question.Minimum, question.TotalMinimum(row), row, 0);

    private string? Bounds(string lead, Func<int, int, ulong> ofKind, ulong total, int row, ulong none)
    {
        IEnumerable<string> each = question.EachKind.Where(kind => ofKind(row, kind) != none)
            .Select(kind => $"{ofKind(row, kind)} × {Kind(kind)}");
        return List([.. each, total == none ? null : $"{total} in all"]) is { Length: > 0 } list
            ? $"{lead} {list}"
            : null;
    }
}
