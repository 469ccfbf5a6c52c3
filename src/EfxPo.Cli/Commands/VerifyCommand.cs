using System.CommandLine;
using EfxPo.Cli.Inputs;
using EfxPo.Cli.Printing;
using EfxPo.Cli.Solving;
using EfxPo.Cli.Terminals;
using EfxPo.Reports;
using EfxPo.Reports.Asking;
using EfxPo.Tables;
using EfxPo.Tables.Layout;

namespace EfxPo.Cli.Commands;

/// <summary><c>efxpo verify</c>: from a table of values and a table of who gets what to verdicts.</summary>
internal sealed class VerifyCommand : Command
{
    private readonly Terminal _terminal;
    private readonly QuestionOptions _question;
    private readonly ServerOptions _server;

    private readonly Argument<string> _allocation = new("allocation")
    {
        Description = "A table with each name and a count of each kind, or the CSV or JSON of divide or solve.",
    };

    private readonly Option<bool> _divide = new("--divide")
    {
        Description = "Require what divide promises, even of a question that solve could answer.",
    };

    public VerifyCommand(Terminal terminal)
        : base("verify", "Audit anyone's allocation. Fails unless it has all that our own would promise.")
    {
        _terminal = terminal;
        _question = new QuestionOptions(this, Uses.Verify);
        Add(_allocation);
        Add(_divide);
        _server = new ServerOptions(this);
        SetAction(RunAsync);
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        (InputFile values, InputFile allocation) = (_question.Table(parsed), new(parsed.GetRequiredValue(_allocation)));
        InputFile.RefuseSharedInput([values, allocation, .. _question.Histories(parsed)]);
        using IAllocator allocator = _server.Open(parsed, _terminal);

        TableSettings settings = _question.SettingsOf(parsed, Stance.Divide);
        bool isReleased = settings.IsReleased && !parsed.GetValue(_divide) && _question.Histories(parsed) is [];
        settings = isReleased ? settings with { Stance = Stance.Solve } : settings;
        (AgentTable table, Round[] rounds) = AllocationTable.ReadWith(
            values.ReadTable(settings, _terminal, cancellation),
            allocation.ReadAnswer(settings, _terminal, cancellation),
            settings);
        Question question = _question.Ask(table, settings, parsed, _terminal, cancellation);

        bool asSolve =
            table.Stance != Stance.Divide && rounds is [{ Number: null }] && !(question.Chores && question.HasCaps);
        AuditReport report = await ProgressLine.WhileAsync(
            _terminal,
            () => AuditReport.OfAsync(question, rounds, asSolve, allocator, cancellation),
            () => ("auditing", null));
        AuditText.Write(report, _terminal.StyledOutput());
        if (asSolve && report.LacksOnlyEfx())
        {
            _terminal.Output.Flush();
            _terminal.Note("solve would give EFX here; to require only what divide promises, pass --divide");
        }

        return (int)(report.Verdict switch
        {
            AuditReport.Decision.Accepted => ExitCode.Success,
            AuditReport.Decision.Rejected => ExitCode.Rejected,
            _ => ExitCode.Undecided,
        });
    }
}
