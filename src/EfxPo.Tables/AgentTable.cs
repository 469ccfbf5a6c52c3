using EfxPo.Tables.Cells;
using EfxPo.Tables.Layout;
using EfxPo.Tables.Numbers;
using EfxPo.Tables.Remarks;
using EfxPo.Tables.Sheets;

namespace EfxPo.Tables;

/// <summary>The user's table of agents: who they are, and what each good is worth to them.</summary>
internal sealed class AgentTable
{
    private AgentTable(Table table, ColumnRoles columns, NumberCells numbers)
    {
        (Cells, Columns) = (table, columns);
        Values = new Values[table.Rows];
        for (int row = 0; row < Values.Length; row++)
        {
            Values[row] = new Values(numbers.Value(row, columns.First), numbers.Value(row, columns.Second));
        }

        Counts = columns.Count is int column ? ReadCounts(table, column, numbers) : null;
        Names = new Roster(table, columns.Name);
    }

    public Table Cells { get; }

    public ColumnRoles Columns { get; }

    public Roster Names { get; }

    public Values[] Values { get; }

    /// <summary>How many agents each row stands for, or null if the table has no cohorts.</summary>
    public ulong[]? Counts { get; }

    public int Rows => Values.Length;

    public string Source => Cells.Sheet.Source;

    public string NameHeading => HeadingOr(Columns.Name, "name");

    public string FirstGood => HeadingOr(Columns.First, "first");

    public string SecondGood => HeadingOr(Columns.Second, "second");

    public string CountHeading => HeadingOr(Columns.Count, "count");

    public static AgentTable Read(Sheet sheet, TableSettings settings, Action<Remark> note)
    {
        Table table = HeaderSearch.Find(sheet, settings, note);
        table.CheckWidths();
        var columns = ColumnRoles.Choose(table, settings, note);
        table = TotalRow.Settle(table, columns.Name, settings.KeepTotalRow);

        var numbers = new NumberCells(table, columns.Numbers, settings.DecimalMark, note);
        var agents = new AgentTable(table, columns, numbers);
        if (settings.KeepTotalRow != true && TotalRow.EndsInSum(agents.Values))
        {
            note(new Remark(
                table.Place(table.Rows - 1, columns.First),
                "this row is the sum of those above it, but is read as an agent",
                WayOut.Mend("delete it if it is a total")));
        }

        return agents;
    }

    public ulong CountOf(int row) => Counts?[row] ?? 1;

    private static ulong[] ReadCounts(Table table, int column, NumberCells numbers)
    {
        ulong[] counts = new ulong[table.Rows];
        UInt128 total = 0;
        for (int row = 0; row < counts.Length; row++)
        {
            total += counts[row] = numbers.Count(row, column);
            if (total > long.MaxValue)
            {
                throw table.Refusal(
                    row, column, $"the counts pass their limit here; they may add up to {long.MaxValue}");
            }
        }

        return total > 0
            ? counts
            : throw table.Refusal(0, column, "every count is 0; there must be at least one agent");
    }

    private string HeadingOr(int? column, string fallback) =>
        column is int at && Cells.Heading(at) is { Length: > 0 } heading ? heading : fallback;
}
