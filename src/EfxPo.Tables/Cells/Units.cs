using System.Runtime.CompilerServices;
using EfxPo.Tables.Layout;
using EfxPo.Tables.Numbers;
using EfxPo.Tables.Remarks;

namespace EfxPo.Tables.Cells;

/// <summary>
/// Holds numbers that will be compared to one unit, and notes the first cell of each form that is no bare number.
/// </summary>
internal sealed class Units(Table table)
{
    private readonly HashSet<QuantityForm> _noted = [];
    private (int Row, int Column, Quantity Quantity)? _firstWithUnit;
    private (int Row, int Column)? _firstWithout, _firstPercentage;

    // Zero is the same in every unit.
    [MethodImpl(PerRow.Optimised)]
    public void AdmitBare(int row, int column, ExactNumber number, bool isPercentage = false)
    {
        if (_firstPercentage is null && isPercentage && number.Digits != 0)
        {
            _firstPercentage = (row, column);
            RefuseBareBesideUnit(row, column);
        }

        if (_firstWithout is null && number.Digits != 0)
        {
            _firstWithout = (row, column);
            RefuseBareBesideUnit(row, column);
        }
    }

    public void Admit(int row, int column, Quantity quantity, ExactNumber number)
    {
        if (_noted.Add(quantity.Form))
        {
            table.Note(row, column, $"{UserText.Quote(table[row, column])} is read as {Meaning(quantity, number)}");
        }

        if (quantity.Unit.Length == 0 || number.Digits == 0)
        {
            AdmitBare(row, column, number);
            return;
        }

        (int firstRow, int firstColumn, Quantity first) = _firstWithUnit ??= (row, column, quantity);
        if (!quantity.SharesUnitWith(first))
        {
            throw Mixed(row, column, (firstRow, firstColumn));
        }

        RefuseBareBesideUnit(row, column);
    }

    // Accountants write the currency on the first row only. But beside 5k or 5 min, a bare 2 could be anything.
    private void RefuseBareBesideUnit(int row, int column)
    {
        if (_firstWithUnit is { } unit
            && (unit.Quantity.Form == QuantityForm.Money ? _firstPercentage : _firstWithout) is { } bare)
        {
            throw Mixed(row, column, bare == (row, column) ? (unit.Row, unit.Column) : bare);
        }
    }

    private static string Meaning(Quantity quantity, ExactNumber number)
    {
        var amount = new Amount(number.Digits, number.Exponent);
        return quantity.Form switch
        {
            QuantityForm.Dash => "0, and so is every dash",
            QuantityForm.FullWidth => $"{amount}",
            QuantityForm.Label => $"{amount}, and every label by the number that it starts with",
            QuantityForm.Duration => $"a duration of {amount} {(quantity.Unit == "h:mm" ? "minutes" : "seconds")}",
            QuantityForm.OutOf => $"{amount}, with every score {quantity.Unit}",
            _ => $"{amount}, with every number in the unit {UserText.Quote(quantity.Unit)}",
        };
    }

    private TableException Mixed(int row, int column, (int Row, int Column) other) => table.Refusal(
        row,
        column,
        $"{UserText.Quote(table[row, column])} is not in the same unit as "
            + $"{UserText.Quote(table[other.Row, other.Column])} on line {table.LineOf(other.Row)}",
        WayOut.Mend("write them all in one unit, or as bare numbers"));
}
