using EfxPo.Cli.Solving;
using EfxPo.Cli.Terminals;
using EfxPo.Tables;
using Spectre.Console;

namespace EfxPo.Cli.Reports;

/// <summary>
/// Who gets what, in aligned columns. Rows are written one by one, as Spectre's table would hold and measure a
/// million of them before it showed the first.
/// </summary>
internal static class TableReport
{
    private const int MostRowsOnScreen = 1000;
    private const int RowsOfPreview = 20;
    private const int WidestPadding = 60;
    private const int NarrowestColumn = 8;
    private const string Gap = "  ";
    private const string AtCap = Gap + "at cap";

    public static void Write(Outcome outcome, Terminal terminal)
    {
        AgentTable agents = outcome.Agents;
        int? screen = terminal.OutputWidth;
        int rows = outcome.Shares.Count();
        bool isCut = screen is not null && rows > MostRowsOnScreen;
        IEnumerable<Share> shares = isCut ? outcome.Shares.Take(RowsOfPreview) : outcome.Shares;
        Column[] columns = NumberColumns(agents, shares, screen);

        int numbersWidth = columns.Sum(column => Gap.Length + column.Width) + (!agents.Caps.IsEmpty ? AtCap.Length : 0);
        int longestName = shares.Select(share => agents.Names[share.Row]).Append(agents.NameHeading)
            .Max(name => ScreenText.Width(ScreenText.Escape(name)));
        int nameWidth = Math.Min(longestName, Math.Max(NarrowestColumn, (screen - numbersWidth) ?? WidestPadding));

        string Line(string name, Func<Column, string> cell) =>
            ScreenText.PadRight(Fit(name, screen is null ? null : nameWidth), nameWidth)
            + string.Concat(columns.Select(column => Gap + ScreenText.PadLeft(cell(column), column.Width)));

        IAnsiConsole console = terminal.StyledOutput();
        console.WriteLine(Line(agents.NameHeading, column => column.Heading), new Style(decoration: Decoration.Bold));
        console.WriteLine(Line(Rule(nameWidth), column => Rule(column.Width)), new Style(decoration: Decoration.Dim));
        foreach (Share share in shares)
        {
            terminal.Output.Write(Line(agents.Names[share.Row], column => $"{column.Number(share)}"));
            terminal.Output.WriteLine(outcome.IsAtCap(share) ? AtCap : "");
        }

        if (isCut)
        {
            console.WriteLine($"… and {rows - RowsOfPreview} more rows; pipe the output or pass --format csv");
        }
    }

    private static Column[] NumberColumns(AgentTable agents, IEnumerable<Share> shares, int? screen)
    {
        Column Measure(string heading, Func<Share, ulong> number)
        {
            heading = Fit(heading, screen / (agents.Counts is null ? 4 : 5));
            return new Column(heading, Math.Max(ScreenText.Width(heading), $"{shares.Max(number)}".Length), number);
        }

        Column first = Measure(agents.Kinds[0], share => share.Bundle.First);
        Column second = Measure(agents.Kinds[1], share => share.Bundle.Second);
        return agents.Counts is null
            ? [first, second]
            : [first, second, Measure(agents.CountHeading, share => share.Count)];
    }

    private static string Fit(string text, int? width) => width is null
        ? ScreenText.Escape(text)
        : ScreenText.Shorten(ScreenText.Escape(text), Math.Max(width.Value, NarrowestColumn));

    private static string Rule(int width) => new('─', width);

    private sealed record Column(string Heading, int Width, Func<Share, ulong> Number);
}
