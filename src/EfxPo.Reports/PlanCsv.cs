using System.Buffers;
using System.Globalization;
using EfxPo.Reports.Asking;
using EfxPo.Tables;
using EfxPo.Tables.Remarks;
using EfxPo.Tables.Sheets;

namespace EfxPo.Reports;

/// <summary>A plan as CSV, which can be audited or serve as a history. Most rows make no string.</summary>
internal static class PlanCsv
{
    // Other separators are quoted too: a spreadsheet set to split at them would find a formula in "a;=1+1".
    private static readonly SearchValues<char> Special = SearchValues.Create(",;\t|\"\r\n");

    /// <param name="plan">What to write.</param>
    /// <param name="output">Lines end in a line feed, whatever its own setting.</param>
    /// <param name="separator">A tab suits the clipboard.</param>
    /// <param name="isScreen">Whether control characters must be spelt out.</param>
    /// <param name="kinds">Headings in place of what the kinds are called.</param>
    public static void Write(
        Plan plan, TextWriter output, char separator = ',', bool isScreen = false, string[]? kinds = null)
    {
        string Cell(string text) => Guarded(isScreen ? UserText.Escape(text) : text);

        AgentTable table = plan.Question.Table;
        bool hasRounds = plan.Question.Rounds is not null;
        string? countHeading = table.Counts is null ? null : table.CountHeading;
        string?[] headings = [hasRounds ? "round" : null, table.NameHeading, .. kinds ?? table.Kinds, countHeading];
        output.Write(string.Join(separator, headings.OfType<string>().Select(Cell)) + "\n");
        foreach ((int at, Outcome round) in plan.Rounds.Index())
        {
            string start = hasRounds ? $"{at + 1}{separator}" : "";
            foreach ((int row, ArraySegment<ulong> copies, ulong count) in round.Holdings)
            {
                ReadOnlySpan<char> name = table.Names.Span(row);
                bool isHarmless = !isScreen
                    && name is [var initial, ..] && char.IsLetterOrDigit(initial) && !name.ContainsAny(Special);
                output.Write(start);
                output.Write(isHarmless ? name : Cell(table.Names[row]));
                WriteNumbers(output, separator, copies);
                WriteNumbers(output, separator, table.Counts is null ? [] : [count]);
                output.Write('\n');
            }
        }
    }

    /// <summary>The history and every round, added up, with a row also for those who took no part this time.</summary>
    public static void WriteTotals(Plan plan, TextWriter output)
    {
        AgentTable table = plan.Question.Table;
        output.Write(string.Join(',', table.KindHeadings.Prepend(table.NameHeading).Select(Guarded)) + "\n");
        foreach ((string name, ulong[] copies) in plan.Standing.Holdings
            .Select(holding => KeyValuePair.Create(table.Names[holding.Row], holding.Copies.ToArray()))
            .Concat(plan.Question.Absent ?? []))
        {
            output.Write(Guarded(name));
            WriteNumbers(output, ',', copies);
            output.Write('\n');
        }
    }

    private static string Guarded(string text)
    {
        text = FormulaGuard.Add(text);
        return text.AsSpan().ContainsAny(Special)
            ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : text;
    }

    private static void WriteNumbers(TextWriter output, char separator, ReadOnlySpan<ulong> numbers)
    {
        Span<char> cell = stackalloc char[1 + 20];
        cell[0] = separator;
        foreach (ulong number in numbers)
        {
            number.TryFormat(cell[1..], out int digits, provider: CultureInfo.InvariantCulture);
            output.Write(cell[..(1 + digits)]);
        }
    }
}
