using EfxPo.Tables.Layout;
using EfxPo.Tables.Numbers;
using EfxPo.Tables.Remarks;

namespace EfxPo.Tables.Cells;

/// <summary>
/// The table's values as the solver takes them, with none rounded: all integers or all doubles, each row in a unit of
/// its own.
/// </summary>
internal sealed class ExactColumns
{
    private readonly Values[] _values;

    /// <summary>Refuses values that can be carried in neither way.</summary>
    public ExactColumns(Table table, ColumnRoles columns, Values[] values)
    {
        _values = values;
        int wide = Array.FindIndex(values, row => !row.TryGetIntegers(out _, out _));
        AreIntegers = wide < 0;
        if (!AreIntegers && Array.FindIndex(values, row => !row.TryGetDoubles(out _, out _)) is >= 0 and int row)
        {
            throw CannotCarry(table, columns, row, wide);
        }
    }

    public bool AreIntegers { get; }

    /// <summary>A row's values, if they <see cref="AreIntegers"/>.</summary>
    public (ulong First, ulong Second) Integers(int row) => _values[row].TryGetIntegers(out ulong a, out ulong b)
        ? (a, b)
        : throw new InvalidOperationException("The values are doubles.");

    /// <summary>A row's values, unless they <see cref="AreIntegers"/>.</summary>
    public (double First, double Second) Doubles(int row) => _values[row].TryGetDoubles(out double a, out double b)
        ? (a, b)
        : throw new InvalidOperationException("The values are integers.");

    private TableException CannotCarry(Table table, ColumnRoles columns, int row, int wide)
    {
        Values values = _values[row];
        (int column, ExactNumber number) =
            values.First.TryGetDouble(out _) ? (columns.Second, values.Second) : (columns.First, values.First);
        number.TryGetDouble(out double nearest);
        (string problem, string mend) = double.IsNormal(nearest)
            ? ($"has more digits than a double can carry, and the values on line {table.LineOf(wide)} are too far "
                + "apart for 64-bit integers", "round it to 15 digits")
            : ("is out of range", "change the unit of the row");
        return table.Refusal(row, column, $"{UserText.Quote(table[row, column])} {problem}", WayOut.Mend(mend));
    }
}
