using System.Text.RegularExpressions;
using EfxPo.Tables.Cells;
using EfxPo.Tables.Layout;
using EfxPo.Tables.Remarks;

namespace EfxPo.Tables;

/// <summary>How many copies there are of each kind, from what was typed or from a row of the table.</summary>
internal static partial class Supplies
{
    [GeneratedRegex(@"^([1-9][0-9]{0,2},0[0-9]{2}|[1-9][0-9]?,[1-9]00)$")]
    private static partial Regex Thousands { get; }

    /// <summary>The table without the row that was said to hold the supply, and that row.</summary>
    public static (Table Others, Table? Row) Split(Table table)
    {
        if (table.Settings[Setting.SupplyRow] is not { } name || name == TableSettings.None)
        {
            return (table, null);
        }

        int[] words = [.. table.Columns.Where(column => !table.HoldsNumbers(column)).Union(table.Columns[..1])];
        int row = table.Sample.Union(Enumerable.Range(0, table.Rows).TakeLast(Table.SampleRows))
            .FirstOrDefault(row => words.Any(column => Headings.Match(table[row, column].ToString(), name)), -1);
        return row >= 0 && table.Rows > 1
            ? (table.Without(new HashSet<int> { row }), table.Only(row))
            : throw table.Refusal(
                $"there is no row {UserText.Quote(name)} beside the agents for", Setting.SupplyRow, "give its name");
    }

    /// <summary>In the order of the kinds, or null if none was given. What was typed comes before a row.</summary>
    /// <param name="table">The agents.</param>
    /// <param name="row">The row of the supply, if there is one.</param>
    /// <param name="columns">Those of the kinds.</param>
    /// <param name="mark">That of the table.</param>
    /// <param name="names">What the kinds are called: first as they were renamed, and then in the table.</param>
    public static ulong[]? Read(Table table, Table? row, int[] columns, DecimalMark mark, params string[][] names)
    {
        if (table.Settings.Supply is not { } supply)
        {
            if (row is null)
            {
                return null;
            }

            Flaws.Refuse(row, columns);
            return [.. columns.Select(column => new NumberCells(row, mark).Count(0, column))];
        }

        string kinds = UserText.List(names[0]);
        if (supply.Names is { } mentioned)
        {
            return names.Select(known => ByName(known, mentioned, supply.Counts)).FirstOrDefault(by => by is not null)
                ?? throw table.Refusal(
                    $"the kinds are {kinds}, and not {UserText.List(mentioned)} as in",
                    Setting.Supply,
                    "name each once, as it is there");
        }

        if (supply.Kinds is null)
        {
            return [.. columns.Select(_ => supply.Counts[0])];
        }

        if (supply.Kinds != columns.Length)
        {
            throw table.Refusal(
                $"there must be {UserText.Count(columns.Length, "number", "numbers")}, not {supply.Kinds}, in",
                Setting.Supply,
                $"give one for each of {kinds}");
        }

        if (table.Settings[Setting.Supply] is { } text && Thousands.IsMatch(text))
        {
            table.Note(
                $"a supply of {text} is read as {supply.Counts[0]} of {UserText.Quote(names[0][0])} and "
                    + $"{supply.Counts[1]} of {UserText.Quote(names[0][1])}",
                WayOut.Mend("write numbers without thousands separators"));
        }

        return supply.Counts;
    }

    // Kinds that share a name take its numbers in order.
    private static ulong[]? ByName(string[] known, string[] mentioned, ulong[] counts)
    {
        var byName = mentioned.Zip(counts)
            .GroupBy(entry => Headings.Plain(entry.First), StringComparer.OrdinalIgnoreCase)
            .ToDictionary(
                same => same.Key,
                same => new Queue<ulong>(same.Select(entry => entry.Second)),
                StringComparer.OrdinalIgnoreCase);
        ulong[] supply = [.. known.Select(name => byName.GetValueOrDefault(Headings.Plain(name)))
            .TakeWhile(left => left?.Count > 0).Select(left => left!.Dequeue())];
        return supply.Length == known.Length && supply.Length == counts.Length ? supply : null;
    }
}
