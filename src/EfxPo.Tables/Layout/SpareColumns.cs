using EfxPo.Tables.Remarks;

namespace EfxPo.Tables.Layout;

/// <summary>Points out columns that are headed like a <see cref="Rule"/>, which counts only when asked for.</summary>
internal static class SpareColumns
{
    // A form's question may mention a limit in passing.
    private const int LongestHeading = 40;

    public static bool IsOne(Table table, int column) => RuleOf(table, column) is not null;

    /// <summary>Whether the user has said that the table has no such thing as this column seems to hold.</summary>
    public static bool IsDeclined(Table table, int column) =>
        RuleOf(table, column) is { } rule && table.Settings[rule.Column] == TableSettings.None;

    /// <summary>The settings that would put some of these columns to use, beside those of the kinds.</summary>
    public static IEnumerable<WayOut> WaysOut(Table table, int[] columns, int[] kinds) =>
        from column in columns
        group column by RuleOf(table, column) into alike
        where alike.Key is not null
        orderby alike.Key != Rule.Weight
        select WayOutFor(table, alike.Key!, [.. alike], [.. kinds.Where(kind => !IsOne(table, kind))]);

    /// <summary>Notes such columns among those that were given no role, or a role by guesswork.</summary>
    public static void Note(Table table, IEnumerable<int> columns, int[] kinds, string fate)
    {
        TableSettings settings = table.Settings;
        int[] spare = [.. columns.Where(column => RuleOf(table, column) is { } rule
            && settings[rule.Column] is null && (rule.Bound is not { } bound || settings[bound.Columns] is null))];
        if (spare.Length > 0)
        {
            string subject =
                spare.Length == 1 ? $"column {table.Label(spare[0])} is" : $"columns {table.Labels(spare)} are";
            table.Note($"{subject} {fate}", [.. WaysOut(table, spare, kinds)]);
        }
    }

    private static WayOut WayOutFor(Table table, Rule rule, int[] columns, int[] kinds)
    {
        string holds = $"if {(columns.Length == 1 ? "that holds" : "those hold")} {rule.Noun}s";
        if (table.Settings is { Stance: Stance.Solve } settings
            && (rule == Rule.Minimum || (rule == Rule.Cap && settings.Chores)))
        {
            return WayOut.Mend($"use efxpo divide {holds}{(settings.Chores ? " on chores" : "")}");
        }

        // "max v100" bounds one kind. The longest heading is tried first, or "L40" would be taken for "L4".
        int? KindIn(int column) => kinds.OrderByDescending(kind => table.Heading(kind).Length).Cast<int?>()
            .FirstOrDefault(kind => Headings.Mentions(table.Heading(column), table.Heading(kind!.Value)));
        ILookup<int?, int?> byKind = columns.Take(Table.SampleRows).ToLookup(KindIn, column => (int?)column);
        int?[] each = [.. kinds.Select(kind => byKind[kind].FirstOrDefault())];
        each = each.Any(column => column is not null) ? each
            : columns.Length == kinds.Length && kinds.Length > 1 ? [.. columns.Cast<int?>()]
            : [];
        return rule.Bound is { } bound && each is not []
            ? new WayOut(bound.Columns, table.Keys(each), $"{holds} on each kind")
            : new WayOut(rule.Column, table.Key(columns[0]), $"if that holds {rule.Noun}s");
    }

    // Where there are no cohorts, a head count can be a weight.
    private static Rule? RuleOf(Table table, int column) =>
        table.Heading(column) is { Length: <= LongestHeading } heading
        && (Rule.All.FirstOrDefault(rule => rule.Heading.IsMatch(heading))
            ?? (table.IsToDivide && Headings.OfSizes.IsMatch(heading) ? Rule.Weight : null)) is { } found
        && table.HoldsQuantities(column) ? found : null;
}
