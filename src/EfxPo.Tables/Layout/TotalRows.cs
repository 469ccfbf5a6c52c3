using System.Collections.Frozen;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using EfxPo.Tables.Numbers;
using EfxPo.Tables.Remarks;

namespace EfxPo.Tables.Layout;

/// <summary>
/// Keeps a spreadsheet's sums from being given goods. At the foot the name is evidence enough. Elsewhere the row must
/// also add up its neighbours. A row that adds up all the others needs no name.
/// </summary>
internal static partial class TotalRows
{
    // With fewer rows, one is the sum of the others by chance too often.
    private const int FewestAddends = 3;

    // How many groups a total may span, short of the whole table.
    private const int MostGroups = 16;

    private static readonly WayOut[] Either =
        [new(Setting.TotalRow, "skip", "to leave it out"), new(Setting.TotalRow, "keep", "if it is an agent")];

    private static readonly FrozenSet<string>.AlternateLookup<ReadOnlySpan<char>> Words = FrozenSet.Create(
        StringComparer.OrdinalIgnoreCase,
        "total", "totals", "subtotal", "subtotals", "sum", "average", "avg", "mean", "overall", "all", "totale",
        "totaal", "totalt", "suma", "somme", "summe", "zwischensumme", "gesamt", "gesamtsumme", "ergebnis",
        "gesamtergebnis", "итого", "всего", "合计", "合計", "小计", "小計").GetAlternateLookup<ReadOnlySpan<char>>();

    /// <summary>A name that says nothing but "total".</summary>
    [GeneratedRegex(
        @"^((grand |sub-?)?totals?|totale|totaal|gesamt|summe|итого|合计|合計|(sum|average|mean)(?=\W*$))"
        + @"(\W*$|\s*[(:]| (of|for|all)\b)",
        RegexOptions.IgnoreCase)]
    private static partial Regex Label { get; }

    /// <summary>Words for a total that are also found in the names of people and teams.</summary>
    [GeneratedRegex(@"\b(all|sum|suma|mean|average)\b", RegexOptions.IgnoreCase)]
    private static partial Regex Everyday { get; }

    [GeneratedRegex(@"\b(average|avg|mean)\b", RegexOptions.IgnoreCase)]
    private static partial Regex OfMeans { get; }

    /// <summary>Refuses, drops or keeps the last rows if they are named like totals.</summary>
    public static Table SettleFoot(Table table, int? nameColumn)
    {
        bool? keep = Keeps(table);
        while (keep != true && table.Rows > 1 && nameColumn is int name
            && Label.IsMatch(NameOf(table, table.Rows - 1, name)))
        {
            table = keep == false ? table.Take(table.Rows - 1) : throw Refusal(table, table.Rows - 1, name);
        }

        return table;
    }

    /// <summary>Refuses, drops or keeps the other rows of totals.</summary>
    public static (Table Table, ValueRows Values) Settle(Table table, ColumnRoles columns, ValueRows values)
    {
        HashSet<int> named = Named(table, columns.Name, values);
        (table, values) = (table.Without(named), values.Without(named));
        HashSet<int> unnamed = Keeps(table) == true ? [] : Unnamed(table, columns.Name ?? columns.Kinds[0], values);
        return (table.Without(unnamed), values.Without(unnamed));
    }

    private static bool? Keeps(Table table) =>
        table.Settings.Choice(Setting.TotalRow) is { } way ? way == "keep" : null;

    private static HashSet<int> Named(Table table, int? nameColumn, ValueRows values)
    {
        bool? keep = Keeps(table);
        if (keep == true || nameColumn is not int name)
        {
            return [];
        }

        List<int> named = [];
        for (int row = 0; row < table.Rows; row++)
        {
            if (EndOfMention(NameOf(table, row, name)) > 0)
            {
                named.Add(row);
            }
        }

        if (named.Count == 0)
        {
            return [];
        }

        HashSet<int> plain = [.. named.Where(row => IsPlainly(NameOf(table, row, name)))];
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

            // The less the name says, the more the numbers must. Zeros and whole means come about by chance.
            int fewest = 1 + (plain.Contains(row) ? 0 : 1) + (Everyday.IsMatch(NameOf(table, row, name)) ? 1 : 0);
            bool isChance = Enumerable.Range(0, values.Kinds)
                .All(kind => isMean ? values[row, kind].Exponent >= 0 : values[row, kind] == default);
            return (plain.Contains(row) || !isChance) && Enumerable.Range(at - MostGroups, 2 * MostGroups)
                .Append(0).Append(bounds.Length - 1)
                .Where(end => end >= 0 && end < bounds.Length)
                .Select(end => end <= at ? (From: end, To: at) : (From: at + 1, To: end))
                .Append((From: 0, To: bounds.Length - 1))
                .Any(run => sums.Any(sum => sum.Match(run.From, run.To, row, isMean, fewest)));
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

    /// <summary>Totals under any name, if the whole table is groups that end or start with one.</summary>
    private static HashSet<int> Unnamed(Table table, int column, ValueRows values)
    {
        foreach ((int start, int step, string side) in new[] { (values.Rows - 1, -1, "above"), (0, 1, "below") })
        {
            HashSet<int> sums = SumsOfGroups(values, start, step);
            if (sums.Count == 0 || values.Rows - sums.Count < Math.Max(FewestAddends, 2 * sums.Count))
            {
                continue;
            }

            (string cause, string verb) = sums.Count == 1
                ? ($"this row is the sum of those {side} it", "is")
                : ($"this row and {sums.Count - 1} more are each the sum of those just {side}", "are");
            if (Keeps(table) == false && table.Settings.Stance != Stance.Stored)
            {
                table.Note(start, column, $"{cause}, and {verb} left out");
                return sums;
            }

            // One number is the sum of some others by chance too often for a question.
            string fate = sums.Count == 1 ? "is read as an agent" : "are read as agents";
            if (values.Kinds == 1)
            {
                table.Note(start, column, $"{cause}, but {fate}", Either);
            }
            else
            {
                table.Doubt(table.Place(start, column), cause, fate, Either);
            }

            break;
        }

        return [];
    }

    /// <summary>The sums, if the rows are nothing but runs of a sum and then its addends.</summary>
    private static HashSet<int> SumsOfGroups(ValueRows values, int row, int step)
    {
        const double Slack = 1e-9;
        HashSet<int> sums = [];
        int[] kinds = [.. Enumerable.Range(0, values.Kinds)];
        while (row >= 0 && row < values.Rows)
        {
            double[] sum = [.. kinds.Select(kind => values[row, kind].Roughly)], left = [.. sum];
            sums.Add(row);
            bool Fits(int kind) => values[row, kind].Roughly <= left[kind] + (Slack * sum[kind]);
            for (row += step; row >= 0 && row < values.Rows && kinds.All(Fits); row += step)
            {
                Array.ForEach(kinds, kind => left[kind] -= values[row, kind].Roughly);
            }

            if (sum.Max() == 0 || FewestAddends * sums.Count > values.Rows
                || !kinds.All(kind => left[kind] <= Slack * sum[kind]))
            {
                return [];
            }
        }

        return sums;
    }

    /// <summary>Where the last word for a total ends in a name, or 0 if it has none.</summary>
    [MethodImpl(PerRow.Optimised)]
    private static int EndOfMention(ReadOnlySpan<char> name)
    {
        int found = 0;
        for (int start = 0, end = 0; end <= name.Length; end++)
        {
            if (end == name.Length || !char.IsLetter(name[end]))
            {
                found = end > start && Words.Contains(name[start..end]) ? end : found;
                start = end + 1;
            }
        }

        return found;
    }

    /// <summary>"North Total" is how spreadsheets name a subtotal, and "Total Energy" is not.</summary>
    private static bool IsPlainly(ReadOnlySpan<char> name) =>
        Label.IsMatch(name) || !name[EndOfMention(name)..].ToString().Any(char.IsLetterOrDigit);

    // A pivot table puts a subtotal's label in the column of the groups.
    [MethodImpl(PerRow.Optimised)]
    private static ReadOnlySpan<char> NameOf(Table table, int row, int column) =>
        table[row, column] is { IsEmpty: false } name ? name : table.Sheet.LeadOf(table.SheetRow(row));

    private static TableException Refusal(Table table, int row, int column) =>
        table.Refusal(row, column, $"{UserText.Quote(NameOf(table, row, column))} looks like a row of totals", Either);
}
