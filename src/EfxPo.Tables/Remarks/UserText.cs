using System.Globalization;

namespace EfxPo.Tables.Remarks;

/// <summary>Makes users' text safe and short enough to go into a message.</summary>
internal static class UserText
{
    private const int LongestQuote = 60;
    private const int MostListed = 12;

    /// <summary>Spells out the characters that would move the cursor, restyle the screen or reorder a line.</summary>
    public static string Escape(string text) => !text.Any(Steers) ? text : string.Concat(text.Select(c => c switch
    {
        '\n' => @"\n",
        '\r' => @"\r",
        '\t' => @"\t",
        _ => Steers(c) ? $@"\u{(int)c:x4}" : c.ToString(),
    }));

    /// <summary>In quotes, and cut short if it is long.</summary>
    public static string Quote(ReadOnlySpan<char> text)
    {
        string ends = text.Length > 4 * LongestQuote
            ? $"{text[..(2 * LongestQuote)]}{text[^(2 * LongestQuote)..]}"
            : text.ToString();
        return $"\"{Shorten(Escape(ends), LongestQuote, part => part.Length)}\"";
    }

    /// <summary>The first few of some things, and how many more there are.</summary>
    public static string List<T>(IReadOnlyCollection<T> things, Func<T, string> word) =>
        string.Join(", ", things.Take(MostListed).Select(word))
        + (things.Count > MostListed ? $" and {things.Count - MostListed} more" : "");

    public static string List(IReadOnlyCollection<string> texts) => List(texts, text => Quote(text));

    /// <summary>Such as "1 entry" or "3 entries".</summary>
    public static string Count(int count, string one, string many) => $"{count} {(count == 1 ? one : many)}";

    /// <summary>Cuts from the middle, because names in one table tend to differ at their ends.</summary>
    public static string Shorten(string text, int width, Func<string, int> widthOf)
    {
        if (widthOf(text) <= width)
        {
            return text;
        }

        var letters = new List<string>();
        for (TextElementEnumerator each = StringInfo.GetTextElementEnumerator(text); each.MoveNext();)
        {
            letters.Add(each.GetTextElement());
        }

        IEnumerable<string> Fitting(IEnumerable<string> some, int room) =>
            some.TakeWhile(letter => (room -= widthOf(letter)) >= 0);

        string head = string.Concat(Fitting(letters, width / 2));
        return head + "…" + string.Concat(Fitting(Enumerable.Reverse(letters), width - 1 - widthOf(head)).Reverse());
    }

    private static bool Steers(char c) =>
        char.IsControl(c) || c is (>= '\u2028' and <= '\u202e') or (>= '\u2066' and <= '\u2069');
}
