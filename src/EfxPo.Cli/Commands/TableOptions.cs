using System.CommandLine;
using System.CommandLine.Parsing;
using EfxPo.Cli.Inputs;
using EfxPo.Cli.Terminals;
using EfxPo.Tables;
using EfxPo.Tables.Layout;
using EfxPo.Tables.Remarks;
using EfxPo.Tables.Sheets;

namespace EfxPo.Cli.Commands;

/// <summary>The table of agents, the supply, and the options that say how to read the table.</summary>
internal sealed class TableOptions
{
    private const int ManyRows = 100_000;

    private readonly Argument<string> _table = new("table")
    {
        Description = "CSV, TSV, xlsx or xls with each agent's name and value for each good. - is standard input.",
    };

    private readonly (Setting Setting, Option<string> Option)[] _settings =
    [
        Flag(Setting.Supply, "A,B", "How many copies there are of each good, as in 36,12 or k80=36,v100=12. Required."),
        Flag(Setting.Columns, "A,B", "The two columns of values, by heading or position."),
        Flag(Setting.Goods, "A,B", "What to call the two goods, in place of their headings."),
        Flag(Setting.NameColumn, "COLUMN", "The column of names, or none to number the rows."),
        Flag(Setting.CountColumn, "COLUMN", "How many identical agents each row stands for."),
        Flag(Setting.WeightColumn, "COLUMN", "Each agent's entitlement, such as 2 or 0.8. 0 leaves the row out."),
        Flag(Setting.Cap, "N", "The most copies in all that any agent can use."),
        Flag(Setting.Caps, "A,B", "The most copies of each good that any agent can use."),
        Flag(Setting.CapColumn, "COLUMN", "Each agent's own cap on copies in all. An empty cell is no cap."),
        Flag(Setting.CapColumns, "A,B", "Each agent's own caps on each good."),
        Flag(Setting.Header, "LINE", "The line of the header, or none."),
        Flag(Setting.DecimalMark, "point|comma", "Settles whether 1,234 is 1234 (point) or 1.234 (comma)."),
        Flag(Setting.TotalRow, "skip|keep", "What to do with rows of totals."),
        Flag(Setting.Encoding, "NAME", "The code page of text that is not Unicode, if not windows-1252."),
        Flag(Setting.Sheet, "NAME", "The sheet of a workbook, if not the first."),
        Flag(Setting.HiddenRows, "skip|keep", "What to do with a workbook's hidden rows."),
    ];

    public TableOptions(Command command)
    {
        command.Add(_table);
        Option[] options = [.. _settings.Select(flag => flag.Option)];
        Array.ForEach(options, command.Add);
    }

    public static Option<string> Text(string name, string helpName, string description) =>
        new(name) { HelpName = helpName, Description = description };

    /// <summary>A setting's flag, whose text is checked as the command line is parsed.</summary>
    public static (Setting Setting, Option<string> Option) Flag(Setting setting, string helpName, string description)
    {
        Option<string> option = Text(Flags.Of(setting), helpName, description);
        option.CustomParser = result => new TableSettings().With(setting, result.Tokens[0].Value) is null
            ? Refuse<string>(result, TableSettings.Expected(setting))
            : result.Tokens[0].Value;
        return (setting, option);
    }

    public static T? Refuse<T>(ArgumentResult result, string expected)
    {
        string flag = ((OptionResult)result.Parent!).Option.Name;
        result.AddError($"{flag} is {ScreenText.Quote(result.Tokens[0].Value)}, but must be {expected}");
        return default;
    }

    public SheetFile File(ParseResult parsed) => new(new InputFile(parsed.GetRequiredValue(_table)));

    public TableSettings Settings(ParseResult parsed) => _settings.Aggregate(
        new TableSettings { Stance = Stance.Solve }.With(Setting.Chores, parsed.GetValue<bool>("--chores") ? "" : "no")!,
        (settings, flag) => parsed.GetValue(flag.Option) is { } text ? settings.With(flag.Setting, text)! : settings);

    public (AgentTable Agents, Bundle Supply) Read(
        ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        AgentTable agents = ReadAgents(parsed, terminal, cancellation);
        if (agents.Rows >= ManyRows)
        {
            // Left to itself, the collector would keep the spent sheet until the solver's memory had been added to it.
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }

        return (agents, new Bundle(agents.RequireSupply()[0], agents.RequireSupply()[1]));
    }

    private AgentTable ReadAgents(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        TableSettings settings = Settings(parsed);
        Sheet sheet = File(parsed).Read(terminal, (file, reading) => TableFile.Read(file, reading, settings), cancellation);
        return AgentTable.Read(sheet, settings);
    }
}
