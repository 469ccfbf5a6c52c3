using EfxPo.Tables.Layout;
using EfxPo.Tables.Numbers;
using EfxPo.Tables.Remarks;

namespace EfxPo.Tables.Cells;

/// <summary>
/// The agents' names as written, each once. Rows without a column of names are called 1, 2, 3 and so on.
/// </summary>
internal sealed class Roster
{
    private const int Ambiguous = -1;

    private readonly string[] _names;
    private readonly Dictionary<string, int> _rows;
    private Dictionary<string, int>? _looseRows;

    public Roster(Table table, int? column)
    {
        _names = new string[table.Rows];
        _rows = new Dictionary<string, int>(table.Rows);
        for (int row = 0; row < table.Rows; row++)
        {
            string name = _names[row] = column is null ? $"{row + 1}" : table[row, column.Value].ToString();
            if (name.Length == 0 || !_rows.TryAdd(name, row))
            {
                (string cause, string mend) = name.Length == 0
                    ? ("the name is empty", "give the row one")
                    : ($"{UserText.Quote(name)} is also on line {table.LineOf(_rows[name])}", "rename one of them");
                var another = new WayOut(Setting.NameColumn, null, $"with another or {TableSettings.None}");
                throw table.Refusal(row, column!.Value, cause, WayOut.Mend(mend), another);
            }
        }
    }

    public string this[int row] => _names[row];

    /// <summary>
    /// The row with that name. Failing that, the only one that differs by letter case or as 7 does from 7.0 and 007,
    /// which is what typing or a trip through a spreadsheet does to a name.
    /// </summary>
    public int? Find(string name)
    {
        if (_rows.TryGetValue(name, out int row))
        {
            return row;
        }

        _looseRows ??= LooseRows();
        return _looseRows.TryGetValue(Loose(name), out row) && row != Ambiguous ? row : null;
    }

    /// <summary>A few names that contain the text, to offer in its place.</summary>
    public IEnumerable<string> Like(string text) =>
        _names.Where(name => name.Contains(text, StringComparison.OrdinalIgnoreCase)).Take(3);

    private static string Loose(string name) => NumberText.Read(name, '.', out ExactNumber number) == NumberFault.None
        ? $"{number.Digits}e{number.Exponent}"
        : name.ReplaceLineEndings("\n").ToUpperInvariant();

    private Dictionary<string, int> LooseRows()
    {
        var rows = new Dictionary<string, int>(_names.Length);
        for (int row = 0; row < _names.Length; row++)
        {
            string key = Loose(_names[row]);
            rows[key] = rows.ContainsKey(key) ? Ambiguous : row;
        }

        return rows;
    }
}
