using System.Globalization;
using System.Text;
using Spectre.Console;

namespace EfxPo.Cli.Terminals;

/// <summary>Makes users' text safe to show, and fits it into columns.</summary>
internal static class ScreenText
{
    private const int LongestQuote = 60;

    /// <summary>Spells out the characters that would move the cursor, restyle the screen or reorder a line.</summary>
    public static string Escape(string text) => !text.Any(Steers) ? text : string.Concat(text.Select(c => c switch
    {
        '\n' => @"\n",
        '\r' => @"\r",
        '\t' => @"\t",
        _ => Steers(c) ? $@"\u{(int)c:x4}" : c.ToString(),
    }));

    /// <summary>Text for a message: in quotes, and cut short if it is long.</summary>
    public static string Quote(ReadOnlySpan<char> text) => $"\"{Shorten(Escape(text.ToString()), LongestQuote)}\"";

    /// <summary>The columns that escaped text takes on a screen.</summary>
    public static int Width(string text) => Ascii.IsValid(text) ? text.Length : text.GetCellWidth();

    public static string PadRight(string text, int width) => text + Gap(text, width);

    public static string PadLeft(string text, int width) => Gap(text, width) + text;

    /// <summary>Cuts from the middle, because names in one table tend to differ at their ends.</summary>
    public static string Shorten(string text, int width)
    {
        if (Width(text) <= width)
        {
            return text;
        }

        var letters = new List<string>();
        for (TextElementEnumerator each = StringInfo.GetTextElementEnumerator(text); each.MoveNext();)
        {
            letters.Add(each.GetTextElement());
        }

        string head = string.Concat(Fitting(letters, width / 2));
        return head + "…" + string.Concat(Fitting(Enumerable.Reverse(letters), width - 1 - Width(head)).Reverse());
    }

    private static IEnumerable<string> Fitting(IEnumerable<string> letters, int width) =>
        letters.TakeWhile(letter => (width -= Width(letter)) >= 0);

    private static string Gap(string text, int width) => new(' ', Math.Max(0, width - Width(text)));

    private static bool Steers(char c) =>
        char.IsControl(c) || c is (>= '\u2028' and <= '\u202e') or (>= '\u2066' and <= '\u2069');
}
