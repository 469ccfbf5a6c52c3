using System.CommandLine;
using EfxPo.Cli.Inputs;
using EfxPo.Cli.Reports;
using EfxPo.Cli.Solving;
using EfxPo.Cli.Terminals;
using EfxPo.Tables;
using EfxPo.Tables.Layout;
using EfxPo.V1;

namespace EfxPo.Cli.Commands;

/// <summary><c>efxpo verify</c>: from a table of values and a table of who gets what to verdicts.</summary>
internal sealed class VerifyCommand : Command
{
    private readonly Terminal _terminal;
    private readonly TableOptions _table;
    private readonly ServerOptions _server;

    private readonly Argument<string> _allocation = new("allocation")
    {
        Description = "A table with each agent's name and two counts, such as solve --format csv writes.",
    };

    private readonly Option<string> _columns = TableOptions.Text(
        "--allocation-columns", "A,B", "The allocation's two columns of counts, if not headed like the values.");

    private readonly Option<string> _sheet =
        TableOptions.Text("--allocation-sheet", "NAME", "The allocation's sheet, if not the first.");

    public VerifyCommand(Terminal terminal)
        : base("verify", "Audit an allocation. Fails unless it is complete, EFX and Pareto optimal.")
    {
        _terminal = terminal;
        _table = new TableOptions(this);
        Add(_allocation);
        Add(_columns);
        Add(_sheet);
        _server = new ServerOptions(this);
        SetAction(RunAsync);
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        SheetFile valuesFile = _table.File(parsed);
        SheetFile allocationFile = valuesFile with
        {
            File = new InputFile(parsed.GetRequiredValue(_allocation)),
            SheetName = parsed.GetValue(_sheet),
            SheetOption = _sheet.Name,
        };
        if (valuesFile.File.IsStandardInput && allocationFile.File.IsStandardInput)
        {
            throw new ToolException("only one of the two tables can come from standard input");
        }

        using IAllocator allocator = _server.Open(parsed, _terminal);
        AgentTable agents = _table.Read(parsed, _terminal);
        TableSettings settings = _table.Settings(parsed) with { Columns = TableOptions.ColumnPair(parsed, _columns) };
        Share[] shares = AllocationTable.Read(allocationFile.Read(_terminal), agents, settings, _terminal.Note);
        var request = new VerifyRequest
        {
            Instance = Messages.Instance(agents, _table.Supply(parsed)),
            Allocation = Messages.Allocation(agents, shares),
        };

        var report = new AuditReport(agents, _table.Supply(parsed), await allocator.VerifyAsync(request, cancellation));
        report.Write(_terminal.StyledOutput());
        return (int)report.ExitCode;
    }
}
