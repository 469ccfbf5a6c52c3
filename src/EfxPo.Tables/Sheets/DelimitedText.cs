using System.Globalization;
using System.Text.RegularExpressions;
using CsvHelper;
using CsvHelper.Configuration;
using EfxPo.Tables.Remarks;

namespace EfxPo.Tables.Sheets;

/// <summary>Reads CSV and its kin, whatever their separator. A Markdown table is one with bars.</summary>
internal static partial class DelimitedText
{
    private const int SampleLength = 1 << 16;
    private const int SampleRows = 100;

    // The comma comes last, and so loses ties: it also turns up inside numbers.
    private const string Separators = "\t;|,";

    [GeneratedRegex("""\A"?sep=([^"\r\n])"?[ ,;\t]*(?=[\r\n])""", RegexOptions.IgnoreCase)]
    private static partial Regex SeparatorLine { get; }

    [GeneratedRegex("""
        \A\s*((?<JSON>(\[\s*)?\{\s*")|(?<XML><\?xml\b)|(?<HTML><(!doctype|html|table|meta)\b)|(?<PDF>%PDF-)
        |(?<RTF>\{\\rtf))
        """, RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex OtherFormat { get; }

    /// <summary>A line that is drawn across a table, as by Markdown and database shells, or a code fence.</summary>
    [GeneratedRegex(@"\A(?=[-=─+:|,;\s]+\z).*(--|==|──|:-|-:)|\A```\w*\s*\z")]
    private static partial Regex Rule { get; }

    public static Sheet Read(DecodedText text, Reading reading)
    {
        string start = text.Ahead[..Math.Min(text.Ahead.Length, SampleLength)].ToString();
        if (OtherFormat.Match(start).Groups.Values.Skip(1).FirstOrDefault(kind => kind.Success) is { } format)
        {
            throw TableException.Of(
                reading.Source, $"is {format.Name}, which is not read as a table", WayOut.Mend("save it as CSV"));
        }

        Match declared = SeparatorLine.Match(start);
        char separator = declared.Success ? declared.Groups[1].Value[0] : Detect(start, reading);
        text.Skip(declared.Length); // Its line end stays, so that lines keep their numbers.
        return Split(text, new Sheet(reading, separator), int.MaxValue, line => throw new TableException(
            new Place(reading.Source, line),
            "a cell opens with a quote but does not end with one",
            WayOut.Mend("close it, and write any quote inside it twice"))).Filled();
    }

    /// <summary>Two cells between which stands a comma, or null if the text is not that.</summary>
    public static string[]? Pair(string text)
    {
        bool isBroken = text.Length > TableLimits.Columns - 1;
        var sheet = new Sheet(new Reading("", _ => { }), ',');
        Split(new StringReader(isBroken ? "" : text), sheet, mostRows: 2, _ => isBroken = true);
        return !isBroken && sheet.Rows == 1 && sheet.CellsIn(0) == 2 ? [$"{sheet[0, 0]}", $"{sheet[0, 1]}"] : null;
    }

    /// <summary>The separator that leaves the most rows with two numbers, or failing that with two cells.</summary>
    private static char Detect(string start, Reading reading) =>
        Separators.Where(start.Contains).DefaultIfEmpty(',').MaxBy(separator =>
        {
            Sheet sample = Split(new StringReader(start), new Sheet(reading, separator), SampleRows, _ => { });
            IEnumerable<int> rows = Enumerable.Range(0, sample.Rows);
            return (rows.Count(row => sample.QuantitiesIn(row) >= 2), rows.Count(row => sample.CellsIn(row) >= 2));
        });

    private static Sheet Split(TextReader text, Sheet sheet, int mostRows, Action<int> onBrokenQuote)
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

        using var parser = new CsvParser(text, configuration, leaveOpen: true);
        while (sheet.Rows < mostRows && parser.Read())
        {
            string first = parser[0];
            if ((first.Length > 0 && char.IsLetterOrDigit(first[0])) || !Rule.IsMatch(parser.RawRecord))
            {
                sheet.AddCell(line, first);
                for (int column = 1; column < parser.Count; column++)
                {
                    sheet.AddCell(line, parser[column]);
                }

                sheet.EndRow(line);
            }

            line = parser.RawRow + 1;
            (text as DecodedText)?.StartRow(line);
        }

        return sheet;
    }
}
