using System.Runtime.CompilerServices;
using EfxPo.Tables.Layout;
using EfxPo.Tables.Numbers;
using EfxPo.Tables.Remarks;

namespace EfxPo.Tables.Cells;

/// <summary>Reads the columns of the kinds, whose cells are numbers, bans or blanks.</summary>
internal sealed class ValueCells(Table table, int[] columns, DecimalMark mark)
{
    private readonly string? _blanks = table.Settings.Choice(Setting.Blanks);
    private bool _hasNotedCross, _hasNotedDash;

    public bool HasBans { get; private set; }

    /// <summary>Refuses values that can be carried neither as integers nor as doubles.</summary>
    public static void CheckExact(Table table, int[] columns, ValueRows values)
    {
        double[] doubles = new double[values.Kinds];
        for (int row = 0; !values.AreIntegers && row < values.Rows; row++)
        {
            table.Reading.Cancellation.ThrowIfCancellationRequested();
            if (!values.TryCopyTo(row, doubles))
            {
                int kind = Enumerable.Range(0, values.Kinds).First(at => !values[row, at].TryGetDouble(out _));
                values[row, kind].TryGetDouble(out double nearest);
                (string problem, string mend) = double.IsNormal(nearest)
                    ? ($"has more digits than a double can carry, and the values on line "
                        + $"{table.LineOf(values.FirstWide)} are too far apart for 64-bit integers",
                        "round it to 15 digits")
                    : ("is out of range", "change the unit of the row");
                throw table.Refusal(
                    row, columns[kind], $"{UserText.Quote(table[row, columns[kind]])} {problem}", WayOut.Mend(mend));
            }
        }
    }

    public bool IsBan(ReadOnlySpan<char> cell) => cell.IsEmpty ? _blanks == "ban" : table.IsBan(cell);

    /// <summary>A ban is read as 0.</summary>
    [MethodImpl(PerRow.Optimised)]
    public ValueRows Read()
    {
        bool areRanks = table.Settings.Choice(Setting.Values) == "ranks";
        var numbers = new NumberCells(table, mark) { ComparesUnits = !areRanks };
        var cells = new ExactNumber[table.Rows * columns.Length];
        for (int row = 0, cell = 0; row < table.Rows; row++)
        {
            table.Reading.Cancellation.ThrowIfCancellationRequested();
            foreach (int column in columns)
            {
                ReadOnlySpan<char> text = table[row, column];
                cells[cell++] = (text is [>= '0' and <= '9', ..] || IsNumber(text, row, column))
                    ? numbers.Value(text, row, column)
                    : default;
            }
        }

        return new ValueRows(cells, columns.Length);
    }

    /// <summary>Settles a cell that starts with no digit, unless it should hold a number after all.</summary>
    private bool IsNumber(ReadOnlySpan<char> text, int row, int column)
    {
        bool areChores = table.Settings.Chores;
        if (text.IsEmpty && _blanks is null)
        {
            throw table.Refusal(
                row,
                column,
                "the cell is empty",
                WayOut.Mend("write a number"),
                new WayOut(Setting.Blanks, "zero", $"if a blank {(areChores ? "costs" : "is worth")} nothing"),
                new WayOut(Setting.Blanks, "ban", "if it means never"));
        }

        if (text.IsEmpty || IsBan(text))
        {
            HasBans |= IsBan(text);
            if (text is "x" or "X" && !_hasNotedCross)
            {
                _hasNotedCross = true;
                table.Note(row, column, "an x is read as a ban", WayOut.Mend("write a number if it is a tick"));
            }

            return false;
        }

        if (Quantity.IsBan(text))
        {
            throw table.Refusal(
                row,
                column,
                $"{UserText.Quote(text)} is not a number",
                WayOut.Mend("write one"),
                WayOut.Mend("use efxpo divide if it is a ban"));
        }

        if (areChores && !_hasNotedDash && Quantity.Of(text)?.Form == QuantityForm.Dash)
        {
            _hasNotedDash = true;
            table.Fault(
                table.Place(row, column),
                "a dash could be a chore that costs nothing, or one that cannot be done",
                "is read as 0",
                WayOut.Mend($"write 0, or \"no\" for a ban{(table.IsToDivide ? "" : ", which efxpo divide keeps")}"));
        }

        return true;
    }
}
