using System.CommandLine;
using EfxPo.Cli.Inputs;
using EfxPo.Cli.Terminals;
using EfxPo.Reports.Asking;
using EfxPo.Tables;
using EfxPo.Tables.Layout;
using EfxPo.Tables.Remarks;

namespace EfxPo.Cli.Commands;

/// <summary>A command's table, and the options that say how to read it and what to ask.</summary>
internal sealed class QuestionOptions
{
    private const Uses AnyKinds = Uses.Divide | Uses.Verify;

    private static readonly (Setting Setting, string HelpName, string Description, Uses Uses)[] Settings =
    [
        (Setting.Supply, "A,B,…", "The copies of each kind: 36,12 or k80=36,v100=12, or one number for all.", Uses.All),
        (Setting.SupplyRow, "NAME", "The row of the table that holds the supply, or none.", Uses.All),
        (Setting.WeightColumn, "COLUMN", "Each one's entitlement, such as 2 or 0.8. 0 leaves the row out.", Uses.All),
        (Setting.Cap, "N", "The most copies in all that anyone gets.", Uses.All),
        (Setting.Caps, "A,B,…", "The same of each kind, or none for a kind without.", Uses.All),
        (Setting.CapColumn, "COLUMN", "Each one's own cap on copies in all. An empty cell is no cap.", Uses.All),
        (Setting.CapColumns, "A,B,…", "Each one's own cap on each kind, or none for a kind without.", Uses.All),
        (Setting.Minimum, "N", "The fewest copies in all that anyone gets.", AnyKinds),
        (Setting.Minimums, "A,B,…", "The same of each kind, or none for a kind without.", AnyKinds),
        (Setting.MinimumColumn, "COLUMN", "Each one's own minimum of copies in all.", AnyKinds),
        (Setting.MinimumColumns, "A,B,…", "Each one's own minimum of each kind, or none for a kind without.", AnyKinds),
        (Setting.CountColumn, "COLUMN", "How many identical agents each row stands for.", Uses.Solve | Uses.Verify),
        (Setting.Columns, "A,B,…", "The columns of values, by heading or position.", Uses.All),
        (Setting.Goods, "A,B,…", "What to call the kinds, in place of their headings.", Uses.All),
        (Setting.NameColumn, "COLUMN", "The column of names, or none to number the rows.", Uses.All),
        (Setting.Values, "as-written|ranks|times", "Turns ranks or times round, where less is better.", Uses.All),
        (Setting.Blanks, "zero|ban", "What an empty value means.", Uses.All),
        (Setting.KindsIn, "rows|columns", "Where the kinds are. With rows, each person has a column.", Uses.All),
        (Setting.Header, "LINE", "The line of the header, or none.", Uses.All),
        (Setting.SkipLines, "A,B,…", "Lines to leave out, or none.", Uses.All),
        (Setting.TotalRow, "skip|keep", "What to do with rows of totals.", Uses.All),
        (Setting.DecimalMark, "point|comma", "Settles whether 1,234 is 1234 (point) or 1.234 (comma).", Uses.All),
        (Setting.Encoding, "NAME", "The code page of text that is not Unicode, if not windows-1252.", Uses.All),
        (Setting.Sheet, "NAME", "The sheet of a workbook, if not the first.", Uses.All),
        (Setting.HiddenRows, "skip|keep", "What to do with a workbook's hidden rows.", Uses.All),
        (Setting.AllocationColumns, "A,B,…", "An answer's columns, if not headed like the values.", AnyKinds),
        (Setting.AllocationSheet, "NAME", "The sheet of an answer or history, if not the first.", AnyKinds),
    ];

    private readonly (Setting Setting, Option<string> Option)[] _flags;

    private readonly Argument<string> _table = new("table")
    {
        Description = "CSV, TSV, Markdown or Excel: a row for each person or team, and a column for each kind, with "
            + "what one copy is worth to them. - is standard input.",
    };

    private readonly Option<bool> _chores = new(Flags.Of(Setting.Chores))
    {
        Description = "The values are costs: everyone wants as little as they can get.",
    };

    private readonly Option<ulong> _lottery = new("--lottery")
    {
        Description = "Break ties by a draw that anyone can repeat from this number, not by row order.",
        HelpName = "SEED",
        CustomParser = result => Parsing.Whole(result, ulong.MaxValue),
    };

    private readonly Option<string[]> _history = new("--history")
    {
        Description = "An earlier answer, in CSV or JSON, which this one evens out. It may be given several times.",
        HelpName = "FILE",
    };

    public QuestionOptions(Command command, Uses use)
    {
        _flags =
        [
            .. from row in Settings
               where row.Uses.HasFlag(use)
               select (row.Setting, Parsing.Text(Flags.Of(row.Setting), row.HelpName, row.Description)),
        ];
        command.Add(_table);
        Option[] rules = use == Uses.Solve ? [_chores, _lottery] : [_chores, _lottery, _history];
        Option[] options = [_flags[0].Option, .. rules, .. _flags[1..].Select(flag => flag.Option)];
        Array.ForEach(options, command.Add);
    }

    public InputFile Table(ParseResult parsed) => new(parsed.GetRequiredValue(_table));

    public InputFile[] Histories(ParseResult parsed)
    {
        InputFile[] files = [.. (parsed.GetValue(_history) ?? []).Select(path => new InputFile(path))];
        return files.Where((file, at) => !file.IsStandardInput && Array.IndexOf(files, file) < at).FirstOrDefault()
            is { } twice
            ? throw new ToolException($"--history names {UserText.Quote(twice.Name)} twice, so it would count twice")
            : files;
    }

    public TableSettings SettingsOf(ParseResult parsed, Stance stance)
    {
        var settings = new TableSettings { Stance = stance };
        settings = parsed.GetValue(_chores) ? settings.With(Setting.Chores, "")! : settings;
        return _flags.Aggregate(settings, (known, flag) => parsed.GetValue(flag.Option) is not { } text ? known
            : known.With(flag.Setting, text) ?? throw new ToolException(
                $"{flag.Option.Name} is {UserText.Quote(text)}, but must be {TableSettings.Expected(flag.Setting)}"));
    }

    public Question Read(ParseResult parsed, Stance stance, Terminal terminal, CancellationToken cancellation)
    {
        InputFile.RefuseSharedInput([Table(parsed), .. Histories(parsed)]);
        TableSettings settings = SettingsOf(parsed, stance);
        AgentTable ReadTable() => AgentTable.Read(Table(parsed).ReadTable(settings, terminal, cancellation), settings);
        return Ask(ReadTable(), settings, parsed, terminal, cancellation);
    }

    public Question Ask(
        AgentTable table, TableSettings settings, ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        Heap.EndStage(table.Rows);
        return new Question(table)
        {
            Lottery = parsed.GetValue(_lottery),
            History = Histories(parsed) is [_, ..] files
                ? History.Read(files.Select(file => file.ReadAnswer(settings, terminal, cancellation)), table, settings)
                    .Copies
                : null,
        };
    }
}
