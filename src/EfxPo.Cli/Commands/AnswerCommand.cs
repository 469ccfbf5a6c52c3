using System.CommandLine;
using EfxPo.Cli.Printing;
using EfxPo.Cli.Solving;
using EfxPo.Cli.Terminals;
using EfxPo.Reports;
using EfxPo.Reports.Asking;
using EfxPo.Reports.Facts;
using EfxPo.Tables;
using EfxPo.Tables.Layout;
using EfxPo.Tables.Remarks;

namespace EfxPo.Cli.Commands;

/// <summary><c>efxpo divide</c> and <c>efxpo solve</c>: from a table of values to who gets what.</summary>
internal sealed class AnswerCommand : Command
{
    private readonly Terminal _terminal;
    private readonly Stance _stance;
    private readonly QuestionOptions _question;
    private readonly ServerOptions _server;

    private readonly Option<int?> _rounds = new("--rounds")
    {
        Description = "Plan so many rounds of this supply, each of which evens out those before it.",
        HelpName = "N",
        CustomParser = result => (int?)Parsing.Whole(result, Question.MostRounds),
    };

    private readonly Option<string> _format = new Option<string>("--format")
    {
        Description = "How to write the answer. CSV and JSON can be verified, or serve as a history.",
        DefaultValueFactory = _ => "table",
    }.AcceptOnlyFromAmong("table", "csv", "json");

    private readonly Option<string> _explain =
        Parsing.Text("--explain", "NAME", "Set this one's share beside the others, by their own numbers.");

    private AnswerCommand(string name, string description, Stance stance, Terminal terminal)
        : base(name, description)
    {
        (_terminal, _stance) = (terminal, stance);
        _question = new QuestionOptions(this, stance == Stance.Solve ? Uses.Solve : Uses.Divide);
        if (stance == Stance.Divide)
        {
            Add(_rounds);
        }

        Add(_format);
        Add(_explain);
        _server = new ServerOptions(this);
        SetAction(RunAsync);
    }

    public static Command Divide(Terminal terminal) => new AnswerCommand(
        "divide",
        "Divide any kinds of goods or chores among the rows of a table, as fairly as can be found.",
        Stance.Divide,
        terminal);

    public static Command Solve(Terminal terminal) => new AnswerCommand(
        "solve",
        "Divide two kinds by the paper's algorithm: faster on millions of rows, and takes cohorts.",
        Stance.Solve,
        terminal);

    private static int RowOf(string name, AgentTable table)
    {
        IEnumerable<string> similar = table.Names.Like(name).DefaultIfEmpty(table.Names[0]);
        return table.Names.Find(name.Trim()) ?? throw new ToolException(
            $"{table.Source} has no agent {UserText.Quote(name)} to explain; its names include "
            + string.Join(", ", similar.Select(other => UserText.Quote(other))));
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        using IAllocator allocator = _server.Open(parsed, _terminal);
        Question question =
            _question.Read(parsed, _stance, _terminal, cancellation) with { Rounds = parsed.GetValue(_rounds) };
        int? explained = parsed.GetValue(_explain) is { } name ? RowOf(name, question.Table) : null;
        Plan plan = await AnswerAsync(question, allocator, cancellation);
        Heap.EndStage(plan.Total.Segments.Count());
        var report = Report.Of(plan, cancellation);

        string format = parsed.GetRequiredValue(_format);
        switch (format)
        {
            case "csv":
                PlanCsv.Write(plan, _terminal.Output, isScreen: _terminal.OutputWidth is not null);
                break;
            case "json":
                PlanJson.Write(plan, _terminal);
                break;
            default:
                new PlanText(plan, report, _terminal).Write(withRows: explained is null);
                break;
        }

        // Beside CSV or JSON all words go with the notes, so that the output still parses.
        _terminal.Output.Flush();
        bool needsSummary = _stance == Stance.Divide ? format != "table" : format == "csv" && !question.IsPlain;
        foreach (string line in needsSummary ? PlanText.Summary(report) : [])
        {
            _terminal.Note(line);
        }

        foreach (Fact warning in report.WarningsAlone())
        {
            _terminal.Note(PlanText.WithAdvice(warning, plan));
        }

        foreach (Explanation explanation in explained is int row ? Explanation.Of(plan, row) : [])
        {
            ExplanationText.Write(explanation, format == "table" ? _terminal.StyledOutput() : _terminal.StyledErrors());
        }
    }

    private Task<Plan> AnswerAsync(Question question, IService service, CancellationToken cancellation)
    {
        int round = 1;
        return ProgressLine.WhileAsync(
            _terminal,
            () => _stance == Stance.Solve
                ? Plan.SolveAsync(question, service, cancellation)
                : Plan.DivideAsync(question, service, cancellation, onRound: begun => round = begun),
            () => question.Rounds is int rounds
                ? ($"round {round} of {rounds}", (round - 1.0) / rounds)
                : ("dividing", null));
    }
}
