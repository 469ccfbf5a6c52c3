using System.CommandLine;
using EfxPo.Cli.Inputs;
using EfxPo.Cli.Reports;
using EfxPo.Cli.Solving;
using EfxPo.Cli.Terminals;
using EfxPo.Tables;
using EfxPo.Tables.Layout;
using EfxPo.Tables.Remarks;
using EfxPo.Tables.Sheets;
using EfxPo.V1;

namespace EfxPo.Cli.Commands;

/// <summary><c>efxpo verify</c>: from a table of values and a table of who gets what to verdicts.</summary>
internal sealed class VerifyCommand : Command
{
    private readonly Terminal _terminal;
    private readonly TableOptions _table;
    private readonly RuleOptions _rules;
    private readonly ServerOptions _server;

    private readonly Argument<string> _allocation = new("allocation")
    {
        Description = "A table with each agent's name and two counts, or the CSV or JSON that solve wrote.",
    };

    private readonly Option<string> _columns = TableOptions.Flag(
        Setting.AllocationColumns, "A,B", "The allocation's columns of counts, if not headed like the values.").Option;

    private readonly Option<string> _sheet =
        TableOptions.Text("--allocation-sheet", "NAME", "The allocation's sheet, if not the first.");

    public VerifyCommand(Terminal terminal)
        : base("verify", "Audit an allocation. Fails unless it has all that solve would promise.")
    {
        _terminal = terminal;
        _table = new TableOptions(this);
        _rules = new RuleOptions(this);
        Add(_allocation);
        Add(_columns);
        Add(_sheet);
        _server = new ServerOptions(this);
        SetAction(RunAsync);
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        SheetFile valuesFile = _table.File(parsed);
        SheetFile allocationFile = new(new InputFile(parsed.GetRequiredValue(_allocation)));
        if (valuesFile.File.IsStandardInput && allocationFile.File.IsStandardInput)
        {
            throw new ToolException("only one of the two tables can come from standard input");
        }

        using IAllocator allocator = _server.Open(parsed, _terminal);
        (AgentTable agents, Bundle supply) = _table.Read(parsed, _terminal, cancellation);
        V1.Rules? rules = _rules.For(agents, parsed);
        TableSettings settings = _table.Settings(parsed);
        settings = parsed.GetValue(_columns) is { } pair ? settings.With(Setting.AllocationColumns, pair)! : settings;
        settings = parsed.GetValue(_sheet) is { } tab ? settings.With(Setting.AllocationSheet, tab)! : settings;
        Sheet sheet =
            allocationFile.Read(_terminal, (file, reading) => TableFile.ReadAnswer(file, reading, settings), cancellation);
        Round round = AllocationTable.Read(sheet, agents, settings)[0];
        Share[] shares = [.. round.Copies.Chunk(2).Select((copies, at) =>
            new Share(round.Rows?[at] ?? at, new Bundle(copies[0], copies[1]), round.Counts?[at] ?? 1))];
        var request = new VerifyRequest
        {
            Instance = Messages.Instance(agents, supply, rules),
            Allocation = Messages.Allocation(agents, shares),
        };

        VerifyResponse audit = await allocator.VerifyAsync(request, cancellation);
        bool requiresEfx = await Promise.IsEfxAsync(request.Instance, allocator, cancellation);
        var report = new AuditReport(agents, supply, requiresEfx, audit);
        report.Write(_terminal.StyledOutput());
        return (int)report.ExitCode;
    }
}
