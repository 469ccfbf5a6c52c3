using System.Runtime.CompilerServices;
using EfxPo.Tables.Layout;
using EfxPo.Tables.Numbers;
using EfxPo.Tables.Remarks;

namespace EfxPo.Tables.Cells;

/// <summary>Reads a table's numbers, all under one decimal mark.</summary>
internal sealed class NumberCells(Table table, DecimalMark mark)
{
    private readonly Units _units = new(table);

    /// <summary>Ranks such as 1st and 2nd have no units, whatever they look like.</summary>
    public bool ComparesUnits { get; init; } = true;

    /// <summary>A number that may come with a label, or with a unit that all those read here share.</summary>
    [MethodImpl(PerRow.Optimised)]
    public ExactNumber Value(ReadOnlySpan<char> text, int row, int column)
    {
        char sign = table.Sheet.IsStoredAsNumber(table.SheetRow(row), column) ? '.' : mark.Sign;
        NumberFault fault = NumberText.Read(text, sign, out ExactNumber number);
        if (fault == NumberFault.None)
        {
            _units.AdmitBare(row, column, number, isPercentage: text[^1] == '%');
            return number;
        }

        if (fault != NumberFault.NotANumber || NumberText.IsNumber(text) || Quantity.Of(text) is not { } quantity
            || (fault = NumberText.Read(quantity.Number, sign, out number)) != NumberFault.None)
        {
            throw Refusal(row, column, fault);
        }

        if (ComparesUnits)
        {
            _units.Admit(row, column, quantity, number);
        }

        return number;
    }

    /// <summary>A number of goods or of agents. Here a unit would not cancel out, so 2k is not 2.</summary>
    public ulong Count(int row, int column)
    {
        ReadOnlySpan<char> text = table[row, column];
        if (!NumberText.IsNumber(text)
            && Quantity.Of(text) is { Form: not (QuantityForm.Dash or QuantityForm.FullWidth) })
        {
            throw table.Refusal(row, column, $"{UserText.Quote(text)} must be a bare whole number");
        }

        return Value(text, row, column).TryGetWhole(0, out ulong count) ? count : throw table.Refusal(
            row, column, $"{UserText.Quote(text)} must be a whole number, at most {ulong.MaxValue}");
    }

    private TableException Refusal(int row, int column, NumberFault fault)
    {
        ReadOnlySpan<char> text = table[row, column];
        string cell = UserText.Quote(text);
        TableException Because(string cause, string mend, params WayOut[] others) =>
            table.Refusal(row, column, cause, [WayOut.Mend(mend), .. others]);

        return fault switch
        {
            NumberFault.Negative => Because($"{cell} is negative", "numbers must be zero or more"),
            NumberFault.OutOfRange => Because($"{cell} is out of range", "change the unit of the row"),
            NumberFault.TooManyDigits =>
                Because($"{cell} has more digits than can be carried exactly", "round it to 15 digits"),
            _ when text.IsEmpty => Because("the cell is empty", "write a number, which may be 0, or delete the row"),
            _ when Quantity.IsOne(text) => Because(
                $"{cell} is not a number with a decimal {mark.Word}, which {mark.Why}", "write all numbers one way"),
            _ when row == 0 && CouldBeHeader() => Because(
                $"{cell} is not a number",
                "write one",
                new WayOut(Setting.Header, $"{table.LineOf(row)}", "if this line is the header")),
            _ => Because($"{cell} is not a number", "write one such as 12, 0.5 or 40%"),
        };
    }

    // Taking an agent's line for the header would lose the agent. So it must hold no number,
    // differ from cell to cell as headings do, and either stand under no column of names or head one itself.
    private bool CouldBeHeader()
    {
        int[] columns = table.Columns;
        string[] cells = [.. columns.Select(column => table[0, column].ToString())];
        bool HeadsNames(string heading) => Headings.OfNames.IsMatch(heading);
        return table.Sheet.QuantitiesIn(table.SheetRow(0)) == 0 && cells.Distinct().Count() == cells.Length
            && (cells.Any(HeadsNames) || !columns.Select(table.Heading).Any(HeadsNames));
    }
}
