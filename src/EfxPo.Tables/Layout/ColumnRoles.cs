using EfxPo.Tables.Remarks;

namespace EfxPo.Tables.Layout;

/// <summary>Which columns hold the names, a number for each of the two goods, and the sizes of cohorts.</summary>
internal sealed record ColumnRoles(int? Name, int First, int Second, int? Count)
{
    public int? Weight { get; init; }

    public int? FirstCap { get; init; }

    public int? SecondCap { get; init; }

    public int? TotalCap { get; init; }

    public int[] Numbers => [First, Second, .. new[] { Count, Weight, FirstCap, SecondCap, TotalCap }.OfType<int>()];

    /// <summary>Takes the columns that the user named, and works out the rest if there is only one way.</summary>
    public static ColumnRoles Choose(Table table, TableSettings settings)
    {
        List<int> taken = [];
        int Take(string key, Setting setting)
        {
            int column = table.Find(key, setting);
            taken.Add(taken.Contains(column)
                ? throw table.Refusal($"column {table.Label(column)} is asked for twice; each option needs its own")
                : column);
            return column;
        }

        int? Named(string? key, Setting setting) => key is null or TableSettings.None ? null : Take(key, setting);

        int? count = Named(settings.CountColumn, Setting.CountColumn);
        int? name = Named(settings.NameColumn, Setting.NameColumn);
        int? weight = Named(settings.WeightColumn, Setting.WeightColumn);
        int? totalCap = Named(settings.CapColumn, Setting.CapColumn);
        int?[] caps = [.. (settings.CapColumns ?? [TableSettings.None, TableSettings.None])
            .Select(key => Named(key, Setting.CapColumns))];
        int[] goods = [.. (settings.Columns ?? Mentioned(table, settings)).Select(key => Take(key, Setting.Columns))];

        List<int> free =
            [.. table.Columns.Except(taken).Where(column => !SpareColumns.IsDeclined(table, column, settings))];
        if (settings.CountColumn is null && free.FindIndex(column => IsCounts(table, column)) is >= 0 and int at)
        {
            throw table.Refusal(
                $"column {table.Label(free[at])} may say how many agents a row stands for",
                new WayOut(Setting.CountColumn, table.Heading(free[at]), "if so"),
                new WayOut(Setting.CountColumn, TableSettings.None) { Lead = "else" });
        }

        if (settings.NameColumn is null)
        {
            name = NameColumn.Find(table, free, valuesWanted: 2 - goods.Length);
            free.RemoveAll(column => column == name);
            SpareColumns.Note(table, name is int guess ? [guess] : [], settings, "read as names");
        }

        if (goods.Length == 0)
        {
            goods = ValueColumns.Find(table, free, name);
            SpareColumns.Note(table, goods, settings, "read as values");
        }

        SpareColumns.Note(table, free.Except(goods), settings, "not used");
        return new ColumnRoles(name, goods[0], goods[1], count)
        {
            Weight = weight,
            FirstCap = caps[0],
            SecondCap = caps[1],
            TotalCap = totalCap,
        };
    }

    // In the table's order, so that the order in which they were mentioned cannot change the answer.
    private static string[] Mentioned(Table table, TableSettings settings) =>
        settings is { MentionedGoods: [string a, string b], Goods: null }
        && (table.ColumnsHeaded(a), table.ColumnsHeaded(b)) is ([int first], [int second]) && first != second
            ? first < second ? [a, b] : [b, a]
            : [];

    private static bool IsCounts(Table table, int column) =>
        Headings.OfCounts.IsMatch(table.Heading(column)) && table.HoldsNumbers(column);
}
