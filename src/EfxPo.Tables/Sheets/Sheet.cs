using System.Buffers;
using EfxPo.Tables.Numbers;
using EfxPo.Tables.Remarks;

namespace EfxPo.Tables.Sheets;

/// <summary>
/// The cells of a file, trimmed and without the blank rows. They share one buffer, so that a million rows are not
/// three million objects.
/// </summary>
/// <param name="source">What messages call the file.</param>
/// <param name="separator">What stood between the cells, or null for a workbook.</param>
/// <param name="expectedLength">About how many characters the cells have in all.</param>
internal sealed class Sheet(string source, char? separator, int expectedLength = 0)
{
    private readonly ArrayBufferWriter<char> _text = new(expectedLength + 1);
    private readonly List<int> _cellStarts = [0];
    private readonly List<bool> _storedAsNumber = [];
    private readonly List<int> _rowStarts = [0];
    private readonly List<int> _lines = [];

    public string Source => source;

    public char? Separator => separator;

    public int Rows => _lines.Count;

    /// <summary>A cell's text, which is empty past the end of its row.</summary>
    public ReadOnlySpan<char> this[int row, int column]
    {
        get
        {
            int cell = _rowStarts[row] + column;
            return column < CellsIn(row) ? _text.WrittenSpan[_cellStarts[cell].._cellStarts[cell + 1]] : [];
        }
    }

    /// <summary>Drops spaces of every kind from both ends, and the invisible marks that exports leave there.</summary>
    public static ReadOnlySpan<char> Trim(ReadOnlySpan<char> text)
    {
        for (int length = -1; length != text.Length;)
        {
            length = text.Length;
            text = text.Trim().Trim("\0\u200b\u200e\u200f\ufeff");
        }

        return text;
    }

    /// <summary>The line on which a row starts, from 1.</summary>
    public int LineOf(int row) => _lines[row];

    public int CellsIn(int row) => _rowStarts[row + 1] - _rowStarts[row];

    /// <summary>The cells of a row up to its last filled one.</summary>
    public int ExtentOf(int row)
    {
        int extent = CellsIn(row);
        while (this[row, extent - 1].IsEmpty)
        {
            extent--;
        }

        return extent;
    }

    /// <summary>Whether a row has two filled cells or more, which a title has not.</summary>
    public bool IsWide(int row) => Enumerable.Range(0, CellsIn(row)).Count(column => !this[row, column].IsEmpty) >= 2;

    /// <summary>
    /// Whether a workbook held the cell as a number, so that its text has a decimal point for certain.
    /// </summary>
    public bool IsStoredAsNumber(int row, int column) =>
        column < CellsIn(row) && _storedAsNumber[_rowStarts[row] + column];

    public int NumbersIn(int row) =>
        Enumerable.Range(0, CellsIn(row)).Count(column => NumberText.IsNumber(this[row, column]));

    public Place Place(int row) => new(source, LineOf(row));

    public void AddCell(ReadOnlySpan<char> text, bool storedAsNumber = false)
    {
        _text.Write(Trim(text));
        _cellStarts.Add(_text.WrittenCount);
        _storedAsNumber.Add(storedAsNumber);
    }

    public void EndRow(int line)
    {
        int start = _rowStarts[^1];
        int cells = _storedAsNumber.Count - start;
        if (_cellStarts[start] == _text.WrittenCount)
        {
            _cellStarts.RemoveRange(start + 1, cells);
            _storedAsNumber.RemoveRange(start, cells);
            return;
        }

        _rowStarts.Add(start + cells);
        _lines.Add(line);
    }
}
