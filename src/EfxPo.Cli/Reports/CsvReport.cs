using System.Buffers;
using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;
using EfxPo.Cli.Solving;
using EfxPo.Cli.Terminals;
using EfxPo.Tables;
using EfxPo.Tables.Sheets;

namespace EfxPo.Cli.Reports;

/// <summary>The allocation as CSV, in a form that <c>efxpo verify</c> reads back.</summary>
internal static class CsvReport
{
    // Other separators are quoted too: a spreadsheet set to split at them would find a formula in "a;=1+1".
    private static readonly SearchValues<char> Special = SearchValues.Create(",;\t|\"\r\n");

    public static void Write(Outcome outcome, Terminal terminal)
    {
        var configuration = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            NewLine = "\n",
            ShouldQuote = cell => cell.Field.AsSpan().ContainsAny(Special),
        };
        using var csv = new CsvWriter(terminal.Output, configuration, leaveOpen: true);
        AgentTable agents = outcome.Agents;

        void WriteRow(string name, string first, string second, string count)
        {
            ReadOnlySpan<string> cells = [name, first, second, count];
            foreach (string cell in agents.Counts is null ? cells[..^1] : cells)
            {
                csv.WriteField(FormulaGuard.Add(terminal.OutputWidth is null ? cell : ScreenText.Escape(cell)));
            }

            csv.NextRecord();
        }

        WriteRow(agents.NameHeading, agents.FirstGood, agents.SecondGood, agents.CountHeading);
        foreach ((int row, Bundle bundle, ulong count) in outcome.Shares)
        {
            WriteRow(agents.Names[row], $"{bundle.First}", $"{bundle.Second}", $"{count}");
        }
    }
}
