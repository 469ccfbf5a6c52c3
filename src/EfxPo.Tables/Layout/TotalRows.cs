using System.Buffers;
using System.Text.RegularExpressions;
using EfxPo.Tables.Numbers;
using EfxPo.Tables.Remarks;

namespace EfxPo.Tables.Layout;

/// <summary>
/// Keeps a spreadsheet's sums from being given goods. At the foot the name is evidence enough. Elsewhere the row must
/// also add up its neighbours.
/// </summary>
internal static partial class TotalRows
{
    // With fewer rows, one is the sum of the others by chance too often.
    private const int FewestAddends = 3;

    // How many groups a total may span, short of the whole table.
    private const int MostGroups = 16;

    private const string Words = "total|totals|subtotal|subtotals|totale|totaal|totalt|sum|suma|somme|summe|gesamt"
        + "|zwischensumme|gesamtsumme|ergebnis|gesamtergebnis|итого|всего|合计|合計|小计|小計|average|avg|mean|overall|all";

    // Far quicker than the patterns, which need to see only the names that it finds.
    private static readonly SearchValues<string> AnyWord =
        SearchValues.Create(Words.Split('|'), StringComparison.OrdinalIgnoreCase);

    /// <summary>A name that says nothing but "total".</summary>
    [GeneratedRegex(
        @"^((grand |sub-?)?totals?|totale|totaal|gesamt|summe|итого|合计|合計|(sum|average|mean)(?=\W*$))"
        + @"(\W*$|\s*[(:]| (of|for|all)\b)",
        RegexOptions.IgnoreCase)]
    private static partial Regex Label { get; }

    [GeneratedRegex($@"\b({Words})\b", RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex Mention { get; }

    /// <summary>"North Total" is how spreadsheets name a subtotal, and "Total Energy" is not.</summary>
    [GeneratedRegex($@"\b({Words})\W*$", RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex Ending { get; }

    [GeneratedRegex(@"\b(average|avg|mean)\b", RegexOptions.IgnoreCase)]
    private static partial Regex OfMeans { get; }

    /// <summary>Refuses, drops or keeps the last rows if they are named like totals.</summary>
    public static Table SettleFoot(Table table, int? nameColumn, bool? keep)
    {
        while (keep != true && table.Rows > 1 && nameColumn is int name
            && Label.IsMatch(NameOf(table, table.Rows - 1, name)))
        {
            table = keep == false ? table with { Rows = table.Rows - 1 } : throw Refusal(table, table.Rows - 1, name);
        }

        return table;
    }

    /// <summary>The other rows of totals, to be skipped. If nothing was said, the first is refused.</summary>
    public static HashSet<int> Find(Table table, int? nameColumn, Values[] values, bool? keep)
    {
        if (keep == true || nameColumn is not int name)
        {
            return [];
        }

        List<int> named = [];
        for (int row = 0; row < table.Rows; row++)
        {
            if (NameOf(table, row, name) is var text && text.ContainsAny(AnyWord) && Mention.IsMatch(text))
            {
                named.Add(row);
            }
        }

        if (named.Count == 0)
        {
            return [];
        }

        bool IsPlain(int row) => Label.IsMatch(NameOf(table, row, name)) || Ending.IsMatch(NameOf(table, row, name));
        HashSet<int> plain = [.. named.Where(IsPlain)];
        int[] bounds = [.. named.SelectMany(row => (int[])[row, row + 1])
            .Concat(Enumerable.Range(0, table.Rows).Where(row => table.Sheet.IsAfterBlank(table.SheetRow(row))))
            .Append(0).Append(table.Rows).Distinct().Order()];

        // A name that only mentions a total may be an agent's or a subtotal's, so sums are tried both ways.
        RunningSums[] sums = [new(values, bounds, plain), new(values, bounds, named.ToHashSet())];
        bool AddsUp(int row)
        {
            table.Reading.Cancellation.ThrowIfCancellationRequested();
            int at = Array.BinarySearch(bounds, row);
            bool isMean = OfMeans.IsMatch(NameOf(table, row, name));
            return Enumerable.Range(at - MostGroups, 2 * MostGroups).Append(0).Append(bounds.Length - 1)
                .Where(end => end >= 0 && end < bounds.Length)
                .Select(end => end <= at ? (From: end, To: at) : (From: at + 1, To: end))
                .Append((From: 0, To: bounds.Length - 1))
                .Any(run => sums.Any(sum => sum.Match(run.From, run.To, row, isMean, plain.Contains(row) ? 1 : 2)));
        }

        HashSet<int> totals = [];
        foreach (int row in named.Where(AddsUp))
        {
            totals.Add(keep == false ? row : throw Refusal(table, row, name));
        }

        foreach (int row in named.Where(row => plain.Contains(row) && !totals.Contains(row)).Take(1))
        {
            table.Note(
                row,
                name,
                $"{UserText.Quote(NameOf(table, row, name))} does not add up the rows beside it, "
                    + "so it is read as an agent",
                WayOut.Mend("delete it if it is a total"));
        }

        return totals;
    }

    /// <summary>Whether the last row is the sum of the others, as a total under an unknown name would be.</summary>
    public static bool EndsInSum(Values[] rows)
    {
        if (rows.Length <= FewestAddends)
        {
            return false;
        }

        // Nearly every table has a larger value near its top, and is spared the pass.
        Values last = rows[^1];
        return rows.All(row => row.First.Roughly <= last.First.Roughly && row.Second.Roughly <= last.Second.Roughly)
            && IsSum(rows.Sum(row => row.First.Roughly), last.First.Roughly)
            && IsSum(rows.Sum(row => row.Second.Roughly), last.Second.Roughly);

        static bool IsSum(double all, double last) => Math.Abs(all - last - last) < last * 1e-9;
    }

    // A pivot table puts a subtotal's label in the column of the groups.
    private static ReadOnlySpan<char> NameOf(Table table, int row, int column) =>
        table[row, column] is { IsEmpty: false } name ? name : table.Sheet.LeadOf(table.SheetRow(row));

    private static TableException Refusal(Table table, int row, int column) => table.Refusal(
        row,
        column,
        $"{UserText.Quote(NameOf(table, row, column))} looks like a row of totals",
        new WayOut(Setting.TotalRow, "skip", "to leave it out"),
        new WayOut(Setting.TotalRow, "keep", "if it is an agent"));
}
