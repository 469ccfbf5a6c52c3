using System.Text.RegularExpressions;
using EfxPo.Tables.Layout;
using EfxPo.Tables.Numbers;
using EfxPo.Tables.Remarks;

namespace EfxPo.Tables.Cells;

/// <summary>Reads the columns that become whole numbers: counts, weights and bounds.</summary>
internal sealed partial class WholeColumns(Table table, DecimalMark mark)
{
    [GeneratedRegex(@"^(|none|no (cap|limit|minimum)|unlimited|any|inf|infinity|∞)$", RegexOptions.IgnoreCase)]
    private static partial Regex Unbounded { get; }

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
            : numbers.Value(table[row, column], row, column))];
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

    /// <summary>Each row's own bounds and everyone's, of which the tighter holds.</summary>
    /// <param name="rule">Caps or minimums.</param>
    /// <param name="columns">Where the rows' own are.</param>
    /// <param name="isZero">Tells the values that stand for a bound of 0, if there are any.</param>
    public Bound Bounds(Rule rule, ColumnRoles columns, Func<ReadOnlySpan<char>, bool>? isZero)
    {
        (_, Setting number, Setting numbers) = rule.Bound!.Value;
        ulong Everyones(string? text) => TableSettings.Whole(text ?? "") ?? rule.Absent;

        ulong[]? Read((int? Column, ulong Everyones)[] parts, Func<ReadOnlySpan<char>, bool>? isZero)
        {
            if (isZero is null && parts.All(part => part == (null, rule.Absent)))
            {
                return null;
            }

            var cells = new NumberCells(table, mark);
            ulong[] bounds = new ulong[table.Rows * parts.Length];
            for (int row = 0, cell = 0; row < table.Rows; row++)
            {
                table.Reading.Cancellation.ThrowIfCancellationRequested();
                for (int at = 0; at < parts.Length; at++)
                {
                    ulong own = parts[at].Column is int column ? BoundIn(row, column, rule, cells) : rule.Absent;
                    bounds[cell++] = isZero?.Invoke(table[row, columns.Kinds[at]]) == true
                        ? 0
                        : rule.Tighter(own, parts[at].Everyones);
                }
            }

            return bounds;
        }

        string[]? each = table.Settings.List(numbers);
        (int?, ulong) Part(int kind) => (columns.Of(rule, kind), Everyones(each?[each.Length == 1 ? 0 : kind]));
        return new Bound(
            Read([(columns.Of(rule), Everyones(table.Settings[number]))], null),
            Read([.. Enumerable.Range(0, columns.Kinds.Length).Select(Part)], isZero),
            columns.Kinds.Length,
            rule.Absent);
    }

    private ulong BoundIn(int row, int column, Rule rule, NumberCells cells)
    {
        ReadOnlySpan<char> text = table[row, column];
        if (NumberText.Read(text, mark.Sign, out _) == NumberFault.None)
        {
            return cells.Count(row, column);
        }

        if (Unbounded.IsMatch(text))
        {
            return rule.Absent;
        }

        string? problem = Quantity.Of(text)?.Form == QuantityForm.Dash
            ? rule.Absent == 0 ? null : $"could be a {rule.Noun} of 0 or no {rule.Noun}"
            : !Quantity.IsOne(text) ? "is not a number"
            : NumberText.Read(text, mark.Sign, out _) == NumberFault.Negative ? "is negative"
            : null;
        return problem is null ? cells.Count(row, column) : throw table.Refusal(
            row,
            column,
            $"{UserText.Quote(text)} {problem}",
            WayOut.Mend($"write a whole number from 0 on, or leave the cell empty for no {rule.Noun}"));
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
