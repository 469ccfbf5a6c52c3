using EfxPo.Tables.Numbers;
using EfxPo.Tables.Remarks;

namespace EfxPo.Tables.Layout;

/// <summary>Works out which two columns are the goods, or why no two are.</summary>
internal static class ValueColumns
{
    // Fewer numbers count up by chance too often.
    private const int ShortestCount = 3;
    private const int MostNotes = 3;
    private const int ShortestCode = 5;

    /// <summary>Two of the free columns, from left to right.</summary>
    public static int[] Find(Table table, List<int> free, int? name)
    {
        int[] ids = [.. free.Where(column => IsIds(table, column, name))];
        int[] rest = [.. free.Except(ids)];
        if (rest.Count(table.HoldsQuantities) > 2 && rest[0] < name && CountsUp(table, rest[0]))
        {
            (ids, rest) = ([.. ids, rest[0]], rest[1..]);
        }

        int[] bare = [.. rest.Where(table.HoldsNumbers)];
        int[] quantities = [.. rest.Where(table.HoldsQuantities)];
        int[] values = rest.Length <= 2 && ids.Length == 0 ? rest
            : bare.Length >= 2 ? bare
            : quantities.Length > 2 && OnlyPairInOneUnit(table, quantities) is { } pair ? pair
            : quantities;

        RefuseOtherLayout(table, name, rest, bare.Length >= 2 ? bare : quantities);
        if (values.Length != 2)
        {
            throw values.Length > 2 ? TooMany(table, values) : TooFew(table, ids, [.. rest.Except(values)]);
        }

        NoteWhatIsSkipped(table, values, ids, [.. rest.Except(values)]);
        if (values[0] < name && CountsUp(table, values[0]))
        {
            table.Note(0, values[0], "these numbers count the rows, but are read as values", Pick("for others"));
        }

        foreach (int codes in values.Where((column, at) => HoldsCodes(table, column, beside: values[1 - at])))
        {
            table.Note(0, codes, "these numbers look like ids, but are read as values", Pick("for others"));
        }

        return values;
    }

    private static bool IsIds(Table table, int column, int? name)
    {
        if (!table.HoldsNumbers(column) || table.HoldsFractions(column))
        {
            return false;
        }

        return Headings.OfIds.IsMatch(table.Heading(column))
            || (column < name && table.HasHeader && Headings.OfIndexes.IsMatch(table.Heading(column))
                && table.KindsIn(column) == table.Sample.Count()
                && (table.Heading(column) is not ("x" or "X" or "n" or "N") || CountsUp(table, column)));
    }

    /// <summary>Phone numbers and the like are of one length, far longer than values, and seldom round.</summary>
    private static bool HoldsCodes(Table table, int column, int beside) =>
        table.Rows > 1 && table[0, column].Length is >= ShortestCode and int length
        && table.Sample.All(row =>
            table[row, column].Length == length && !table[row, column].ContainsAnyExceptInRange('0', '9'))
        && table.Sample.All(row => 2 * table[row, beside].Length < length)
        && table.KindsIn(column) == table.Sample.Count()
        && table.Sample.Any(row => table[row, column][^1] != '0');

    private static bool CountsUp(Table table, int column) => table.Rows >= ShortestCount
        && (table.Sample.All(row => table[row, column].SequenceEqual($"{row}"))
            || table.Sample.All(row => table[row, column].SequenceEqual($"{row + 1}")));

    /// <summary>Two prices and a floor number can be read in only one way.</summary>
    private static int[]? OnlyPairInOneUnit(Table table, int[] columns)
    {
        string? UnitOf(int column) => table.Sample
            .Select(row => Quantity.Of(table[row, column]))
            .FirstOrDefault(cell => cell?.Form is QuantityForm.Money or QuantityForm.Measure)?.Unit;

        return columns.GroupBy(UnitOf).Where(unit => unit.Count() > 1).ToArray() is [{ Key: not null } only]
            && only.Count() == 2 ? [.. only] : null;
    }

    private static void RefuseOtherLayout(Table table, int? name, int[] rest, int[] quantities)
    {
        const string Wanted = "each agent has a row and each good a column";
        bool namesGoods = name is int first && Headings.OfGoods.IsMatch(table.Heading(first));
        var turn = WayOut.Mend($"transpose the table, so that {Wanted}");
        if (table.Rows == 2 && name is int goods && table.HasHeader && quantities.Length > 2
            && !Headings.OfNames.IsMatch(table.Heading(goods))
            && !quantities.Any(column => SpareColumns.IsOne(table, column)))
        {
            throw table.Refusal(
                $"there are two rows and {quantities.Length} columns of numbers ({table.Labels(quantities)}), so the "
                    + "goods seem to be the rows and the agents the columns",
                namesGoods ? [turn] : [turn, Pick("to pick two if the rows are the agents")]);
        }

        if (table.Rows == 2 && namesGoods && quantities.Length == 2)
        {
            var mend = WayOut.Mend($"if they are the goods, {turn.Advice}");
            table.Note(0, name!.Value, "these are read as the agents", mend);
        }

        int[] words = [.. rest.Except(quantities).Concat(name is int names ? [names] : [])];
        bool Repeats(int column) => table.Holds(column, _ => true) && table.KindsIn(column) < table.Sample.Count();
        if (quantities.Length == 1 && words.Count(Repeats) >= 2)
        {
            throw table.Refusal(
                $"the table seems to be in long form, with a row for each agent and good and only one column of "
                    + $"numbers, {table.Label(quantities[0])}",
                WayOut.Mend($"pivot it, so that {Wanted}"));
        }
    }

    private static TableException TooMany(Table table, int[] values) => table.Refusal(
        $"{values.Length} columns hold numbers ({table.Labels(values)})",
        [.. SpareColumns.WaysOut(table, values), Pick("to pick two")]);

    private static TableException TooFew(Table table, int[] ids, int[] others)
    {
        const string Needed = "there must be a column of numbers for each of the two goods";
        string found = $"{Needed}, but the columns are {table.Labels([.. table.Columns])}";
        if (table.Columns.Count() < 2)
        {
            return table.Refusal(found, WayOut.Mend("separate them with commas, semicolons or tabs"));
        }

        // The column that comes nearest to being one of numbers.
        string?[] obstacles = [.. others
            .OrderBy(column => !table.Sample.Any(row => Quantity.IsOne(table[row, column])))
            .ThenByDescending(column => column)
            .Select(column => Obstacle(table, column, Quantity.IsOne))];
        string? obstacle = obstacles.FirstOrDefault(text => text is not null);
        return table.Refusal(
            found + (ids.Length > 0 ? $", of which {table.Labels(ids)} holds ids" : "")
                + (obstacle is null ? "" : $", and {obstacle}"),
            [
                WayOut.Mend(obstacle is null ? "add the missing column" : "write numbers there"),
                .. ids.Length > 0 ? [Pick("if the ids are values")] : (WayOut[])[],
            ]);
    }

    private static void NoteWhatIsSkipped(Table table, int[] values, int[] ids, int[] others)
    {
        foreach (int column in ids.Take(MostNotes))
        {
            table.Note(
                $"column {table.Label(column)} holds ids or row numbers, so it is skipped", Pick("if it is a good"));
        }

        int[] near = [.. others.Where(column => table.Sample.Any(row => Quantity.IsOne(table[row, column])))];
        if (near is [int rival, ..])
        {
            string why = Obstacle(table, rival, NumberText.IsNumber) ?? $"column {table.Label(rival)} lacks their unit";
            table.Note($"columns {table.Labels(values)} are read as the two goods, since {why}", Pick("for others"));
        }
        else if (others.Length > 0)
        {
            table.Note($"only columns {table.Labels(values)} hold numbers, so they are the two goods");
        }
    }

    /// <summary>Names the first cell that keeps a column from being one of numbers.</summary>
    private static string? Obstacle(Table table, int column, Func<ReadOnlySpan<char>, bool> isNumber) => table.Sample
        .Where(row => !table[row, column].IsEmpty && !isNumber(table[row, column]))
        .Select(row => $"column {table.Label(column)} has {UserText.Quote(table[row, column])} "
            + $"on line {table.LineOf(row)}")
        .FirstOrDefault();

    private static WayOut Pick(string advice) => new(Setting.Columns, null, advice);
}
