using System.Buffers;
using System.Globalization;
using EfxPo.Cli.Solving;
using EfxPo.Cli.Terminals;
using EfxPo.Tables;
using EfxPo.Tables.Sheets;

namespace EfxPo.Cli.Reports;

/// <summary>The allocation as CSV, in a form that <c>efxpo verify</c> reads back. Most rows make no string.</summary>
internal static class CsvReport
{
    // Other separators are quoted too: a spreadsheet set to split at them would find a formula in "a;=1+1".
    private static readonly SearchValues<char> Special = SearchValues.Create(",;\t|\"\r\n");

    public static void Write(Outcome outcome, Terminal terminal)
    {
        AgentTable agents = outcome.Agents;
        StreamWriter output = terminal.Output;
        string Cell(string text)
        {
            text = FormulaGuard.Add(terminal.OutputWidth is null ? text : ScreenText.Escape(text));
            return text.AsSpan().ContainsAny(Special)
                ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
                : text;
        }

        string[] headings = [agents.NameHeading, agents.Kinds[0], agents.Kinds[1], agents.CountHeading];
        output.WriteLine(string.Join(',', (agents.Counts is null ? headings[..^1] : headings).Select(Cell)));
        foreach ((int row, Bundle bundle, ulong count) in outcome.Shares)
        {
            ReadOnlySpan<char> name = agents.Names.Span(row);
            bool isHarmless = terminal.OutputWidth is null
                && name is [var initial, ..] && char.IsLetterOrDigit(initial) && !name.ContainsAny(Special);
            output.Write(isHarmless ? name : Cell(agents.Names[row]));
            WriteNumber(output, bundle.First);
            WriteNumber(output, bundle.Second);
            if (agents.Counts is not null)
            {
                WriteNumber(output, count);
            }

            output.WriteLine();
        }
    }

    private static void WriteNumber(StreamWriter output, ulong number)
    {
        Span<char> cell = stackalloc char[1 + 20];
        cell[0] = ',';
        number.TryFormat(cell[1..], out int digits, provider: CultureInfo.InvariantCulture);
        output.Write(cell[..(1 + digits)]);
    }
}
