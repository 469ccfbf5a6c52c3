using EfxPo.Cli.Terminals;
using EfxPo.Reports;
using EfxPo.Reports.Asking;
using EfxPo.Reports.Facts;
using Spectre.Console;

namespace EfxPo.Cli.Printing;

/// <summary>Draws a report for people: the plain words, who gets what, and then the other facts.</summary>
internal sealed class PlanText(Plan plan, Report report, Terminal terminal)
{
    private const int MostRowsInDetail = 1000;
    private const int MostRowsWithoutChart = 24;

    private readonly IAnsiConsole _console = terminal.StyledOutput();

    /// <summary>A warning, with the flag that heeds it.</summary>
    public static string WithAdvice(Fact warning, Plan plan) => warning.Text + warning.Topic switch
    {
        Topic.Ties when plan.Question.Table.Counts is null => " To draw lots, pass --lottery SEED.",
        Topic.Ties => " To draw lots, give each agent a row and pass --lottery SEED.",
        Topic.SmallWeight => $" See {(plan.Total.IsRanked ? "efxpo divide, with " : "")}--rounds and --history.",
        Topic.HugeCost when plan.Total.IsRanked => " Then use efxpo divide.",
        Topic.Fairer => " To get it, use efxpo divide.",
        _ => "",
    };

    /// <summary>All but the warnings and the rows, for a format that has no place for them.</summary>
    public static IEnumerable<string> Summary(Report report) =>
        [$"{Lead(report)} {report.Meaning}", .. FactsOf(report)];

    public void Write(bool withRows)
    {
        _console.WriteLine(Lead(report), new Style(decoration: Decoration.Bold));
        _console.WriteLine(report.Meaning);
        if (withRows && plan.IsSeries)
        {
            WriteRounds();
        }

        if (withRows && (plan.Rounds.Length > 1 || !plan.IsSeries))
        {
            WriteShares();
        }

        if (plan.Total.IsRanked || (!plan.IsSeries && plan.Question.Rows > MostRowsWithoutChart))
        {
            Chart.Write(plan.Total, _console);
        }

        _console.WriteLine();
        foreach (string fact in FactsOf(report))
        {
            _console.WriteLine(fact);
        }
    }

    private static string Lead(Report report) => $"{report.Headline}. {report.Caveat}".TrimEnd();

    private static IEnumerable<string> FactsOf(Report report) =>
        report.Facts.Where(fact => !fact.IsWarning).Select(fact => $"{fact.Title}: {fact.Text}");

    private (string, Func<T, string>)[] KindColumns<T>(Func<T, int, string> cell) =>
        [.. report.Kinds.Select((name, kind) => (name, (Func<T, string>)(row => cell(row, kind))))];

    private void WriteRounds()
    {
        string history = plan.Question.History is null ? "" : ", with the history";
        _console.WriteLine($"\nIn brackets is the total so far{history}.");
        new Grid<(int Round, Report.RoundLine Line)>(report.NameHeading, row => row.Line.Name)
        {
            Columns = KindColumns<(int, Report.RoundLine Line)>(
                (row, kind) => $"{row.Line.Copies[kind]} ({row.Line.Totals[kind]})"),
            Section = row => plan.Question.Rounds is null ? null : $"Round {row.Round}",
        }.Write(report.Rounds.SelectMany(round => round.Lines, (round, line) => (round.Number, line)), terminal);
    }

    private void WriteShares()
    {
        Question question = plan.Question;
        (string, Func<Report.Line, string>) count = (question.Table.CountHeading, line => $"{line.Count}");
        (string, Func<Report.Line, string>)[] details =
            [(report.FigureHeadings[0], line => line.Worth), (report.FigureHeadings[1], line => line.Due)];

        _console.WriteLine(plan.IsSeries ? $"\nIn these {plan.Rounds.Length} rounds together:" : "");
        new Grid<Report.Line>(report.NameHeading, line => line.Name)
        {
            Columns =
            [
                .. KindColumns<Report.Line>((line, kind) => $"{line.Copies[kind]}"),
                .. question.Table.Counts is null ? [] : new[] { count },
            ],
            Details = plan.Total.IsRanked || question.Rows > MostRowsInDetail ? [] : details,
            Remark = line => string.Join(", ", line.Marks),
        }.Write(report.Lines, terminal);
    }
}
