using EfxPo.Cli.Terminals;
using EfxPo.Tables.Remarks;
using Spectre.Console;

namespace EfxPo.Cli.Printing;

/// <summary>
/// Rows in aligned columns: a name, numbers, and then a remark. They are written one by one, as Spectre's table would
/// hold and measure a million of them before it showed the first.
/// </summary>
internal sealed class Grid<T>(string nameHeading, Func<T, string> name)
{
    private const int MostRowsOnScreen = 1000;
    private const int RowsOfPreview = 20;
    private const int WidestPadding = 60;
    private const int NarrowestColumn = 8;
    private const string Gap = "  ";

    public required (string Heading, Func<T, string> Cell)[] Columns { get; init; }

    /// <summary>More columns, which a narrow screen goes without.</summary>
    public (string Heading, Func<T, string> Cell)[] Details { get; init; } = [];

    public Func<T, string> Remark { get; init; } = _ => "";

    /// <summary>The title of the part that a row is in, which is written where it changes.</summary>
    public Func<T, string?> Section { get; init; } = _ => null;

    public void Write(IEnumerable<T> all, Terminal terminal)
    {
        int? screen = terminal.OutputWidth;
        int hidden = screen is not null && all.Count() is > MostRowsOnScreen and int count ? count - RowsOfPreview : 0;
        IEnumerable<T> rows = hidden > 0 ? all.Take(RowsOfPreview) : all;
        Column Measure(string heading, Func<T, string> cell) =>
            new(heading, Math.Max(ScreenText.Width(heading), rows.Max(row => cell(row).Length)), cell);

        Column[] columns =
            [.. Columns.Select(column => Measure(Fit(column.Heading, screen / (Columns.Length + 2)), column.Cell))];
        Column[] detailed = [.. columns, .. Details.Select(column => Measure(column.Heading, column.Cell))];
        int remarkWidth = rows.Max(row => Remark(row).Length) is > 0 and int longest ? Gap.Length + longest : 0;
        int? Room(Column[] beside) => screen - remarkWidth - beside.Sum(column => Gap.Length + column.Width);
        int longestName = rows.Select(name).Append(nameHeading).Max(text => ScreenText.Width(UserText.Escape(text)));
        columns = Room(detailed) < longestName ? columns : detailed;
        int nameWidth = Math.Min(longestName, Math.Max(NarrowestColumn, Room(columns) ?? WidestPadding));

        string Line(string first, Func<Column, string> cell) =>
            ScreenText.PadRight(Fit(first, screen is null ? null : nameWidth), nameWidth)
            + string.Concat(columns.Select(column => Gap + ScreenText.PadLeft(cell(column), column.Width)));

        IAnsiConsole console = terminal.StyledOutput();
        console.WriteLine(Line(nameHeading, column => column.Heading), new Style(decoration: Decoration.Bold));
        console.WriteLine(Line(Rule(nameWidth), column => Rule(column.Width)), new Style(decoration: Decoration.Dim));
        string? section = null;
        foreach (T row in rows)
        {
            if (Section(row) is { } next && next != section)
            {
                console.WriteLine((section is null ? "" : "\n") + next, new Style(decoration: Decoration.Bold));
                section = next;
            }

            string line = Line(name(row), column => column.Cell(row)) + Gap + Remark(row);
            terminal.Output.WriteLine(line.AsSpan().TrimEnd(' '));
        }

        if (hidden > 0)
        {
            console.WriteLine($"… and {hidden} more rows; pipe the output or pass --format csv");
        }
    }

    private static string Fit(string text, int? width) => width is null
        ? UserText.Escape(text)
        : ScreenText.Shorten(UserText.Escape(text), Math.Max(width.Value, NarrowestColumn));

    private static string Rule(int width) => new('─', width);

    private sealed record Column(string Heading, int Width, Func<T, string> Cell);
}
