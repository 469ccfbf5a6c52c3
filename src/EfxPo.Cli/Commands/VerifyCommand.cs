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

    private static Sheet Split(DecodedText text, Reading reading, AgentTable agents)
    {
        string[] headings = [agents.NameHeading, agents.FirstGood, agents.SecondGood, agents.CountHeading];
        return AllocationJson.Recognises(text)
            ? AllocationJson.Read(text, reading, agents.Counts is null ? headings[..^1] : headings)
            : DelimitedText.Read(text, reading);
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        SheetFile valuesFile = _table.File(parsed);
        SheetFile allocationFile = valuesFile with
        {
            File = new InputFile(parsed.GetRequiredValue(_allocation)),
            Choice = valuesFile.Choice with { Name = parsed.GetValue(_sheet), Flag = _sheet.Name },
        };
        if (valuesFile.File.IsStandardInput && allocationFile.File.IsStandardInput)
        {
            throw new ToolException("only one of the two tables can come from standard input");
        }

        using IAllocator allocator = _server.Open(parsed, _terminal);
        (AgentTable agents, Bundle supply) = _table.Read(parsed, _terminal, cancellation);
        V1.Rules? rules = _rules.For(agents, parsed);
        TableSettings settings = _table.Settings(parsed) with
        {
            Columns = parsed.GetValue(_columns) is { } pair ? DelimitedText.Pair(pair) : null,
        };
        Sheet sheet = allocationFile.Read(_terminal, (text, reading) => Split(text, reading, agents), cancellation);
        Share[] shares = AllocationTable.Read(sheet, agents, settings);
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
