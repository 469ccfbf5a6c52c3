using EfxPo.Cli.Numbers;
using EfxPo.Cli.Terminals;

namespace EfxPo.Cli.Tables;

/// <summary>Reads a table's numbers, all under one decimal mark.</summary>
internal sealed class NumberCells
{
    private readonly Table _table;
    private readonly char _mark;
    private readonly string _whyThisMark;

    /// <summary>
    /// Takes the mark that was given, or else that of the first cell that can be read in only one way.
    /// </summary>
    public NumberCells(Table table, int[] columns, char? givenMark, Action<string> note)
    {
        _table = table;
        (_mark, _whyThisMark) = givenMark is char mark ? (mark, "--decimal-mark says") : InferMark(columns, note);
    }

    public ExactNumber Value(int row, int column)
    {
        ReadOnlySpan<char> text = _table[row, column];
        NumberFault fault = NumberText.Read(text, IsStored(row, column) ? '.' : _mark, out ExactNumber number);
        if (fault == NumberFault.None)
        {
            return number;
        }

        string cell = ScreenText.Quote(text);
        throw _table.Refusal(row, column, fault switch
        {
            NumberFault.Negative => $"{cell} is negative; numbers must be zero or more",
            NumberFault.OutOfRange => $"{cell} is out of range; change the unit of the row",
            NumberFault.TooManyDigits => $"{cell} has more digits than can be carried exactly; round it to 15 digits",
            _ when text.IsEmpty && _table.Sheet.Separator is null =>
                "the cell is empty, or its formula has no value; write a number, which may be 0, or delete the row",
            _ when text.IsEmpty => "the cell is empty; write a number, which may be 0, or delete the row",
            _ when NumberText.IsNumber(text) =>
                $"{cell} is not a number with a decimal {Word(_mark)}, which {_whyThisMark}; write all numbers one way",
            _ when row == 0 && NumberText.CountIn(_table.Sheet, _table.Start) == 0 =>
                $"{cell} is not a number; write one, or pass --header {_table.LineOf(row)} if this line is the header",
            _ => $"{cell} is not a number; write one such as 12, 0.5 or 40%, with no unit",
        });
    }

    /// <summary>A number of goods or of agents.</summary>
    public ulong Count(int row, int column) => Value(row, column).TryGetWhole(0, out ulong count)
        ? count
        : throw _table.Refusal(
            row, column, $"{ScreenText.Quote(_table[row, column])} must be a whole number, at most {ulong.MaxValue}");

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

    private (char Mark, string Why) InferMark(int[] columns, Action<string> note)
    {
        IEnumerable<(int Row, int Column)> Doubtful(string marks) =>
            CellsWith(marks, columns).Where(cell => ReadsWith('.', cell) && ReadsWith(',', cell)).Take(1);

        foreach ((int Row, int Column) clear in CellsWith(".,", columns))
        {
            if (ReadsWith('.', clear) != ReadsWith(',', clear))
            {
                char mark = ReadsWith('.', clear) ? '.' : ',';
                string cell = ScreenText.Quote(_table[clear.Row, clear.Column]);
                string why = $"{cell} on line {_table.LineOf(clear.Row)} implies";
                foreach ((int row, int column) in Doubtful(mark == '.' ? "," : "."))
                {
                    note($"{_table.Place(row, column)}: {ScreenText.Quote(_table[row, column])} is read as "
                        + $"{Reading(row, column, mark)}, since {why} a decimal {Word(mark)}");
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
                $"{ScreenText.Quote(cell)} could be {Reading(row, column, grouped)} "
                + $"or {Reading(row, column, fractional)}; "
                + $"pass --decimal-mark {Word(grouped)} or --decimal-mark {Word(fractional)} to say which");
        }

        return ('.', "is the default");
    }

    private string Reading(int row, int column, char mark) =>
        _table[row, column].ToString().Replace(mark == '.' ? "," : ".", "", StringComparison.Ordinal).Replace(',', '.');
}
