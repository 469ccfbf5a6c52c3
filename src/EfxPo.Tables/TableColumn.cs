using EfxPo.Tables.Layout;

namespace EfxPo.Tables;

/// <summary>A column that the user can choose.</summary>
/// <param name="Index">From 0, as in <see cref="ColumnRoles"/>.</param>
/// <param name="Heading">Empty if it has none.</param>
/// <param name="Key">What a setting must say to name it.</param>
/// <param name="HoldsNumbers">Whether it could be values, weights, counts or caps.</param>
internal sealed record TableColumn(int Index, string Heading, string Key, bool HoldsNumbers)
{
    private const int MostOffered = 200;

    public static IEnumerable<TableColumn> ListOf(Table table) => table.Columns.Take(MostOffered).Select(column =>
        new TableColumn(column, table.Heading(column), table.Key(column), table.HoldsQuantities(column)));
}
