using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using System.Text;
using EfxPo.Cli.Inputs;
using EfxPo.Cli.Terminals;
using EfxPo.Tables;
using EfxPo.Tables.Layout;
using EfxPo.Tables.Sheets;

namespace EfxPo.Cli.Commands;

/// <summary>The table of agents, the supply, and the options that say how to read the table.</summary>
internal sealed class TableOptions
{
    private readonly Argument<string> _table = new("table")
    {
        Description = "CSV, TSV or xlsx with each agent's name and value for each good. - is standard input.",
    };

    private readonly Option<Bundle> _supply = new("--supply")
    {
        Description = "How many copies there are of each good.",
        HelpName = "A,B",
        Required = true,
        CustomParser = ParseSupply,
    };

    private readonly Option<string> _columns =
        Text("--columns", "A,B", "The two columns of values, by heading or position.");
    private readonly Option<string> _names =
        Text("--name-column", "COLUMN", "The column of names, or none to number the rows.");
    private readonly Option<string> _counts =
        Text("--count-column", "COLUMN", "How many identical agents each row stands for.");
    private readonly Option<string> _sheet = Text("--sheet", "NAME", "The sheet of a workbook, if not the first.");

    private readonly Option<int?> _header = new("--header")
    {
        Description = "The line of the header, or none.",
        HelpName = "LINE",
        CustomParser = result => result.Tokens[0].Value == TableSettings.None ? 0
            : int.TryParse(result.Tokens[0].Value, NumberStyles.None, CultureInfo.InvariantCulture, out int line) ? line
            : Refuse<int?>(result, "--header", "a line number, or none"),
    };

    private readonly Option<char?> _decimalMark = new("--decimal-mark")
    {
        Description = "Settles whether 1,234 is 1234 (point) or 1.234 (comma).",
        HelpName = "point|comma",
        CustomParser = result => result.Tokens[0].Value.ToUpperInvariant() switch
        {
            "POINT" or "DOT" or "." => '.',
            "COMMA" or "," => ',',
            _ => Refuse<char?>(result, "--decimal-mark", "point or comma"),
        },
    };

    private readonly Option<string> _totalRow = Text("--total-row", "skip|keep", "What to do with a row called Total.")
        .AcceptOnlyFromAmong("skip", "keep");

    private readonly Option<Encoding?> _encoding = new("--encoding")
    {
        Description = "The code page of text that is not Unicode, if not windows-1252.",
        HelpName = "NAME",
        CustomParser = result => TextDecoding.Named(result.Tokens[0].Value)
            ?? Refuse<Encoding?>(result, "--encoding", "a code page such as windows-1251, shift_jis or gbk"),
    };

    public TableOptions(Command command)
    {
        command.Add(_table);
        Option[] options = [_supply, _columns, _names, _counts, _header, _decimalMark, _totalRow, _encoding, _sheet];
        Array.ForEach(options, command.Add);
    }

    public static Option<string> Text(string name, string helpName, string description) =>
        new(name) { HelpName = helpName, Description = description };

    /// <summary>Two columns, written like a row of CSV so that a heading can contain a comma.</summary>
    public static string[]? ColumnPair(ParseResult parsed, Option<string> option) => parsed.GetValue(option) is { } text
        ? DelimitedText.Read($"sep=,\n{text}", option.Name) is { Rows: 1 } pair && pair.CellsIn(0) == 2
            ? [pair[0, 0].ToString(), pair[0, 1].ToString()]
            : throw new ToolException(
                $"{option.Name} is {ScreenText.Quote(text)}, but must be two columns, as in k80,v100")
        : null;

    public Bundle Supply(ParseResult parsed) => parsed.GetValue(_supply);

    public SheetFile File(ParseResult parsed) =>
        new(new InputFile(parsed.GetRequiredValue(_table)), parsed.GetValue(_sheet), parsed.GetValue(_encoding));

    public TableSettings Settings(ParseResult parsed) => new()
    {
        HeaderLine = parsed.GetValue(_header),
        Columns = ColumnPair(parsed, _columns),
        NameColumn = parsed.GetValue(_names),
        CountColumn = parsed.GetValue(_counts),
        DecimalMark = parsed.GetValue(_decimalMark),
        KeepTotalRow = parsed.GetValue(_totalRow) is { } choice ? choice == "keep" : null,
    };

    public AgentTable Read(ParseResult parsed, Terminal terminal)
    {
        TableSettings settings = Settings(parsed); // A wrong option is refused before standard input is waited for.
        return AgentTable.Read(File(parsed).Read(terminal), settings, terminal.Note);
    }

    private static Bundle ParseSupply(ArgumentResult result) =>
        result.Tokens[0].Value.Split(',', StringSplitOptions.TrimEntries) is [string a, string b]
        && ulong.TryParse(a, NumberStyles.None, CultureInfo.InvariantCulture, out ulong first)
        && ulong.TryParse(b, NumberStyles.None, CultureInfo.InvariantCulture, out ulong second)
            ? new Bundle(first, second)
            : Refuse<Bundle>(result, "--supply", $"two whole numbers from 0 to {ulong.MaxValue}, as in 36,12");

    private static T? Refuse<T>(ArgumentResult result, string option, string expected)
    {
        result.AddError($"{option} is {ScreenText.Quote(result.Tokens[0].Value)}, but must be {expected}");
        return default;
    }
}
