using EfxPo.Tables.Remarks;
using EfxPo.Tables.Sheets;

namespace EfxPo.Tables.Layout;

/// <summary>Turns a table that has a row for each kind and a column for each agent, as an estate's often has.</summary>
internal static class Transposing
{
    public static WayOut Way { get; } = new(Setting.KindsIn, "rows", "to transpose the table");

    /// <summary>The table with a row for each agent.</summary>
    public static Table Settle(Table table) => table.Settings.Choice(Setting.KindsIn) switch
    {
        "rows" => Turned(table),
        null when table.HasHeader => Guess(table),
        _ => table,
    };

    private static Table Guess(Table table)
    {
        int first = table.Columns[0];
        HashSet<string> rows = new(
            table.Sample.Select(row => Headings.Plain(table[row, first].ToString())), StringComparer.OrdinalIgnoreCase);
        if (table.Settings.Supply?.Names is { } names && table.Settings[Setting.Goods] is null
            && names.All(name => table.ColumnsHeaded(name) is [] && rows.Contains(Headings.Plain(name))))
        {
            table.Note("the supply names rows, so the table is transposed");
            return Turned(table);
        }

        bool areKindsKnown = table.Settings[Setting.Columns] is not null || table.Settings.Supply?.Names is not null;
        bool Tells(int column) => column == first
            ? Headings.OfGoods.IsMatch(table.Heading(column)) && !table.HoldsQuantities(column)
            : Headings.OfSupplies.IsMatch(table.Heading(column)) && !Headings.OfNames.IsMatch(table.Heading(first))
                && !table.ColumnsHeaded(table.Settings[Setting.WeightColumn] ?? "").Contains(column);
        foreach (int column in table.Columns.Where(column => table.IsToDivide && !areKindsKnown && Tells(column)))
        {
            throw table.Refusal(
                $"column {table.Label(column)} suggests that each row is a kind, and each other column an agent",
                Way,
                new WayOut(Setting.KindsIn, "columns", "if the rows are the agents"));
        }

        return table;
    }

    // Its lines are the columns of the file.
    private static Table Turned(Table table)
    {
        table.CheckWidths();
        table.CheckArea(table.Columns.Length);
        Flaws.Refuse(table, table.Columns);
        int[] rows = [.. Enumerable.Range(0, table.Rows).Select(table.SheetRow)];
        rows = table.HasHeader ? [table.Start - 1, .. rows] : rows;
        Sheet from = table.Sheet;
        var sheet = new Sheet(from.Reading with { Source = $"{from.Source}, transposed" }, from.Separator)
        {
            IsKept = from.IsKept,
        };
        foreach (int column in table.Columns)
        {
            table.Reading.Cancellation.ThrowIfCancellationRequested();
            foreach (int row in rows)
            {
                sheet.AddCell(column + 1, from[row, column], from.IsStoredAsNumber(row, column));
            }

            sheet.EndRow(column + 1);
        }

        // A line through a kind's name leaves out no agent, but must not pass in silence.
        foreach (int row in Flaws.StruckRows(table, table.Columns).Take(1))
        {
            table.Note(row, table.Columns[0], "this row has struck-out cells, but is read");
        }

        int start = table.HoldsQuantities(table.Columns[0]) ? 0 : 1;
        return sheet.Rows > start
            ? new Table(sheet, start, hasHeader: start > 0, table.Settings)
            : throw table.Refusal("there is no column for any agent");
    }
}
