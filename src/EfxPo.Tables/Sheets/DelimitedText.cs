using System.Globalization;
using System.Text.RegularExpressions;
using CsvHelper;
using CsvHelper.Configuration;
using EfxPo.Tables.Remarks;

namespace EfxPo.Tables.Sheets;

/// <summary>Reads CSV and its kin, whatever their separator.</summary>
internal static partial class DelimitedText
{
    private const int SampleLength = 1 << 16;
    private const int SampleRows = 100;

    // The comma comes last, and so loses ties: it also turns up inside numbers.
    private const string Separators = "\t;|,";

    public static Sheet Read(string text, string source)
    {
        Match declared = SeparatorLine().Match(text);
        char separator = declared.Success ? declared.Groups[1].Value[0] : Detect(text);
        text = text[declared.Length..]; // Its line end stays, so that lines keep their numbers.
        return Split(text, new Sheet(source, separator, text.Length), int.MaxValue, line => throw new TableException(
            new Place(source, line),
            "a cell opens with a quote but does not end with one",
            WayOut.Mend("close it, and write any quote inside it twice")));
    }

    /// <summary>The separator that leaves the most rows with two numbers, or failing that with two cells.</summary>
    private static char Detect(string text)
    {
        string start = text[..Math.Min(text.Length, SampleLength)];
        return Separators.Where(start.Contains).DefaultIfEmpty(',').MaxBy(separator =>
        {
            Sheet sample = Split(start, new Sheet("", separator), SampleRows, _ => { });
            IEnumerable<int> rows = Enumerable.Range(0, sample.Rows);
            return (rows.Count(row => sample.NumbersIn(row) >= 2),
                rows.Count(row => sample.CellsIn(row) >= 2));
        });
    }

    private static Sheet Split(string text, Sheet sheet, int mostRows, Action<int> onBrokenQuote)
    {
        int line = 1;
        var configuration = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = $"{sheet.Separator}",
            IgnoreBlankLines = false,
            TrimOptions = sheet.Separator == ' ' ? TrimOptions.None : TrimOptions.Trim,
            BadDataFound = bad =>
            {
                // A quote further in, as in 27" screen, is just a character.
                if (bad.Field.TrimStart().StartsWith('"'))
                {
                    onBrokenQuote(line);
                }
            },
        };

        using var parser = new CsvParser(new StringReader(text), configuration);
        for (; sheet.Rows < mostRows && parser.Read(); line = parser.RawRow + 1)
        {
            for (int column = 0; column < parser.Count; column++)
            {
                sheet.AddCell(parser[column]);
            }

            sheet.EndRow(line);
        }

        return sheet;
    }

    [GeneratedRegex("""\A"?sep=([^"\r\n])"?[ ,;\t]*(?=[\r\n])""", RegexOptions.IgnoreCase)]
    private static partial Regex SeparatorLine();
}
