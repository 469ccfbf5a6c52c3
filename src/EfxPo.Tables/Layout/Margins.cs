using System.Text.RegularExpressions;
using EfxPo.Tables.Numbers;
using EfxPo.Tables.Remarks;
using EfxPo.Tables.Sheets;

namespace EfxPo.Tables.Layout;

/// <summary>What people write around the data: units under its header, and footnotes.</summary>
internal static partial class Margins
{
    [GeneratedRegex(@"^([*†‡¹²³#(\[]|//|(notes?|sources?|n\.?b\.?|legend|key)\s*:)", RegexOptions.IgnoreCase)]
    private static partial Regex FootnoteMark { get; }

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
        return table.Take(table.RowFrom(sheet.LineOf(footnote)));
    }

    /// <summary>Drops a first row with no name and only words or dashes above the numbers, such as units.</summary>
    public static Table WithoutSubheadings(Table table)
    {
        static bool IsFigure(ReadOnlySpan<char> cell) =>
            Quantity.IsOne(cell) && Quantity.Of(cell)?.Form != QuantityForm.Dash;

        if (!table.HasHeader || table.Rows < 3 || table.Sheet.CountIn(table.SheetRow(0), IsFigure) > 0)
        {
            return table;
        }

        int[] worded = [.. table.Columns.Where(column => !table[0, column].IsEmpty)];
        if (worded is [] || !worded.All(table.HoldsQuantities) || table.Columns.All(table.HoldsQuantities))
        {
            return table;
        }

        table.Reading.Note(
            table.Sheet.Place(table.SheetRow(0)), "this row has no name and no number, so it is skipped");
        return table.Without(new HashSet<int> { 0 });
    }
}
