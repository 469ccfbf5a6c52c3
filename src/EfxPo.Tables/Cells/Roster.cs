using System.Numerics;
using System.Runtime.CompilerServices;
using EfxPo.Tables.Layout;
using EfxPo.Tables.Numbers;
using EfxPo.Tables.Remarks;
using EfxPo.Tables.Sheets;

namespace EfxPo.Tables.Cells;

/// <summary>
/// The agents' names as written, each once. Rows without a column of names are called 1, 2, 3 and so on.
/// Not thread-safe.
/// </summary>
internal sealed class Roster
{
    private const int Ambiguous = -1;
    private const int MostNotes = 5;

    private readonly Blocks<char> _text;
    private readonly int[] _ends;

    // Open addressing by the hash of a name's likeness. A slot's low bits are one more than the first row that has
    // it, or 0 if it is free. Its high bits are the hash's, which spares nearly all comparisons.
    private int[]? _slots;

    // The few names that are like another, by their canonical spelling.
    private readonly Dictionary<string, int> _alike = [];
    private Dictionary<string, int>? _numberedRows;

    // What else an answer may call a row.
    private readonly Dictionary<string, int> _others = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>The names take over the sheet's memory, so the table's cells cannot be read afterwards.</summary>
    [MethodImpl(PerRow.Optimised)]
    public Roster(Table table, int[] columns, int[] otherColumns)
    {
        for (int row = 0; otherColumns is not [] && row < table.Rows; row++)
        {
            string other = table.Joined(row, otherColumns);
            _others[other] = _others.ContainsKey(other) ? Ambiguous : row;
        }

        Place place = table.Place(0, columns.FirstOrDefault());
        _text = columns is [_] ? table.Sheet.Recycle() : new Blocks<char>();
        _ends = new int[table.Rows + 1];
        for (int row = 0; row < table.Rows; row++)
        {
            table.Reading.Cancellation.ThrowIfCancellationRequested();
            ReadOnlySpan<char> name = columns is [int only] ? table[row, only]
                : columns is [] ? $"{table.SheetRow(row) - table.Start + 1}"
                : table.Joined(row, columns);
            _text.AddRun(name[..Math.Min(name.Length, TableLimits.LineLength)]);
            _ends[row + 1] = _text.Count;
            if (Span(row).IsEmpty)
            {
                throw Refusal(place with { Line = table.LineOf(row) }, "the name is empty", "give the row one");
            }

            if (FirstLike(Span(row), orAdd: row) is int like)
            {
                AdmitAlike(table, place with { Line = table.LineOf(row) }, row, like);
            }
        }

        _text.DropSpareBlocks();
        _slots = null; // Most runs look nobody up.
    }

    public int Count => _ends.Length - 1;

    public string this[int row] => Span(row).ToString();

    public ReadOnlySpan<char> Span(int row) => _text.Run(_ends[row], _ends[row + 1]);

    /// <summary>
    /// The row with that name. Failing that, the only one that differs by letter case or spaces, or as 7 does from 7.0
    /// and 007, which is what typing or a trip through a spreadsheet does to a name.
    /// </summary>
    public int? Find(string name)
    {
        for (int added = _slots is null ? 0 : Count; added < Count; added++)
        {
            FirstLike(Span(added), orAdd: added);
        }

        if (_alike.Count > 0 && _alike.TryGetValue(Key(name), out int row))
        {
            return row;
        }

        if (FirstLike(name, orAdd: null) is int like && (_alike.Count == 0 || !_alike.ContainsKey(Key(Span(like)))))
        {
            return like;
        }

        return (_others.TryGetValue(name, out row)
            || (AsNumber(name) is { } number && (_numberedRows ??= NumberedRows()).TryGetValue(number, out row)))
            && row != Ambiguous ? row : null;
    }

    /// <summary>A few names that contain the text, to offer in its place.</summary>
    public IEnumerable<string> Like(string text) => Enumerable.Range(0, Count)
        .Where(row => Span(row).Contains(text, StringComparison.OrdinalIgnoreCase)).Take(3).Select(row => this[row]);

    private static TableException Refusal(Place place, string cause, string mend) => new(
        place, cause, WayOut.Mend(mend), new WayOut(Setting.NameColumn, null, $"with another or {TableSettings.None}"));

    private static string Key(ReadOnlySpan<char> name) => Spelling.Canonical(name).ToString();

    /// <summary>A name in capitals and without spaces. It is written into the buffer if it fits.</summary>
    [MethodImpl(PerRow.Optimised)]
    private static ReadOnlySpan<char> Likeness(ReadOnlySpan<char> name, Span<char> buffer)
    {
        name = Spelling.Canonical(name);
        buffer = name.Length > buffer.Length ? new char[name.Length] : buffer;
        int length = 0;
        foreach (char c in name)
        {
            if (!Sheet.IsInvisible(c))
            {
                buffer[length++] = char.ToUpperInvariant(c);
            }
        }

        return buffer[..length];
    }

    private static string? AsNumber(ReadOnlySpan<char> name) =>
        NumberText.Read(name, '.', out ExactNumber number) == NumberFault.None
            ? $"{number.Digits}e{number.Exponent}"
            : null;

    /// <summary>Refuses a name that an earlier row has, and notes one that is only like it.</summary>
    private void AdmitAlike(Table table, Place place, int row, int like)
    {
        string name = UserText.Quote(Span(row));
        _alike.TryAdd(Key(Span(like)), like);
        if (!_alike.TryAdd(Key(Span(row)), row))
        {
            string cause = $"{name} is also on line {table.LineOf(_alike[Key(Span(row))])}";
            throw Refusal(place, cause, "rename one of them or delete one");
        }

        if (_alike.Count <= 2 * MostNotes)
        {
            table.Reading.Note(
                place,
                $"{name} differs from {UserText.Quote(Span(like))} on line {table.LineOf(like)} only in letter case "
                    + "or spaces, but each gets a bundle",
                WayOut.Mend("delete one if they are the same agent"));
        }
    }

    /// <summary>The first row whose name is like this one. If there is none, a row can be entered as it.</summary>
    [MethodImpl(PerRow.Optimised)]
    private int? FirstLike(ReadOnlySpan<char> name, int? orAdd)
    {
        _slots ??= new int[BitOperations.RoundUpToPowerOf2((uint)(Count + (Count / 2) + 1))];
        ReadOnlySpan<char> likeness = Likeness(name, stackalloc char[32]);
        int hash = string.GetHashCode(likeness), low = _slots.Length - 1, at = hash & low;
        for (; _slots[at] != 0; at = (at + 1) & low)
        {
            int row = (_slots[at] & low) - 1;
            if (((_slots[at] ^ hash) & ~low) == 0 && Likeness(Span(row), []).SequenceEqual(likeness))
            {
                return row;
            }
        }

        if (orAdd is int added)
        {
            _slots[at] = (hash & ~low) | (added + 1);
        }

        return null;
    }

    private Dictionary<string, int> NumberedRows()
    {
        var rows = new Dictionary<string, int>();
        for (int row = 0; row < Count; row++)
        {
            if (AsNumber(Span(row)) is { } key)
            {
                rows[key] = rows.ContainsKey(key) ? Ambiguous : row;
            }
        }

        return rows;
    }
}
