using System.Text.RegularExpressions;
using EfxPo.Tables.Layout;
using EfxPo.Tables.Numbers;
using EfxPo.Tables.Remarks;

namespace EfxPo.Tables.Cells;

/// <summary>Reads the columns that become whole numbers: counts, weights and caps.</summary>
internal sealed partial class WholeColumns(Table table, DecimalMark mark)
{
    [GeneratedRegex(@"^(|none|no (cap|limit)|unlimited|any|inf|infinity|∞)$", RegexOptions.IgnoreCase)]
    private static partial Regex NoCap { get; }

    public ulong[] Counts(int column)
    {
        var numbers = new NumberCells(table, mark);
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

    /// <summary>The rows whose weight is 0. Any other fault is left for <see cref="Weights"/> to find.</summary>
    public HashSet<int> Weightless(int column) =>
        [.. Enumerable.Range(0, table.Rows).Where(row => IsZero(row, column))];

    /// <summary>The weights in units of <c>10^exponent</c>, the largest unit up to 1 that makes all whole.</summary>
    public ulong[] Weights(int column, out int exponent)
    {
        var numbers = new NumberCells(table, mark);
        ExactNumber[] written = [.. Enumerable.Range(0, table.Rows).Select(row => table[row, column].IsEmpty
            ? throw table.Refusal(
                row, column, "the weight is empty", WayOut.Mend("write one, such as 1, or 0 to leave the row out"))
            : numbers.Value(row, column))];
        NoteMissingPercentSign(column, written);
        exponent = Math.Min(0, written.Min(weight => weight.Exponent));
        ulong[] weights = new ulong[table.Rows];
        for (int row = 0; row < weights.Length; row++)
        {
            if (!written[row].TryGetWhole(exponent, out weights[row]))
            {
                throw table.Refusal(
                    row,
                    column,
                    $"{UserText.Quote(table[row, column])} passes {ulong.MaxValue} once all weights are made whole",
                    WayOut.Mend("write the weights with fewer digits"));
            }
        }

        return weights;
    }

    /// <summary>The lower of each row's cap and everyone's, or null if there is neither.</summary>
    public ulong[]? Caps(int? column, ulong? everyones)
    {
        ulong most = everyones ?? TableSettings.NoCap;
        if (column is not int at)
        {
            return most == TableSettings.NoCap ? null : [.. Enumerable.Repeat(most, table.Rows)];
        }

        var numbers = new NumberCells(table, mark);
        return [.. Enumerable.Range(0, table.Rows).Select(row => NoCap.IsMatch(table[row, at]) ? most
            : Quantity.Of(table[row, at])?.Form == QuantityForm.Dash
                ? throw table.Refusal(
                    row, at, "a dash could be a cap of 0 or no cap", WayOut.Mend("write 0, or leave the cell empty"))
            : !Quantity.IsOne(table[row, at])
                ? throw table.Refusal(
                    row,
                    at,
                    $"{UserText.Quote(table[row, at])} is not a number",
                    WayOut.Mend("write a whole one, or leave the cell empty for no cap"))
            : Math.Min(most, numbers.Count(row, at)))];
    }

    // Beside 80%, a 1 is full time, but a 100 has more likely lost its sign.
    private void NoteMissingPercentSign(int column, ExactNumber[] weights)
    {
        const int LeastPercentage = 10;
        bool HasSign(int row) => table[row, column].EndsWith('%');
        IEnumerable<int> rows = table.Sample.Any(HasSign) ? Enumerable.Range(0, table.Rows) : [];
        foreach (int row in rows.Where(row => !HasSign(row) && weights[row].Roughly >= LeastPercentage).Take(1))
        {
            table.Note(
                row,
                column,
                $"{UserText.Quote(table[row, column])} stands among percentages, but is read as that many times 100%",
                WayOut.Mend("add a % if it is one"));
        }
    }

    private bool IsZero(int row, int column)
    {
        ReadOnlySpan<char> text = table[row, column];
        text = NumberText.IsNumber(text) ? text : Quantity.Of(text)?.Number;
        return NumberText.Read(text, mark.Sign, out ExactNumber number) == NumberFault.None && number.Digits == 0;
    }
}
