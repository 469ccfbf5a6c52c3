using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml;
using EfxPo.Tables.Sheets;
using ExcelNumberFormat;

namespace EfxPo.Tables.Workbooks;

/// <summary>
/// Office Open XML workbooks, Transitional or Strict. Their XML is streamed, because the libraries make an object of
/// every element in a cell, however many, and refuse a file for any part that it lacks.
/// </summary>
internal sealed partial class Xlsx
{
    // A spreadsheet's cell holds 32,767 characters, each of which could have a style of its own.
    private const int MostElementsInCell = 500_000;

    private readonly Package _package;
    private readonly Reading _reading;
    private readonly List<(NumberFormat? Format, bool IsStruck)> _styles = [];
    private readonly List<string> _strings = [];
    private readonly StringBuilder _text = new();
    private readonly DateTime _dayZero = new(1899, 12, 30);

    // Programs that cannot work out formulas ask the spreadsheet to, and may write 0 for each until it does.
    private readonly bool _awaitsCalculation;

    public Xlsx(Package package, Reading reading)
    {
        (_package, _reading) = (package, reading);
        string book = package.Relations("").FirstOrDefault(part => part.Type == "officeDocument").Path
            ?? throw new InvalidDataException("it has no sheets");
        (string Id, string Type, string Path)[] parts = package.Relations(book);
        ILookup<string, string> sheets =
            parts.Where(part => part.Type == "worksheet").ToLookup(part => part.Id, part => part.Path);
        foreach (XmlReader xml in package.Elements(book))
        {
            _dayZero = xml.LocalName == "workbookPr" && IsOn(xml["date1904"]) ? new DateTime(1904, 1, 1) : _dayZero;
            _awaitsCalculation |= xml.LocalName == "calcPr" && IsOn(xml["fullCalcOnLoad"]);
            if (xml.LocalName == "sheet")
            {
                (string name, bool isVisible) = (xml["name"] ?? "", xml["state"] is null or "visible");
                string? path = sheets[IdOf(xml)].FirstOrDefault();
                Tabs.Add(new Tab(name, isVisible, flaws => CellsOf(path, flaws)));
            }
        }

        ReadStyles(parts.FirstOrDefault(part => part.Type == "styles").Path);
        _strings.AddRange(package.Elements(parts.FirstOrDefault(part => part.Type == "sharedStrings").Path)
            .Where(xml => xml.LocalName == "si").Select(xml => Unescape(Content(xml, line: null).Text)));
    }

    public List<Tab> Tabs { get; } = [];

    /// <summary>How a workbook spells a character that XML lacks.</summary>
    [GeneratedRegex("_x([0-9A-Fa-f]{4})_")]
    private static partial Regex Escape { get; }

    private static bool IsOn(string? attribute) => attribute is "1" or "true";

    private static int Whole(ReadOnlySpan<char> text) => int.Parse(text, CultureInfo.InvariantCulture);

    // Its namespace is one thing in Strict files and another in the rest.
    private static string IdOf(XmlReader xml)
    {
        while (xml.MoveToNextAttribute())
        {
            if (xml.LocalName == "id")
            {
                return xml.Value;
            }
        }

        return "";
    }

    private static string Unescape(string text) => Escape.Replace(text, escape =>
        $"{(char)int.Parse(escape.Groups[1].ValueSpan, NumberStyles.HexNumber, CultureInfo.InvariantCulture)}");

    /// <summary>From 0, for a reference such as AB12.</summary>
    private static int ColumnOf(string reference) => reference.TakeWhile(char.IsAsciiLetter)
        .Aggregate(0, (column, letter) => (26 * column) + char.ToUpperInvariant(letter) - 'A' + 1) - 1;

    private static int LineOf(string reference) => Whole([.. reference.Where(char.IsAsciiDigit)]);

    private void ReadStyles(string? path)
    {
        const int LongestCode = 255;
        Dictionary<string, NumberFormat?> formats = [];
        List<bool> struckFonts = [];

        // Of the formats that ECMA-376 builds in, only the kind matters here.
        static NumberFormat? BuiltIn(int id) => id switch
        {
            46 => new NumberFormat("[h]:mm:ss"),
            (>= 18 and <= 21) or 32 or 33 or 45 or 47 => new NumberFormat("h:mm:ss"),
            (>= 14 and <= 22) or (>= 27 and <= 36) or (>= 50 and <= 58) => new NumberFormat("yyyy-mm-dd"),
            _ => null,
        };

        string list = "";
        foreach (XmlReader xml in _package.Elements(path))
        {
            list = xml.Depth == 1 ? xml.LocalName : list;
            string id = xml["numFmtId"] ?? "0";
            switch (list, xml.LocalName)
            {
                case ("numFmts", "numFmt") when xml["formatCode"] is { Length: <= LongestCode } code:
                    formats[id] = new NumberFormat(code) is { IsDateTimeFormat: true } or { IsTimeSpanFormat: true }
                        ? new NumberFormat(code)
                        : null;
                    break;
                case ("fonts", "font"):
                    struckFonts.Add(false);
                    break;
                case ("fonts", "strike"):
                    struckFonts[^1] = IsOn(xml["val"] ?? "1");
                    break;
                case ("cellXfs", "xf"):
                    formats[id] = formats.TryGetValue(id, out NumberFormat? known) ? known : BuiltIn(Whole(id));
                    _styles.Add((formats[id], struckFonts.ElementAtOrDefault(Whole(xml["fontId"] ?? "0"))));
                    break;
            }
        }
    }

    /// <summary>Reads through a cell or a shared string. A guide to pronunciation is no part of its text.</summary>
    private (string Text, bool HasFormula) Content(XmlReader xml, int? line)
    {
        _text.Clear();
        (bool isText, bool isGuide, bool hasFormula, bool isInline) = (false, false, false, false);
        (bool isEmpty, int depth) = (xml.IsEmptyElement, xml.Depth);
        for (int elements = 0; !isEmpty && _package.Advance(xml) && xml.Depth > depth;)
        {
            bool opens = xml.NodeType == XmlNodeType.Element;
            if (opens || xml.NodeType == XmlNodeType.EndElement)
            {
                isGuide = xml.LocalName == "rPh" ? opens && !xml.IsEmptyElement : isGuide;
                _text.Length = opens && xml.LocalName == "is" ? 0 : _text.Length;
                (hasFormula, isInline) = (hasFormula || xml.LocalName == "f", isInline || xml.LocalName == "is");
                isText = opens && !xml.IsEmptyElement && !isGuide
                    && (xml.LocalName == "t" || (xml.LocalName == "v" && !isInline));
            }
            else if (isText)
            {
                _text.Append(xml.Value);
            }

            if (_text.Length > TableLimits.LineLength || (opens && ++elements > MostElementsInCell))
            {
                throw elements > MostElementsInCell
                    ? _reading.PastLimit(line, "a cell", MostElementsInCell, "pieces", "clear its formatting")
                    : _reading.PastLimit(line, "a cell", TableLimits.LineLength, "characters", "shorten it");
            }
        }

        return (_text.ToString(), hasFormula);
    }

    // Rows and cells may leave out their positions, and then follow the one before.
    private IEnumerable<TabCell> CellsOf(string? path, List<Flaw> flaws)
    {
        (int line, int column, bool isHidden, bool isWorkedOut) = (0, -1, false, !_awaitsCalculation);
        List<Flaw> zeros = [];
        foreach (XmlReader xml in path is null || _package.Has(path)
            ? _package.Elements(path)
            : throw new InvalidDataException("a sheet is missing"))
        {
            if (xml is { LocalName: "row", Depth: 2 })
            {
                (line, column, isHidden) = (xml["r"] is { } number ? Whole(number) : line + 1, -1, IsOn(xml["hidden"]));
            }
            else if (xml.LocalName == "mergeCell" && xml["ref"]?.Split(':') is [string from, string to])
            {
                flaws.AddRange(Flaw.Covered(LineOf(from), ColumnOf(from), LineOf(to), ColumnOf(to)));
            }
            else if (xml is { LocalName: "c", Depth: 3 })
            {
                column = xml["r"] is { } reference ? ColumnOf(reference) : column + 1;
                (string? type, var style) = (xml["t"], _styles.ElementAtOrDefault(Whole(xml["s"] ?? "0")));
                (string text, bool hasFormula) = Content(xml, line);
                isWorkedOut |= hasFormula && text is not ("" or "0");
                if (hasFormula && !isWorkedOut && text == "0")
                {
                    zeros.Add(new Flaw(FlawKind.Unworked, line, column));
                }

                object value = type == "e" ? FlawKind.Error
                    : text is "" ? (hasFormula && type is not ("str" or "inlineStr") ? FlawKind.Unworked : "")
                    : ValueOf(type, text, style.Format);
                if (value is not "")
                {
                    flaws.AddRange(style.IsStruck ? [new Flaw(FlawKind.Struck, line, column)] : []);
                    yield return new TabCell(line, column, isHidden, value);
                }
            }
        }

        flaws.AddRange(isWorkedOut ? [] : zeros);
    }

    private object ValueOf(string? type, string text, NumberFormat? format) => type switch
    {
        "s" => _strings[Whole(text)],
        "str" or "inlineStr" => Unescape(text),
        "b" => IsOn(text),
        "d" when TimeOnly.TryParseExact(text.TrimStart('T'), "HH:mm:ss.FFFFFFF", out TimeOnly time) =>
            time.ToTimeSpan(),
        "d" when DateTime.TryParse(
            text, CultureInfo.InvariantCulture, DateTimeStyles.RoundtripKind, out DateTime date) => date,
        _ when double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) =>
            TabCell.ValueOf(number, format, _dayZero),
        _ => text,
    };
}
