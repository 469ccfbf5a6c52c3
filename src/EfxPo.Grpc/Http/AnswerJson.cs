using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using EfxPo.Reports;
using EfxPo.Reports.Asking;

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
    public string Csv => Written(text => PlanCsv.Write(plan, text, kinds: plan.Question.Table.KindHeadings));

    /// <summary>The same for the clipboard.</summary>
    public string Cells => Written(text => PlanCsv.Write(plan, text, '\t', kinds: plan.Question.Table.KindHeadings));

    /// <summary>All the history that the next run needs. Cohorts can have none.</summary>
    public string? Totals =>
        plan.Question.Table.Counts is null ? Written(text => PlanCsv.WriteTotals(plan, text)) : null;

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

    private static string Written(Action<TextWriter> write)
    {
        using var text = new StringWriter(CultureInfo.InvariantCulture);
        write(text);
        return text.ToString();
    }
}
