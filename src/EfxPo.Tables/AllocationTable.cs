using EfxPo.Tables.Cells;
using EfxPo.Tables.Layout;
using EfxPo.Tables.Numbers;
using EfxPo.Tables.Remarks;
using EfxPo.Tables.Sheets;

namespace EfxPo.Tables;

/// <summary>Reads a table of who gets what, whoever wrote it, and matches its rows to the agents by name.</summary>
internal static class AllocationTable
{
    public static Share[] Read(Sheet sheet, AgentTable agents, TableSettings settings)
    {
        Table table = Margins.WithoutFootnotes(Locate(sheet, agents, settings.Columns));
        table.CheckWidths();
        table = Margins.WithoutSubheadings(table);
        ColumnRoles columns = Choose(table, agents, settings.Columns);
        if (columns.Name is int name && Find(agents, table[table.Rows - 1, name]) is null)
        {
            table = TotalRows.SettleFoot(table, name, settings.KeepTotalRow);
        }

        var mark = DecimalMark.Of(table, columns.Numbers, settings.DecimalMark);
        table = WithoutThoseLeftOut(table, columns, agents);
        var numbers = new NumberCells(table, mark);
        var shares = new Share[table.Rows];
        ulong[] placed = new ulong[agents.Rows];
        for (int line = 0; line < shares.Length; line++)
        {
            int row = columns.Name is int column ? RowOf(table, line, column, agents) : line;
            ulong count = columns.Count is int counts ? numbers.Count(line, counts) : agents.CountOf(row);
            if (count > agents.CountOf(row) - placed[row])
            {
                throw table.Refusal(line, columns.Count ?? columns.Name!.Value, columns.Count is null
                    ? $"{UserText.Quote(agents.Names[row])} is also on line "
                        + $"{table.LineOf(Array.FindIndex(shares, share => share.Row == row))}; keep one of the two"
                    : WrongCount(agents, row, (UInt128)placed[row] + count));
            }

            placed[row] += count;
            var bundle = new Bundle(numbers.Count(line, columns.First), numbers.Count(line, columns.Second));
            shares[line] = new Share(row, bundle, count);
        }

        CheckNobodyIsLeftOut(sheet, agents, placed);
        return shares;
    }

    // A row that is wrongly taken for a header cannot go unnoticed here, because its agent would be missing.
    private static Table Locate(Sheet sheet, AgentTable agents, string[]? given)
    {
        string[][] wanted = given is null ? [[agents.FirstGood, agents.SecondGood], agents.GoodHeadings] : [given];
        for (int row = 0; row < Math.Min(sheet.Rows, Table.SampleRows); row++)
        {
            var headed = new Table(sheet, row + 1, HasHeader: true);
            bool isAgent = Find(agents, sheet[row, headed.Columns.First()]) is not null;
            if (!isAgent && headed.Rows > 0
                && wanted.Any(goods => goods.All(good => headed.ColumnsHeaded(good).Length > 0)))
            {
                return headed;
            }

            if (sheet.IsWide(row) && (isAgent || sheet.CountIn(row, NumberText.IsNumber) >= 2))
            {
                return new Table(sheet, row, HasHeader: row > 0 && sheet.IsWide(row - 1));
            }
        }

        throw TableException.Of(sheet.Source, "is no allocation: each row needs a name and a count of each good");
    }

    private static ColumnRoles Choose(Table table, AgentTable agents, string[]? given)
    {
        List<int> free = [.. table.Columns];
        int? Take(IEnumerable<int> columns)
        {
            int? column = columns.Where(free.Contains).Cast<int?>().FirstOrDefault();
            free.RemoveAll(other => other == column);
            return column;
        }

        int? Good(int good, string heading) => Take(given is null
            ? [.. table.ColumnsHeaded(heading), .. table.ColumnsHeaded(agents.GoodHeadings[good])]
            : [table.Find(given[good], Setting.AllocationColumns)]);

        int? name = Take(table.ColumnsHeaded(agents.NameHeading));
        (int? first, int? second) = (Good(0, agents.FirstGood), Good(1, agents.SecondGood));
        int? count = agents.Counts is null ? null : Take(table.ColumnsHeaded(agents.CountHeading));
        int unnamed = (first is null ? 1 : 0) + (second is null ? 1 : 0);
        name ??= free.Count > unnamed ? Take(free) : null;
        count ??= agents.Counts is not null && unnamed > 0 && free.Count == unnamed + 1 ? Take([free[^1]]) : null;
        if (unnamed > 0 && free.Count != unnamed)
        {
            throw table.Refusal(
                $"it needs columns {UserText.Quote(agents.FirstGood)} and {UserText.Quote(agents.SecondGood)}",
                new WayOut(Setting.AllocationColumns, null, $"with two of {table.Labels([.. table.Columns])}"));
        }

        var columns = new ColumnRoles(name, first ?? Take(free)!.Value, second ?? Take(free)!.Value, count);
        if (unnamed > 0)
        {
            table.Note(
                $"columns {table.Labels([columns.First, columns.Second])} are read as the counts of "
                    + $"{UserText.Quote(agents.FirstGood)}, {UserText.Quote(agents.SecondGood)}");
        }

        if (name is null)
        {
            table.Note(table.Rows == agents.Rows
                ? "there are no names, so rows are matched to the agents in order"
                : throw table.Refusal($"there are {table.Rows} rows for {agents.Rows} agents; add a column of names"));
        }

        return columns;
    }

    /// <summary>Someone with a weight of 0 may be listed, as long as they get nothing.</summary>
    private static Table WithoutThoseLeftOut(Table table, ColumnRoles columns, AgentTable agents)
    {
        if (agents.LeftOut.Count == 0 || columns.Name is not int name)
        {
            return table;
        }

        HashSet<int> rows = [.. Enumerable.Range(0, table.Rows).Where(row =>
            agents.LeftOut.Contains(FormulaGuard.Remove(table[row, name].ToString()))
            && Find(agents, table[row, name]) is null)];
        bool HasAny(int row, int column) => table[row, column].ContainsAnyInRange('1', '9');
        foreach (int row in rows.Where(row => HasAny(row, columns.First) || HasAny(row, columns.Second)))
        {
            throw table.Refusal(
                row, name, $"{UserText.Quote(table[row, name])} has a weight of 0, so can get nothing");
        }

        return table.Without(rows);
    }

    private static int? Find(AgentTable agents, ReadOnlySpan<char> cell)
    {
        string name = cell.ToString();
        return agents.Names.Find(FormulaGuard.Remove(name)) ?? agents.Names.Find(name);
    }

    private static int RowOf(Table table, int line, int column, AgentTable agents) =>
        Find(agents, table[line, column]) ?? throw table.Refusal(
            line,
            column,
            table[line, column].IsEmpty
                ? "the name is empty; give the row one"
                : $"{UserText.Quote(table[line, column])} is not in {agents.Source}; spell the name as it is there");

    private static void CheckNobodyIsLeftOut(Sheet sheet, AgentTable agents, ulong[] placed)
    {
        for (int row = 0; row < placed.Length; row++)
        {
            if (placed[row] != agents.CountOf(row))
            {
                throw new TableException(new Place(sheet.Source), placed[row] > 0
                    ? WrongCount(agents, row, placed[row])
                    : $"{UserText.Quote(agents.Names[row])} (line {agents.LineOf(row)} of "
                        + $"{agents.Source}) is missing; an agent who gets nothing needs a row of zeros");
            }
        }
    }

    private static string WrongCount(AgentTable agents, int row, UInt128 placed) =>
        $"the counts of {UserText.Quote(agents.Names[row])} add up to {placed}, "
        + $"but must add up to {agents.CountOf(row)}";
}
