using EfxPo.Tables.Remarks;

namespace EfxPo.Tables.Layout;

/// <summary>Points out columns that are headed like weights or caps, which count only when asked for.</summary>
internal static class SpareColumns
{
    public static bool IsOne(Table table, int column) => IsCaps(table, column) || IsWeights(table, column);

    /// <summary>Whether the user has said that the table has no such thing as this column seems to hold.</summary>
    public static bool IsDeclined(Table table, int column, TableSettings settings) =>
        (settings.WeightColumn == TableSettings.None && IsWeights(table, column))
        || (settings.CapColumn == TableSettings.None && IsCaps(table, column));

    /// <summary>The settings that would put some of these columns to use.</summary>
    public static IEnumerable<WayOut> WaysOut(Table table, int[] columns)
    {
        foreach (int column in columns.Where(column => IsWeights(table, column)).Take(1))
        {
            yield return new WayOut(Setting.WeightColumn, table.Key(column), "if that holds weights");
        }

        string[] caps = [.. columns.Where(column => IsCaps(table, column)).Take(3).Select(table.Key)];
        if (caps.Length == 2)
        {
            yield return new WayOut(
                Setting.CapColumns, string.Join(',', caps.Select(InPair)), "if those hold caps on each good");
        }
        else if (caps.Length > 0)
        {
            yield return new WayOut(Setting.CapColumn, caps is [string only] ? only : null, "if that holds caps");
        }
    }

    /// <summary>Notes such columns among those that were given no role, or a role by guesswork.</summary>
    public static void Note(Table table, IEnumerable<int> columns, TableSettings settings, string fate)
    {
        bool asksForCaps = settings.CapColumn is not null || settings.CapColumns is not null;
        int[] spare = [.. columns.Where(column =>
            (settings.WeightColumn is null && IsWeights(table, column)) || (!asksForCaps && IsCaps(table, column)))];
        if (spare.Length > 0)
        {
            string subject =
                spare.Length == 1 ? $"column {table.Label(spare[0])} is" : $"columns {table.Labels(spare)} are";
            table.Note($"{subject} {fate}", [.. WaysOut(table, spare)]);
        }
    }

    private static bool IsCaps(Table table, int column) => IsHeaded(table, column, Headings.OfCaps.IsMatch);

    private static bool IsWeights(Table table, int column) =>
        IsHeaded(table, column, Headings.OfWeights.IsMatch) && !IsCaps(table, column);

    // A form's question may mention a limit in passing.
    private static bool IsHeaded(Table table, int column, Func<string, bool> test) =>
        table.Heading(column) is { Length: <= 40 } heading && test(heading) && table.HoldsQuantities(column);

    private static string InPair(string key) => key.AsSpan().ContainsAny(',', '"')
        ? $"\"{key.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
        : key;
}
