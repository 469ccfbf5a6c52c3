using EfxPo.Tables.Remarks;

namespace EfxPo.Tables.Layout;

/// <summary>Which columns hold the names, a number for each of the two goods, and the sizes of cohorts.</summary>
internal sealed record ColumnRoles(int? Name, int First, int Second, int? Count)
{
    public int[] Numbers => Count is int count ? [First, Second, count] : [First, Second];

    /// <summary>Takes the columns that the user named, and works out the rest if there is only one way.</summary>
    public static ColumnRoles Choose(Table table, TableSettings settings, Action<Remark> note)
    {
        int? count = Named(table, settings.CountColumn, Setting.CountColumn);
        int? name = Named(table, settings.NameColumn, Setting.NameColumn);
        int[] goods = [.. settings.Columns?.Select(column => table.Find(column, Setting.Columns)) ?? []];
        int[] taken = [.. goods, .. new[] { count, name }.OfType<int>()];
        if (taken.CountBy(column => column).FirstOrDefault(uses => uses.Value > 1) is { Value: > 1 } twice)
        {
            throw table.Refusal($"column {table.Label(twice.Key)} is asked for twice; each option needs its own");
        }

        List<int> free = [.. table.Columns.Except(taken)];
        if (settings.CountColumn is null && free.FindIndex(column => IsCounts(table, column)) is >= 0 and int at)
        {
            throw table.Refusal(
                $"column {table.Label(free[at])} may say how many agents a row stands for",
                new WayOut(Setting.CountColumn, table.Heading(free[at]), "if so"),
                new WayOut(Setting.CountColumn, TableSettings.None) { Lead = "else" });
        }

        if (settings.NameColumn is null)
        {
            name = FindNames(table, free, valuesWanted: 2 - goods.Length, note);
            free.RemoveAll(column => column == name);
        }

        goods = goods.Length == 2 ? goods : FindValues(table, free, note);
        return new ColumnRoles(name, goods[0], goods[1], count);
    }

    private static int? Named(Table table, string? column, Setting setting) =>
        column is null or TableSettings.None ? null : table.Find(column, setting);

    private static bool IsCounts(Table table, int column) =>
        Headings.OfCounts.IsMatch(table.Heading(column)) && table.HoldsNumbers(column);

    private static int? FindNames(Table table, List<int> free, int valuesWanted, Action<Remark> note)
    {
        int leftmost = table.Columns.First();
        int[] ofText = [.. free.Where(column => !table.HoldsNumbers(column))];
        int[] evident =
        [
            .. free.Where(column => Headings.Match(table.Heading(column), "name")),
            .. free.Where(column => column == leftmost && ofText.Contains(column)),
            .. free.Where(column => Headings.OfNames.IsMatch(table.Heading(column))),
            .. free.Count > valuesWanted ? ofText : [],
        ];
        if (evident.Length > 0)
        {
            return evident[0];
        }

        if (free.Count <= valuesWanted || free[0] != leftmost || table.HoldsFractions(leftmost))
        {
            return null;
        }

        note(new Remark(
            table.Place(0, leftmost),
            "these numbers are read as names",
            new WayOut(Setting.NameColumn, null, "if they are not")));
        return leftmost;
    }

    private static int[] FindValues(Table table, List<int> free, Action<Remark> note)
    {
        int[] values = free.Count <= 2 ? [.. free] : [.. free.Where(table.HoldsNumbers)];
        if (values.Length > 2)
        {
            throw table.Refusal(
                $"{values.Length} columns hold numbers ({table.Labels(values)})",
                new WayOut(Setting.Columns, null, "to pick two"));
        }

        if (values.Length < 2)
        {
            throw table.Refusal(
                $"there must be a column of numbers for each of the two goods, but the columns are "
                + $"{table.Labels([.. table.Columns])}",
                WayOut.Mend("separate them with commas, semicolons or tabs"));
        }

        if (free.Count > 2)
        {
            note(new Remark(
                new Place(table.Sheet.Source),
                $"only columns {table.Labels(values)} hold numbers, so they are the two goods"));
        }

        return values;
    }
}
