using EfxPo.Tables.Layout;
using EfxPo.Tables.Numbers;
using EfxPo.Tables.Remarks;

namespace EfxPo.Tables.Cells;

/// <summary>Reads a table's numbers, all under one decimal mark.</summary>
internal sealed class NumberCells
{
    private readonly Table _table;
    private readonly char _mark;
    private readonly string _whyThisMark;

    /// <summary>
    /// Takes the mark that was given, or else that of the first cell that can be read in only one way.
    /// </summary>
    public NumberCells(Table table, int[] columns, char? givenMark, Action<Remark> note)
    {
        _table = table;
        (_mark, _whyThisMark) = givenMark is char mark ? (mark, "was asked for") : InferMark(columns, note);
    }

    public ExactNumber Value(int row, int column)
    {
        ReadOnlySpan<char> text = _table[row, column];
        NumberFault fault = NumberText.Read(text, IsStored(row, column) ? '.' : _mark, out ExactNumber number);
        if (fault == NumberFault.None)
        {
            return number;
        }

        string cell = UserText.Quote(text);
        TableException Refusal(string cause, string mend, params WayOut[] others) =>
            _table.Refusal(row, column, cause, [WayOut.Mend(mend), .. others]);

        throw fault switch
        {
            NumberFault.Negative => Refusal($"{cell} is negative", "numbers must be zero or more"),
            NumberFault.OutOfRange => Refusal($"{cell} is out of range", "change the unit of the row"),
            NumberFault.TooManyDigits =>
                Refusal($"{cell} has more digits than can be carried exactly", "round it to 15 digits"),
            _ when text.IsEmpty => Refusal(
                _table.Sheet.Separator is null ? "the cell is empty, or its formula has no value" : "the cell is empty",
                "write a number, which may be 0, or delete the row"),
            _ when NumberText.IsNumber(text) => Refusal(
                $"{cell} is not a number with a decimal {Word(_mark)}, which {_whyThisMark}",
                "write all numbers one way"),
            _ when row == 0 && _table.Sheet.NumbersIn(_table.Start) == 0 => Refusal(
                $"{cell} is not a number",
                "write one",
                new WayOut(Setting.Header, $"{_table.LineOf(row)}", "if this line is the header")),
            _ => Refusal($"{cell} is not a number", "write one such as 12, 0.5 or 40%, with no unit"),
        };
    }

    /// <summary>A number of goods or of agents.</summary>
    public ulong Count(int row, int column) => Value(row, column).TryGetWhole(0, out ulong count)
        ? count
        : throw _table.Refusal(
            row, column, $"{UserText.Quote(_table[row, column])} must be a whole number, at most {ulong.MaxValue}");

    private static string Word(char mark) => mark == '.' ? "point" : "comma";

    private bool IsStored(int row, int column) => _table.Sheet.IsStoredAsNumber(_table.Start + row, column);

    private IEnumerable<(int Row, int Column)> CellsWith(string marks, int[] columns)
    {
        for (int row = 0; row < _table.Rows; row++)
        {
            foreach (int column in columns)
            {
                if (_table[row, column].ContainsAny(marks) && !IsStored(row, column))
                {
                    yield return (row, column);
                }
            }
        }
    }

    private bool ReadsWith(char mark, (int Row, int Column) cell) =>
        NumberText.Read(_table[cell.Row, cell.Column], mark, out _) != NumberFault.NotANumber;

    private (char Mark, string Why) InferMark(int[] columns, Action<Remark> note)
    {
        IEnumerable<(int Row, int Column)> Doubtful(string marks) =>
            CellsWith(marks, columns).Where(cell => ReadsWith('.', cell) && ReadsWith(',', cell)).Take(1);

        foreach ((int Row, int Column) clear in CellsWith(".,", columns))
        {
            if (ReadsWith('.', clear) != ReadsWith(',', clear))
            {
                char mark = ReadsWith('.', clear) ? '.' : ',';
                string cell = UserText.Quote(_table[clear.Row, clear.Column]);
                string why = $"{cell} on line {_table.LineOf(clear.Row)} implies";
                foreach ((int row, int column) in Doubtful(mark == '.' ? "," : "."))
                {
                    note(new Remark(
                        _table.Place(row, column),
                        $"{UserText.Quote(_table[row, column])} is read as {Reading(row, column, mark)}, "
                            + $"since {why} a decimal {Word(mark)}"));
                }

                return (mark, why);
            }
        }

        // Programs that separate cells with commas write a decimal point, so there 1.234 is in no doubt.
        foreach ((int row, int column) in Doubtful(_table.Sheet.Separator == ',' ? "," : ".,"))
        {
            string cell = _table[row, column].ToString();
            (char grouped, char fractional) = cell.Contains(',', StringComparison.Ordinal) ? ('.', ',') : (',', '.');
            throw _table.Refusal(
                row,
                column,
                $"{UserText.Quote(cell)} could be {Reading(row, column, grouped)} "
                    + $"or {Reading(row, column, fractional)}",
                new WayOut(Setting.DecimalMark, Word(grouped)),
                new WayOut(Setting.DecimalMark, Word(fractional), "to say which"));
        }

        return ('.', "is the default");
    }

    private string Reading(int row, int column, char mark) =>
        _table[row, column].ToString().Replace(mark == '.' ? "," : ".", "", StringComparison.Ordinal).Replace(',', '.');
}
