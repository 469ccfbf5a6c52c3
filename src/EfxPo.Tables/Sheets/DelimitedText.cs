using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using CsvHelper;
using CsvHelper.Configuration;
using EfxPo.Tables.Numbers;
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
    private static partial Regex Ruler { get; }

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
        var sheet = new Sheet(reading, separator);
        int plain = SplitPlainLines(text, sheet, separator);
        return Split(text, sheet, plain, int.MaxValue, line => throw new TableException(
            new Place(reading.Source, line),
            "a cell opens with a quote but does not end with one",
            WayOut.Mend("close it, and write any quote inside it twice"))).Filled();
    }

    /// <summary>The cells of one row with commas, or null if the text is not that.</summary>
    public static string[]? Cells(string text)
    {
        bool isBroken = text.Length > TableLimits.LineLength || text.AsSpan().Count(',') >= TableLimits.Columns;
        var sheet = new Sheet(new Reading("", _ => { }), ',');
        Split(new StringReader(isBroken ? "" : text), sheet, linesBefore: 0, mostRows: 2, _ => isBroken = true);
        return !isBroken && sheet.Rows == 1
            ? [.. Enumerable.Range(0, sheet.CellsIn(0)).Select(column => sheet[0, column].ToString())]
            : null;
    }

    /// <summary>The row that has these <see cref="Cells"/>.</summary>
    public static string Row(IEnumerable<string> cells) => string.Join(',', cells.Select(cell =>
        cell.AsSpan().ContainsAny(",\"\r\n") ? $"\"{cell.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : cell));

    /// <summary>The separator that leaves the most rows with two numbers, or failing that with two cells.</summary>
    private static char Detect(string start, Reading reading) =>
        Separators.Where(start.Contains).DefaultIfEmpty(',').MaxBy(separator =>
        {
            var sample = new Sheet(reading, separator);
            Split(new StringReader(start), sample, linesBefore: 0, SampleRows, _ => { });
            IEnumerable<int> rows = Enumerable.Range(0, sample.Rows);
            return (rows.Count(row => sample.QuantitiesIn(row) >= 2), rows.Count(row => sample.CellsIn(row) >= 2));
        });

    /// <summary>
    /// Up to the first quote, a file needs no parser, and is spared the string that it makes of every cell.
    /// </summary>
    /// <returns>How many lines were taken.</returns>
    [MethodImpl(PerRow.Optimised)]
    private static int SplitPlainLines(DecodedText text, Sheet sheet, char separator)
    {
        int line = 0;
        while (text.TryReadPlainLine(out ReadOnlySpan<char> cells))
        {
            line++;
            if (MayBeRule(cells) && Ruler.IsMatch(cells))
            {
                continue;
            }

            for (int end; (end = cells.IndexOf(separator)) >= 0; cells = cells[(end + 1)..])
            {
                sheet.AddCell(line, cells[..end]);
            }

            sheet.AddCell(line, cells);
            sheet.EndRow(line);
        }

        return line;
    }

    private static bool MayBeRule(ReadOnlySpan<char> start) => start.IsEmpty || !char.IsLetterOrDigit(start[0]);

    private static Sheet Split(TextReader text, Sheet sheet, int linesBefore, int mostRows, Action<int> onBrokenQuote)
    {
        int line = linesBefore + 1;
        (text as DecodedText)?.StartRow(line);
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
            if (!MayBeRule(first) || !Ruler.IsMatch(parser.RawRecord))
            {
                sheet.AddCell(line, first);
                for (int column = 1; column < parser.Count; column++)
                {
                    sheet.AddCell(line, parser[column]);
                }

                sheet.EndRow(line);
            }

            line = linesBefore + parser.RawRow + 1;
            (text as DecodedText)?.StartRow(line);
        }

        return sheet;
    }
}
