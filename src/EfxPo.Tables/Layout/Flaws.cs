using EfxPo.Tables.Remarks;
using EfxPo.Tables.Sheets;

namespace EfxPo.Tables.Layout;

/// <summary>Keeps a workbook's cells that have no value from passing for empty ones, or for zeros.</summary>
internal static class Flaws
{
    /// <summary>Refuses the first such cell in some columns.</summary>
    public static void Refuse(Table table, IEnumerable<int> columns)
    {
        if (table.Sheet.Flaws is [])
        {
            return;
        }

        var all = new Table(table.Sheet, 0, hasHeader: false, table.Settings);
        HashSet<int> skipped = DoubtfulRows.SkippedLines(table.Settings);
        foreach ((Flaw flaw, int column) in Within(table, columns).Where(found => found.Flaw.Kind != FlawKind.Struck))
        {
            // A row of nothing but errors is no row of the sheet.
            int row = table.RowFrom(flaw.Line);
            int? line = row < table.Rows && table.LineOf(row) <= flaw.LastLine ? table.LineOf(row)
                : flaw.Kind != FlawKind.Merged && flaw.Line > table.Top.Line && all.RowAt(flaw.Line) is null
                    && !skipped.Contains(flaw.Line) ? flaw.Line
                : null;
            if (line is not null)
            {
                (string cause, string mend) = flaw.Kind switch
                {
                    FlawKind.Error => ("the cell holds an error", "mend its formula, or clear it"),
                    FlawKind.Merged => ("the cell is merged with another", "unmerge them, and fill in each"),
                    _ => ("the cell's formula was never worked out", "open the file in a spreadsheet and save it"),
                };
                var place = new Place(table.Sheet.Source, line, table.Label(column));
                table.Fault(place, cause, "is read as empty or 0", WayOut.Mend(mend));
                return;
            }
        }
    }

    public static IEnumerable<int> StruckRows(Table table, IEnumerable<int> columns) => table.Sheet.Flaws is []
        ? []
        : Within(table, columns).Where(found => found.Flaw.Kind == FlawKind.Struck)
            .Select(found => table.RowAt(found.Flaw.Line)).OfType<int>().Distinct();

    private static IEnumerable<(Flaw Flaw, int Column)> Within(Table table, IEnumerable<int> columns)
    {
        int[] sorted = [.. columns.Order()];
        foreach (Flaw flaw in table.Sheet.Flaws)
        {
            int at = Array.BinarySearch(sorted, flaw.Column);
            at = at < 0 ? ~at : at;
            if (at < sorted.Length && sorted[at] <= flaw.LastColumn)
            {
                yield return (flaw, sorted[at]);
            }
        }
    }
}
