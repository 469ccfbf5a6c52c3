using System.CommandLine;
using EfxPo.Cli.Reports;
using EfxPo.Cli.Solving;
using EfxPo.Cli.Terminals;
using EfxPo.Tables;

namespace EfxPo.Cli.Commands;

/// <summary><c>efxpo solve</c>: from a table of values to who gets what.</summary>
internal sealed class SolveCommand : Command
{
    private readonly Terminal _terminal;
    private readonly TableOptions _table;
    private readonly RuleOptions _rules;
    private readonly ServerOptions _server;

    private readonly Option<string> _format = new Option<string>("--format")
    {
        Description = "How to write the allocation.",
        DefaultValueFactory = _ => "table",
    }.AcceptOnlyFromAmong("table", "csv", "json");

    private readonly Option<string> _explain =
        TableOptions.Text("--explain", "NAME", "Say why the allocation is fair to this agent.");

    public SolveCommand(Terminal terminal)
        : base("solve", "Divide a supply among the agents of a table.")
    {
        _terminal = terminal;
        _table = new TableOptions(this);
        _rules = new RuleOptions(this);
        Add(_format);
        Add(_explain);
        _server = new ServerOptions(this);
        SetAction(RunAsync);
    }

    private static int RowOf(string name, AgentTable agents)
    {
        IEnumerable<string> similar = agents.Names.Like(name).DefaultIfEmpty(agents.Names[0]);
        return agents.Names.Find(name.Trim()) ?? throw new ToolException(
            $"{agents.Source} has no agent {ScreenText.Quote(name)} to explain; its names include "
            + string.Join(", ", similar.Select(other => ScreenText.Quote(other))));
    }

    private static void WriteTableAndChart(Outcome outcome, Terminal terminal)
    {
        TableReport.Write(outcome, terminal);
        terminal.Output.WriteLine();
        SegmentChart.Write(outcome, terminal);
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        using IAllocator allocator = _server.Open(parsed, _terminal);
        (AgentTable agents, Bundle supply) = _table.Read(parsed, _terminal, cancellation);
        V1.Rules? rules = _rules.For(agents, parsed);
        int? explained = parsed.GetValue(_explain) is { } name ? RowOf(name, agents) : null;
        var request = new V1.SolveRequest { Instance = Messages.Instance(agents, supply, rules) };
        V1.SolveResponse response = await allocator.SolveAsync(request, cancellation);
        var outcome = new Outcome(agents, supply, rules, response.Allocation);
        if (Ties.Note(outcome) is { } note)
        {
            _terminal.Note(note);
        }

        string format = parsed.GetRequiredValue(_format);
        Action<Outcome, Terminal> report = format switch
        {
            "csv" => CsvReport.Write,
            "json" => JsonReport.Write,
            _ when explained is not null => SegmentChart.Write,
            _ => WriteTableAndChart,
        };
        report(outcome, _terminal);

        // CSV has no place for what the answer guarantees.
        foreach (string line in format == "csv" && !outcome.IsPlain ? Summary.Lines(outcome) : [])
        {
            _terminal.Note(line);
        }

        // Beside CSV or JSON the explanation goes with the notes, so that the output still parses.
        if (explained is int row)
        {
            _terminal.Output.Flush();
            new Explanation(outcome, row, format == "table" ? _terminal.StyledOutput() : _terminal.StyledErrors())
                .Write();
        }
    }
}
