using System.Text.RegularExpressions;
using EfxPo.Tables.Numbers;
using EfxPo.Tables.Remarks;

namespace EfxPo.Tables.Layout;

/// <summary>Keeps the sums at the foot of a spreadsheet from being given goods.</summary>
internal static partial class TotalRow
{
    // With fewer rows, one is the sum of the others by chance too often.
    private const int FewestAddends = 3;

    [GeneratedRegex(
        @"^((grand |sub-?)?totals?|totale|totaal|gesamt|summe|итого|合计|合計|(sum|average|mean)(?=\W*$))"
        + @"(\W*$|\s*[(:]| (of|for|all)\b)",
        RegexOptions.IgnoreCase)]
    private static partial Regex Label { get; }

    /// <summary>Refuses, drops or keeps the last rows if they are named like totals.</summary>
    public static Table Settle(Table table, int? nameColumn, bool? keep)
    {
        while (keep != true && table.Rows > 1 && nameColumn is int name && Label.IsMatch(table[table.Rows - 1, name]))
        {
            int last = table.Rows - 1;
            table = keep == false ? table with { Rows = last } : throw table.Refusal(
                last,
                name,
                $"{UserText.Quote(table[last, name])} looks like a row of totals",
                new WayOut(Setting.TotalRow, "skip", "to leave it out"),
                new WayOut(Setting.TotalRow, "keep", "if it is an agent"));
        }

        return table;
    }

    /// <summary>Whether the last row is the sum of the others, as a total under an unknown name would be.</summary>
    public static bool EndsInSum(Values[] rows) =>
        rows.Length > FewestAddends && IsSum(rows, row => row.First) && IsSum(rows, row => row.Second);

    // Rounding can cost only a note here, and spreadsheets round their sums anyway.
    private static bool IsSum(Values[] rows, Func<Values, ExactNumber> column)
    {
        double Size(Values row) => column(row).Digits * Math.Pow(10, column(row).Exponent);
        double last = Size(rows[^1]);
        return Math.Abs(rows.Sum(Size) - last - last) < last * 1e-9;
    }
}
