using System.Text.RegularExpressions;
using EfxPo.Tables.Numbers;
using EfxPo.Tables.Remarks;

namespace EfxPo.Tables.Layout;

/// <summary>Rows that may be no agents: an example, the stock, a second answer, or one that is struck out.</summary>
internal static partial class DoubtfulRows
{
    private const int FewestTogether = 3;
    private const int MostApart = 2;
    private const int MostNotes = 5;
    private const string Fate = "is read as an agent";

    [GeneratedRegex(@"^(e\.g\.|eg[ :]|(for )?example\b)|\(example\)$", RegexOptions.IgnoreCase)]
    private static partial Regex Example { get; }

    [GeneratedRegex(@"^(price|median|minimum|maximum|std?\.? ?dev)\W*$", RegexOptions.IgnoreCase)]
    private static partial Regex Statistic { get; }

    public static HashSet<int> SkippedLines(TableSettings settings) =>
        [.. (settings.List(Setting.SkipLines) ?? []).Select(TableSettings.Whole).OfType<ulong>().Select(n => (int)n)];

    public static Table WithoutSkipped(Table table)
    {
        if (SkippedLines(table.Settings) is not { Count: > 0 } lines)
        {
            return table;
        }

        foreach (int line in lines.Except(table.Sheet.Flaws.Select(flaw => flaw.Line))
            .Where(line => table.RowAt(line) is null))
        {
            throw table.Refusal(
                $"no row of data starts on line {line}, so it cannot be in", Setting.SkipLines, "drop it");
        }

        table = table.Without(lines.Select(table.RowAt).OfType<int>().ToHashSet());
        return table.Rows > 0 ? table : throw table.Refusal("every row is in", Setting.SkipLines, "keep one at least");
    }

    /// <summary>Asks once about them all. After an answer, those that are still there get a note.</summary>
    public static void Ask(Table table, ColumnRoles columns, ValueRows values, ulong[]? supply)
    {
        int name = columns.Name ?? columns.Kinds[0];
        IEnumerable<int> struck = Flaws.StruckRows(table, [name, .. columns.Kinds]);
        Doubt[] doubts = table.Settings.Choice(Setting.SkipLines) == TableSettings.None ? [] :
        [
            .. Edges(table).Select(row => AtEdge(table, row, name, values, supply)).OfType<Doubt>()
                .Concat(struck.Select(row => new Doubt(row, "is struck out")))
                .Concat(SecondAnswers(table, columns))
                .Concat(Apart(table).Select(row => new Doubt(row, "is set apart by a blank line", IsFaint: true))),
        ];
        if (doubts is [])
        {
            return;
        }

        doubts = [.. doubts.DistinctBy(doubt => doubt.Row).OrderBy(doubt => doubt.IsFaint)];
        int[] strong = [.. doubts.Where(doubt => !doubt.IsFaint).Select(doubt => table.LineOf(doubt.Row)).Order()];
        bool asks = table.IsToDivide && table.Settings[Setting.SkipLines] is null && strong is not [];
        Remark Word(Doubt doubt, bool isQuestion)
        {
            IEnumerable<int> lines = isQuestion ? strong : SkippedLines(table.Settings).Append(table.LineOf(doubt.Row));
            string cell = table[doubt.Row, name].ToString();
            List<WayOut> ways = doubt.MayBeSupply ? [new(Setting.SupplyRow, cell, "if it is the supply")] : [];
            string those = isQuestion && strong.Length > 1 ? $"those {strong.Length} rows" : "it";
            ways.Add(new(Setting.SkipLines, string.Join(',', lines), $"to leave {those} out"));
            ways.AddRange(isQuestion ? [new(Setting.SkipLines, TableSettings.None, $"to keep {those}")] : []);
            string cause = $"{UserText.Quote(cell)} {doubt.Why}{(asks ? "" : $", but {Fate}")}";
            return new Remark(table.Place(doubt.Row, name), cause, [.. ways]);
        }

        foreach (Doubt doubt in doubts.Skip(asks ? 1 : 0).Take(MostNotes))
        {
            table.Reading.OnNote(Word(doubt, isQuestion: false));
        }

        if (asks)
        {
            throw new TableException(Word(doubts[0], isQuestion: true));
        }
    }

    private static IEnumerable<int> Edges(Table table) =>
        table.Sample.Take(1).Union(Enumerable.Range(0, table.Rows).TakeLast(FewestTogether));

    private static Doubt? AtEdge(Table table, int row, int name, ValueRows values, ulong[]? supply)
    {
        bool isSupply = (row == 0 || row == table.Rows - 1) && table.Rows > 1 && supply is [_, _, ..]
            && table.Settings[Setting.SupplyRow] is null
            && supply.Index().All(copies => values[row, copies.Index] == ExactNumber.Of(copies.Item, 0));
        bool isNamedSo = Headings.OfSupplies.IsMatch(table[row, name]);
        bool isTelling = isNamedSo || (isSupply && StandsOut(values, row));
        return Example.IsMatch(table[row, name]) ? new Doubt(row, "looks like an example")
            : isSupply && (isTelling || supply!.Distinct().Count() > 1)
                ? new Doubt(row, "equals the supply", IsFaint: !isTelling, MayBeSupply: true)
            : isNamedSo || Statistic.IsMatch(table[row, name])
                ? new Doubt(row, "seems to describe the goods", MayBeSupply: isNamedSo)
            : null;
    }

    // Small scores equal a small supply by chance. Then they seldom pass everyone else's, in every kind.
    private static bool StandsOut(ValueRows values, int row) => values.Rows > FewestTogether
        && Enumerable.Range(0, values.Kinds).All(kind => Enumerable.Range(0, Math.Min(values.Rows, Table.SampleRows))
            .All(other => other == row || values[other, kind].Roughly < values[row, kind].Roughly));

    private static IEnumerable<Doubt> SecondAnswers(Table table, ColumnRoles columns) =>
        from twice in NameColumn.SecondAnswers(table, columns.Names).Take(Table.SampleRows)
        select new Doubt(
            twice.First, $"may have answered again ({UserText.Quote(twice.Who)} is also on line {twice.Line})");

    /// <summary>A few rows that blank lines part from the others.</summary>
    private static IEnumerable<int> Apart(Table table)
    {
        bool IsAfterBlank(int row) => table.Sheet.IsAfterBlank(table.SheetRow(row));

        // In a table that is spaced throughout, a blank line says nothing.
        int[] gaps = [.. Enumerable.Range(1, table.Rows - 1).Where(IsAfterBlank).Take(Table.SampleRows)];
        int[] edges = [0, .. gaps, table.Rows];
        bool isDense = table.Rows - gaps.Length >= FewestTogether * Math.Max(1, gaps.Length - 1);
        int last = table.Rows - edges[^2];
        return gaps.Length == 0 || !isDense ? [] : edges.Zip(edges.Skip(1))
            .Where(block => block.Second - block.First == 1).Select(block => block.First)
            .Union(last <= MostApart && table.Rows > FewestTogether * last ? Enumerable.Range(edges[^2], last) : [])
            .Take(FewestTogether);
    }

    /// <param name="Row">Which row may be no agent.</param>
    /// <param name="Why">To follow its name.</param>
    /// <param name="IsFaint">Whether it is more often chance, and so never worth a question.</param>
    /// <param name="MayBeSupply">Whether the supply could be taken from it.</param>
    private sealed record Doubt(int Row, string Why, bool IsFaint = false, bool MayBeSupply = false);
}
