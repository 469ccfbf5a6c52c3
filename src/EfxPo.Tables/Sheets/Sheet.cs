using System.Runtime.CompilerServices;
using EfxPo.Tables.Numbers;
using EfxPo.Tables.Remarks;

namespace EfxPo.Tables.Sheets;

/// <summary>
/// The cells of a file, trimmed and without the blank rows. They share their memory, so that a million rows are not
/// three million objects.
/// </summary>
internal sealed class Sheet
{
    private const string Split = "keep only the rows and columns that are needed";

    // A cell's end is marked if it was stored as a number, and a row's line if a blank row came before it.
    private const int Mark = int.MinValue;

    private readonly Blocks<char> _text = new();
    private readonly Blocks<int> _cellEnds = new();
    private readonly Blocks<int> _rowEnds = new();
    private readonly Blocks<int> _lines = new();
    private readonly TableLimits _limits;
    private int _rowStart, _rowText, _characters;
    private bool _isAfterBlank;

    /// <param name="reading">Whose file it is.</param>
    /// <param name="separator">What stood between the cells, or null for a workbook.</param>
    public Sheet(Reading reading, char? separator)
    {
        (Reading, Separator, _limits) = (reading, separator, reading.Limits);
        _cellEnds.Add(0);
        _rowEnds.Add(0);
    }

    public Reading Reading { get; set; }

    /// <summary>Whether it will be read again, so that its memory cannot be recycled.</summary>
    public bool IsKept { get; set; }

    public List<Flaw> Flaws { get; } = [];

    public string Source => Reading.Source;

    public char? Separator { get; }

    public int Rows => _lines.Count;

    public int Cells => _cellEnds.Count - 1;

    /// <summary>The cells of the longest row.</summary>
    public int Width { get; private set; }

    /// <summary>A cell's text, which is empty past the end of its row.</summary>
    public ReadOnlySpan<char> this[int row, int column]
    {
        [MethodImpl(PerRow.Optimised)]
        get
        {
            int cell = _rowEnds[row] + column;
            return cell < _rowEnds[row + 1] ? _text.Run(_cellEnds[cell] & ~Mark, _cellEnds[cell + 1] & ~Mark) : [];
        }
    }

    /// <summary>Drops spaces of every kind from both ends, and the invisible marks that exports leave there.</summary>
    public static ReadOnlySpan<char> Trim(ReadOnlySpan<char> text)
    {
        while (!text.IsEmpty && IsInvisible(text[0]))
        {
            text = text[1..];
        }

        while (!text.IsEmpty && IsInvisible(text[^1]))
        {
            text = text[..^1];
        }

        return text;
    }

    public static bool IsInvisible(char c) =>
        c is <= ' ' or > '~' && (char.IsWhiteSpace(c) || c is '\0' or '\u200b' or '\u200e' or '\u200f' or '\ufeff');

    /// <summary>The line on which a row starts, from 1.</summary>
    public int LineOf(int row) => _lines[row] & ~Mark;

    public bool IsAfterBlank(int row) => _lines[row] < 0;

    public int CellsIn(int row) => _rowEnds[row + 1] - _rowEnds[row];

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

    /// <summary>A row's first filled cell.</summary>
    public ReadOnlySpan<char> LeadOf(int row)
    {
        int column = 0;
        while (this[row, column].IsEmpty)
        {
            column++;
        }

        return this[row, column];
    }

    /// <summary>Whether a row has two filled cells or more, which a title has not.</summary>
    public bool IsWide(int row) => CountIn(row, cell => !cell.IsEmpty) >= 2;

    /// <summary>The cells of a row that hold a number, be it bare or with a unit.</summary>
    public int QuantitiesIn(int row) => CountIn(row, Quantity.IsOne);

    public int CountIn(int row, Func<ReadOnlySpan<char>, bool> test)
    {
        int count = 0;
        for (int column = 0; column < CellsIn(row); column++)
        {
            count += test(this[row, column]) ? 1 : 0;
        }

        return count;
    }

    /// <summary>
    /// Whether a workbook held the cell as a number, so that its text has a decimal point for certain.
    /// </summary>
    public bool IsStoredAsNumber(int row, int column) =>
        Separator is null && column < CellsIn(row) && _cellEnds[_rowEnds[row] + column + 1] < 0;

    /// <summary>False only if no cell has any of these characters.</summary>
    public bool MayHave(string characters) => _text.MayHave(characters);

    public Place Place(int row) => new(Source, LineOf(row));

    /// <summary>Adds a cell to the row that starts on a line.</summary>
    [MethodImpl(PerRow.Optimised)]
    public void AddCell(int line, ReadOnlySpan<char> text, bool storedAsNumber = false)
    {
        text = Trim(text);
        if (_cellEnds.Count - _rowStart > TableLimits.Columns || _cellEnds.Count > _limits.Cells
            || text.Length > TableLimits.LineLength || (_characters += text.Length) > _limits.Characters)
        {
            throw PastLimit(line, text.Length);
        }

        _text.AddRun(text);
        _cellEnds.Add(_text.Count | (storedAsNumber ? Mark : 0));
    }

    [MethodImpl(PerRow.Optimised)]
    public void EndRow(int line)
    {
        Reading.Pulse(line, Rows);
        if (_text.Count == _rowText)
        {
            _cellEnds.Truncate(_rowStart + 1);
            _isAfterBlank = true;
            return;
        }

        if (Rows == _limits.Rows)
        {
            throw Reading.PastLimit(
                line, "the table", Rows, "rows", "give agents with the same values one row, and a column of counts");
        }

        Width = Math.Max(Width, _cellEnds.Count - 1 - _rowStart);
        _rowEnds.Add(_cellEnds.Count - 1);
        _lines.Add(line | (_isAfterBlank ? Mark : 0));
        (_rowStart, _rowText, _isAfterBlank) = (_cellEnds.Count - 1, _text.Count, false);
    }

    /// <summary>Gives up the cells' memory, for one column to be copied into from the top down.</summary>
    public Blocks<char> Recycle() => IsKept ? new() : _text.Recycled();

    /// <summary>The sheet itself, unless it has no cell.</summary>
    public Sheet Filled() =>
        Rows > 0 ? this : throw TableException.Of(Source, "is empty: it needs a row for each agent");

    private TableException PastLimit(int line, int length) =>
        length > TableLimits.LineLength
            ? Reading.PastLimit(line, "a cell", TableLimits.LineLength, "characters", "shorten it")
        : _characters > _limits.Characters
            ? Reading.PastLimit(line, "the table", _limits.Characters, "characters", Split)
        : _cellEnds.Count > _limits.Cells
            ? Reading.PastLimit(line, "the table", _limits.Cells, "cells", Split)
        : Reading.PastLimit(line, "the row", TableLimits.Columns, "columns", "give each agent a line");
}
