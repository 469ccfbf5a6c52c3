using System.Globalization;
using System.Text.RegularExpressions;
using DocumentFormat.OpenXml;
using DocumentFormat.OpenXml.Packaging;
using DocumentFormat.OpenXml.Spreadsheet;
using ExcelNumberFormat;

namespace EfxPo.Cli.Workbooks;

/// <summary>Office Open XML workbooks, Transitional or Strict. Sheets are streamed, a cell at a time.</summary>
internal sealed partial class Xlsx : IDisposable
{
    private readonly SpreadsheetDocument _document;
    private readonly WorkbookPart _book;
    private readonly NumberFormat?[] _formats;
    private readonly DateTime _dayZero;
    private readonly List<string> _strings = [];

    public Xlsx(Stream content)
    {
        _document = SpreadsheetDocument.Open(content, isEditable: false);
        _book = _document.WorkbookPart ?? throw new InvalidDataException("it has no sheets");
        _dayZero = _book.Workbook?.WorkbookProperties?.Date1904?.Value == true ? new(1904, 1, 1) : new(1899, 12, 30);
        _formats = FormatsOf(_book.WorkbookStylesPart?.Stylesheet);
        if (_book.SharedStringTablePart is { } strings)
        {
            using var reader = OpenXmlReader.Create(strings);
            while (reader.Read())
            {
                if (reader.IsStartElement && reader.ElementType == typeof(SharedStringItem))
                {
                    _strings.Add(TextOf(reader.LoadCurrentElement()));
                }
            }
        }
    }

    public Tab[] Tabs =>
    [
        .. from sheet in _book.Workbook?.Sheets?.Elements<Sheet>() ?? []
           let part = sheet.Id?.Value is { Length: > 0 } id ? _book.GetPartById(id) : null
           select new Tab(
               sheet.Name?.Value ?? "",
               sheet.State?.InnerText is null or "visible",
               part is WorksheetPart cells ? CellsOf(cells) : []),
    ];

    /// <summary>How a workbook spells a character that XML lacks.</summary>
    [GeneratedRegex("_x([0-9A-Fa-f]{4})_")]
    private static partial Regex Escape { get; }

    public void Dispose() => _document.Dispose();

    private static NumberFormat?[] FormatsOf(Stylesheet? styles)
    {
        Dictionary<uint, string?> own = [];
        foreach (NumberingFormat format in styles?.NumberingFormats?.Elements<NumberingFormat>() ?? [])
        {
            own[format.NumberFormatId?.Value ?? 0] = format.FormatCode?.Value;
        }

        // Of the formats that ECMA-376 builds in, only the kind matters here.
        string? CodeOf(uint id) => own.GetValueOrDefault(id) ?? id switch
        {
            46 => "[h]:mm:ss",
            (>= 18 and <= 21) or 32 or 33 or 45 or 47 => "h:mm:ss",
            (>= 14 and <= 22) or (>= 27 and <= 36) or (>= 50 and <= 58) => "yyyy-mm-dd",
            _ => null,
        };

        return [.. (styles?.CellFormats?.Elements<CellFormat>() ?? [])
            .Select(style => CodeOf(style.NumberFormatId?.Value ?? 0) is { } code ? new NumberFormat(code) : null)];
    }

    // A guide to pronunciation is no part of the text.
    private static string TextOf(OpenXmlElement? text) => Unescape(string.Concat(
        text?.Descendants<Text>().Where(part => part.Parent is not PhoneticRun).Select(part => part.Text) ?? []));

    private static string Unescape(string text) => Escape.Replace(text, escape =>
        $"{(char)int.Parse(escape.Groups[1].ValueSpan, NumberStyles.HexNumber, CultureInfo.InvariantCulture)}");

    /// <summary>From 0, for a reference such as AB12.</summary>
    private static int ColumnOf(string reference) => reference.ToUpperInvariant().TakeWhile(char.IsAsciiLetter)
        .Aggregate(0, (column, letter) => (26 * column) + letter - 'A' + 1) - 1;

    // Rows and cells may leave out their positions, and then follow the one before.
    private IEnumerable<TabCell> CellsOf(WorksheetPart part)
    {
        using var reader = OpenXmlReader.Create(part);
        (int line, int column, bool isHidden) = (0, -1, false);
        while (reader.Read())
        {
            if (reader.IsStartElement && reader.ElementType == typeof(Row))
            {
                string? Attribute(string name) => reader.Attributes.FirstOrDefault(one => one.LocalName == name).Value;

                line = Attribute("r") is { } number ? int.Parse(number, CultureInfo.InvariantCulture) : line + 1;
                (column, isHidden) = (-1, Attribute("hidden") is "1" or "true");
            }
            else if (reader.IsStartElement && reader.ElementType == typeof(Cell))
            {
                var cell = (Cell)reader.LoadCurrentElement()!;
                column = cell.CellReference?.Value is { } reference ? ColumnOf(reference) : column + 1;
                if (ValueOf(cell) is { } value and not "")
                {
                    yield return new TabCell(line, column, isHidden, value);
                }
            }
        }
    }

    private object? ValueOf(Cell cell) => (cell.DataType?.InnerText, cell.CellValue?.Text) switch
    {
        ("inlineStr", var text) => cell.InlineString is null ? text : TextOf(cell.InlineString),
        ("e", _) or (_, null or "") => null,
        ("s", var index) => _strings[int.Parse(index, CultureInfo.InvariantCulture)],
        ("str", var text) => Unescape(text),
        ("b", var truth) => truth is "1" or "true",
        ("d", var text) when TimeOnly.TryParseExact(text.TrimStart('T'), "HH:mm:ss.FFFFFFF", out TimeOnly time) =>
            time.ToTimeSpan(),
        ("d", var text) when DateTime.TryParse(
            text, CultureInfo.InvariantCulture, DateTimeStyles.RoundtripKind, out DateTime date) => date,
        (_, var text) when double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) =>
            TabCell.ValueOf(number, _formats.ElementAtOrDefault((int)(cell.StyleIndex?.Value ?? 0)), _dayZero),
        (_, var text) => text,
    };
}
