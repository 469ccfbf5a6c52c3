using System.Text.RegularExpressions;
using EfxPo.Tables.Remarks;
using EfxPo.Tables.Sheets;

namespace EfxPo.Tables.Layout;

/// <summary>What people write around the data: units under its header, footnotes, and rows that stand apart.</summary>
internal static partial class Margins
{
    private const int FewestTogether = 3;
    private const int MostApart = 2;

    [GeneratedRegex(@"^([*†‡¹²³#(\[]|//|(notes?|sources?|n\.?b\.?|legend|key)\s*:)", RegexOptions.IgnoreCase)]
    private static partial Regex FootnoteMark { get; }

    [GeneratedRegex(
        @"^(supply|stock|in stock|available|capacity|copies|quantity|price|median|minimum|maximum|std?\.? ?dev)\W*$",
        RegexOptions.IgnoreCase)]
    private static partial Regex AboutGoods { get; }

    /// <summary>
    /// Drops text below the last row of numbers, if it is marked as a footnote or set apart. A name that merely lacks
    /// its values is neither, and stays to be refused.
    /// </summary>
    public static Table WithoutFootnotes(Table table)
    {
        Sheet sheet = table.Sheet;
        int? start = null;
        for (int row = sheet.Rows - 1; row > table.Start && sheet.Rows - row <= Table.SampleRows; row--)
        {
            bool isMarked = FootnoteMark.IsMatch(sheet.LeadOf(row));
            bool isProse = sheet.LeadOf(row).Count(' ') >= 3;
            if (sheet.IsWide(row) && sheet.QuantitiesIn(row) > (isMarked && isProse && sheet.IsAfterBlank(row) ? 1 : 0))
            {
                break;
            }

            bool isApart = sheet.IsAfterBlank(row) && (isProse || !sheet.IsWide(row));
            start = isApart || (isMarked && (isProse || !sheet.IsWide(row))) ? row : start;
        }

        if (start is not int footnote || sheet.QuantitiesIn(footnote - 1) == 0)
        {
            return table;
        }

        table.Reading.Note(
            sheet.Place(footnote),
            $"{UserText.Quote(sheet.LeadOf(footnote))} is read as a footnote, and the table ends above it");
        return table with { Rows = footnote - table.Start };
    }

    /// <summary>Drops a first row that has no name and only words above the numbers, such as their units.</summary>
    public static Table WithoutSubheadings(Table table)
    {
        if (!table.HasHeader || table.Rows < 3 || table.Sheet.QuantitiesIn(table.Start) > 0)
        {
            return table;
        }

        int[] worded = [.. table.Columns.Where(column => !table[0, column].IsEmpty)];
        if (worded is [] || !worded.All(table.HoldsQuantities) || table.Columns.All(table.HoldsQuantities))
        {
            return table;
        }

        table.Reading.Note(table.Sheet.Place(table.Start), "this row has no name and no number, so it is skipped");
        return table.Without(new HashSet<int> { 0 });
    }

    /// <summary>Notes a row near either end that a blank line, or its name, sets apart from the agents.</summary>
    public static void NoteRowsApart(Table table, int column)
    {
        bool IsAfterBlank(int row) => table.Sheet.IsAfterBlank(table.SheetRow(row));
        void Note(int row, string why) => table.Note(
            row,
            column,
            $"{UserText.Quote(table[row, column])} {why}, but is read as an agent",
            WayOut.Mend("delete the row if it is not one"));

        // In a table that is spaced throughout, a blank line says nothing.
        int[] gaps = [.. Enumerable.Range(1, table.Rows - 1).Where(IsAfterBlank).Take(Table.SampleRows)];
        int[] edges = [0, .. gaps, table.Rows];
        bool isDense = table.Rows - gaps.Length >= FewestTogether * Math.Max(1, gaps.Length - 1);
        int last = table.Rows - edges[^2];
        int[] apart = gaps.Length == 0 || !isDense ? [] :
        [
            .. edges.Zip(edges.Skip(1)).Where(block => block.Second - block.First == 1).Select(block => block.First),
            .. last <= MostApart && table.Rows > FewestTogether * last ? Enumerable.Range(edges[^2], last) : [],
        ];

        IEnumerable<int> foot = Enumerable.Range(0, table.Rows).TakeLast(FewestTogether);
        foreach (int row in apart.Take(FewestTogether).Append(0).Concat(foot).Distinct().Order())
        {
            if (apart.Contains(row))
            {
                Note(row, "is set apart by a blank line");
            }
            else if (AboutGoods.IsMatch(table[row, column]))
            {
                Note(row, "seems to describe the goods");
            }
        }
    }
}
