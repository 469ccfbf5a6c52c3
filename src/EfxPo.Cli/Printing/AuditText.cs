using EfxPo.Cli.Terminals;
using EfxPo.Reports;
using EfxPo.Reports.Auditing;
using Spectre.Console;

namespace EfxPo.Cli.Printing;

/// <summary>Draws an <see cref="AuditReport"/>. Of several rounds it shows only what is required.</summary>
internal static class AuditText
{
    private const int VerdictWidth = 9;

    private static readonly Style Bold = new(decoration: Decoration.Bold);
    private static readonly Style Dim = new(decoration: Decoration.Dim);

    public static void Write(AuditReport report, IAnsiConsole console)
    {
        foreach (RoundAudit round in report.Rounds)
        {
            string title = round.Number is { } number ? $"Required of round {number}" : "Required";
            Write(console, title, round.Required, failure: Color.Red);
        }

        if (report.Rounds is [var only])
        {
            Write(console, "For information", only.Others, failure: Color.Olive);
        }

        console.WriteLine(report.Headline, Bold);
    }

    private static void Write(IAnsiConsole console, string title, AuditLine[] lines, Color failure)
    {
        console.WriteLine(title, Bold);
        foreach (AuditLine line in lines)
        {
            (string verdict, Color colour) = line.Verdict switch
            {
                AuditLine.Answer.Yes => ("yes", Color.Green),
                AuditLine.Answer.No => ("no", failure),
                _ => ("unknown", Color.Olive),
            };
            console.Write(new Paragraph($"  {verdict}".PadRight(VerdictWidth - 1) + " ", new Style(colour))
                .Append(line.Name)
                .Append($" ({char.ToLowerInvariant(line.Title[0])}{line.Title[1..]})\n", Dim));
            if (line.Why is { } why)
            {
                console.WriteIndented(VerdictWidth, why);
            }
        }

        console.WriteLine();
    }
}
