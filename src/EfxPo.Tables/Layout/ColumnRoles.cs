using EfxPo.Tables.Remarks;

namespace EfxPo.Tables.Layout;

/// <summary>Which columns hold the names, a value for each kind, the sizes of cohorts, and each rule.</summary>
internal sealed class ColumnRoles
{
    private readonly Table _table;
    private readonly HashSet<int> _taken = [];
    private readonly Dictionary<Setting, int?[]> _named = [];

    /// <summary>Takes the columns that the user named, and works out the rest if there is only one way.</summary>
    public ColumnRoles(Table table)
    {
        (_table, TableSettings settings) = (table, table.Settings);
        int? wanted = KindsWanted(table);
        Count = Take(Setting.CountColumn);
        Names = Take(Setting.NameColumn) is int given ? [given] : [];
        foreach (Rule rule in Rule.All)
        {
            _named[rule.Column] = [Take(rule.Column)];
            if (rule.Bound?.Columns is { } each && settings.List(each) is { } keys and not [TableSettings.None])
            {
                _named[each] = [.. keys.Select(key => Take(key, each))];
            }
        }

        Kinds = [.. (settings.List(Setting.Columns) ?? Mentioned(table))
            .Select(key => Take(table.Find(key, Setting.Columns)))];
        List<int> free = [.. table.Columns.Except(_taken).Where(column => !SpareColumns.IsDeclined(table, column))];
        RefuseCounts(free);
        if (settings[Setting.NameColumn] is null)
        {
            (Names, OtherNames) = NameColumn.Find(table, free, Kinds is [] ? wanted : 0);
            free.RemoveAll(Names.Contains);
            SpareColumns.Note(table, Names, Kinds, "read as names");
        }

        if (Kinds is [])
        {
            RefuseUnknownNames(free);
            Kinds = KindColumns.Find(table, free, Name, wanted);
            SpareColumns.Note(table, Kinds, Kinds, "read as values");
        }

        SpareColumns.Note(table, free.Except(Kinds), Kinds, "not used");
        CheckLists();
        table.CheckArea(Kinds.Length);
    }

    /// <summary>None, one, or those of a first and a last name.</summary>
    public int[] Names { get; }

    /// <summary>Those by which another <see cref="Stance"/> knows the rows, and so may an answer.</summary>
    public int[] OtherNames { get; } = [];

    public int? Name => Names is [int first, ..] ? first : null;

    public int[] Kinds { get; }

    public int? Count { get; }

    public int[] Numbers => [.. Kinds, .. _named.Values.SelectMany(columns => columns).Prepend(Count).OfType<int>()];

    /// <summary>The column of a rule. For a bound, it is that on a row's copies in all.</summary>
    public int? Of(Rule rule) => _named[rule.Column][0];

    public int? Of(Rule rule, int kind) => _named.GetValueOrDefault(rule.Bound!.Value.Columns)?[kind];

    /// <summary>The settings that have an entry for each kind. One number alone is a bound on every kind.</summary>
    private static IEnumerable<ListSetting> Lists(TableSettings settings)
    {
        foreach (Setting setting in Enum.GetValues<Setting>())
        {
            if ((setting is Setting.Columns or Setting.Goods || Rule.All.Any(rule => rule.IsOfEachKind(setting)))
                && settings.List(setting) is { } list and not [TableSettings.None]
                && (settings.Stance, setting, list.Length) is not (Stance.Divide, Setting.Caps or Setting.Minimums, 1))
            {
                yield return new ListSetting(setting, list.Length);
            }
        }
    }

    private static int? KindsWanted(Table table)
    {
        TableSettings settings = table.Settings;
        if (table.IsToDivide)
        {
            return settings.Supply?.Kinds ?? Lists(settings).FirstOrDefault()?.Length;
        }

        var supply = new ListSetting(Setting.Supply, settings.Supply?.Counts.Length ?? 2);
        foreach ((Setting setting, int length) in Lists(settings).Prepend(supply).Where(list => list.Length != 2))
        {
            throw table.Refusal(
                $"there must be two entries, not {length}, in", setting, "efxpo divide takes any number of kinds");
        }

        return 2;
    }

    // In the table's order, so that the order in which they were mentioned cannot change the answer.
    private static string[] Mentioned(Table table) =>
        table.Settings is { Supply.Names: { } names } && table.Settings[Setting.Goods] is null
        && names.All(name => table.ColumnsHeaded(name) is [_])
        && names.DistinctBy(name => table.ColumnsHeaded(name)[0]).Count() == names.Length
            ? [.. names.OrderBy(name => table.ColumnsHeaded(name)[0])]
            : [];

    private int? Take(Setting setting) => _table.Settings[setting] is { } key ? Take(key, setting) : null;

    private int? Take(string key, Setting setting) =>
        key is TableSettings.None ? null : Take(_table.Find(key, setting));

    private int Take(int column) => _taken.Add(column)
        ? column
        : throw _table.Refusal($"column {_table.Label(column)} is asked for twice; each option needs its own");

    private void RefuseCounts(List<int> free)
    {
        foreach (int column in free.Where(column => !_table.IsToDivide && _table.Settings[Setting.CountColumn] is null
            && Headings.OfCounts.IsMatch(_table.Heading(column)) && _table.HoldsNumbers(column)))
        {
            throw _table.Refusal(
                $"column {_table.Label(column)} may say how many agents a row stands for",
                new WayOut(Setting.CountColumn, _table.Heading(column), "if so"),
                new WayOut(Setting.CountColumn, TableSettings.None) { Lead = "else" });
        }
    }

    // Otherwise a misspelt name would be told as too many columns.
    private void RefuseUnknownNames(List<int> free)
    {
        if (_table is { HasHeader: true, Settings.Supply.Names: { } names } && _table.Settings[Setting.Goods] is null
            && free.Count(_table.HoldsNumbers) > names.Length
            && names.FirstOrDefault(name => _table.ColumnsHeaded(name) is []) is { } unknown)
        {
            throw _table.NoColumn(unknown, Setting.Supply);
        }
    }

    private void CheckLists()
    {
        foreach ((Setting setting, int length) in Lists(_table.Settings).Where(list => list.Length != Kinds.Length))
        {
            throw _table.Refusal(
                $"there must be {UserText.Count(Kinds.Length, "entry", "entries")}, not {length}, in",
                setting,
                $"give one for each of {_table.Labels(Kinds)}");
        }
    }

    private sealed record ListSetting(Setting Setting, int Length);
}
