using System.Collections.Frozen;
using System.Globalization;
using System.Text;

namespace EfxPo.Tables.Cells;

/// <summary>
/// Gives the Unicode spellings of a text one form: "é" as one character or two. The runtime's own normalisation does
/// nothing without ICU, which neither the tool nor the image carries.
/// </summary>
internal static class Spelling
{
    // The arithmetic of Hangul syllables, from chapter 3 of the Unicode Standard.
    private const int FirstSyllable = 0xAC00, Syllables = 11172, Vowels = 21, Finals = 28;
    private const int FirstInitial = 0x1100, FirstVowel = 0x1161, NoFinal = 0x11A7;

    private static readonly Lazy<FrozenDictionary<char, string>> Parts = new(Load);

    /// <summary>Every letter taken apart, with its accents in a fixed order.</summary>
    public static ReadOnlySpan<char> Canonical(ReadOnlySpan<char> text) =>
        Ascii.IsValid(text) ? text : Decomposed(text);

    private static char[] Decomposed(ReadOnlySpan<char> text)
    {
        var letters = new List<char>(text.Length + 4);
        foreach (char c in text)
        {
            if (c - FirstSyllable is >= 0 and < Syllables and int syllable)
            {
                letters.Add((char)(FirstInitial + (syllable / (Vowels * Finals))));
                letters.Add((char)(FirstVowel + (syllable / Finals % Vowels)));
                letters.AddRange(syllable % Finals == 0 ? [] : [(char)(NoFinal + (syllable % Finals))]);
            }
            else
            {
                letters.AddRange(Parts.Value.TryGetValue(c, out string? parts) ? parts : [c]);
            }
        }

        char[] result = [.. letters];
        for (int start = 0, end = 0; end <= result.Length; end++)
        {
            if (end == result.Length || char.GetUnicodeCategory(result[end]) != UnicodeCategory.NonSpacingMark)
            {
                result.AsSpan(start..end).Sort();
                start = end + 1;
            }
        }

        return result;
    }

    private static FrozenDictionary<char, string> Load()
    {
        static char Letter(string hex) => (char)int.Parse(hex, NumberStyles.HexNumber, CultureInfo.InvariantCulture);

        using var file = new StreamReader(typeof(Spelling).Assembly.GetManifestResourceStream("decompositions.txt")!);
        return file.ReadToEnd().Split('\n')
            .Where(line => !line.StartsWith('#'))
            .SelectMany(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries))
            .Select(entry => entry.Split('=', '+'))
            .ToFrozenDictionary(codes => Letter(codes[0]), codes => string.Concat(codes[1..].Select(Letter)));
    }
}
