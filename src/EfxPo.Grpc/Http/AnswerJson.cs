using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using EfxPo.Reports;
using EfxPo.Reports.Asking;
using EfxPo.Tables;
using EfxPo.Tables.Sheets;

namespace EfxPo.Grpc.Http;

/// <summary>All that the page draws or hands out of a plan. Each part is worked out as it is serialized.</summary>
internal sealed class AnswerJson(Plan plan, AuditReport audit, CancellationToken cancellation)
{
    // Explaining a row takes a step for every cell of the table.
    private const int MostStepsToExplain = 500_000;
    private const int MostExplained = 250;
    private const int DigestBytes = 8;

    public Report Report => Report.Of(plan, cancellation);

    public AuditReport Audit => audit;

    public IEnumerable<object> Explanations => Explain(plan, first: 0, cancellation);

    /// <summary>With the table's own headings and no short names, so that the tool can match it.</summary>
    public string Csv => Write(',');

    /// <summary>The same for the clipboard.</summary>
    public string Cells => Write('\t');

    /// <summary>The history and every round in one table, which is all the history that the next run needs.</summary>
    public string? Totals
    {
        get
        {
            static string Quoted(string text) =>
                $"\"{FormulaGuard.Add(text).Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

            AgentTable table = plan.Question.Table;
            IEnumerable<string> lines = plan.Standing.Holdings
                .Select(holding => $"{Quoted(table.Names[holding.Row])},{string.Join(',', holding.Copies)}\n")
                .Prepend(string.Join(',', table.KindHeadings.Prepend(table.NameHeading).Select(Quoted)) + "\n");
            return table.Counts is null ? string.Concat(lines) : null;
        }
    }

    /// <summary>
    /// A link keeps this to tell whether its answer has changed. So it depends on who gets what alone, and the way to
    /// work it out must never change.
    /// </summary>
    public string Digest
    {
        get
        {
            using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
            foreach (Holding holding in plan.Rounds.SelectMany(round => round.Holdings))
            {
                hash.AppendData(Encoding.ASCII.GetBytes($"{holding.Count}x{string.Join(',', holding.Copies)};"));
            }

            return Convert.ToHexStringLower(hash.GetHashAndReset().AsSpan(0, DigestBytes));
        }
    }

    /// <summary>As many rows as take a moment, which in a table of a few hundred is all of them.</summary>
    public static IEnumerable<object> Explain(Plan plan, int first, CancellationToken cancellation)
    {
        Question question = plan.Question;
        int count = Math.Clamp(MostStepsToExplain / question.Rows / question.Kinds.Length, 1, MostExplained);
        foreach (int row in question.EachRow.Skip(first).Take(count))
        {
            cancellation.ThrowIfCancellationRequested();
            yield return new { Row = row, Views = Explanation.Of(plan, row) };
        }
    }

    private string Write(char separator)
    {
        using var text = new StringWriter(CultureInfo.InvariantCulture);
        PlanCsv.Write(plan, text, separator, kinds: plan.Question.Table.KindHeadings);
        return text.ToString();
    }
}
