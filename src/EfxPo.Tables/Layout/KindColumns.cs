using EfxPo.Tables.Numbers;
using EfxPo.Tables.Remarks;

namespace EfxPo.Tables.Layout;

/// <summary>Works out which columns are the kinds, or why that cannot be told.</summary>
internal static class KindColumns
{
    // Fewer numbers count up by chance too often.
    private const int ShortestCount = 3;
    private const int MostNotes = 3;
    private const int ShortestCode = 5;

    /// <summary>Some of the free columns, from left to right: as many as are wanted, if that is known.</summary>
    public static int[] Find(Table table, List<int> free, int? name, int? wanted)
    {
        int[] ids = [.. free.Where(column => IsIds(table, column, name))];
        int[] rest = [.. free.Except(ids)];
        if (rest.Count(table.HoldsQuantities) > (wanted ?? 1) && rest[0] < name && CountsUp(table, rest[0]))
        {
            (ids, rest) = ([.. ids, rest[0]], rest[1..]);
        }

        if (Bookkeeping(table, [.. rest.Where(table.HoldsNumbers)], name, wanted) is [_, ..] own)
        {
            table.Note($"the numbers before the names ({table.Labels(own)}) are skipped", Pick("if any is a kind's"));
            rest = [.. rest.Except(own)];
        }

        int[] bare = [.. rest.Where(table.HoldsNumbers)];
        int[] numbers = bare.Length >= wanted ? bare : [.. rest.Where(table.HoldsQuantities)];
        numbers = numbers is [] ? [.. rest.Where(column => table.Holds(column, Quantity.IsOneOrScore))] : numbers;
        RefuseOtherLayout(table, name, rest, numbers, wanted);

        int[] values = rest.Length <= wanted && ids.Length == 0 ? rest
            : numbers.Length > (wanted ?? 0) && OnlyRunInOneUnit(table, numbers, wanted) is { } run ? run
            : numbers;
        if (values is [] || values.Length < wanted)
        {
            throw TooFew(table, ids, [.. rest.Except(values)], wanted);
        }

        if (wanted is null ? values.Any(column => SpareColumns.IsOne(table, column)) : values.Length > wanted)
        {
            throw TooMany(table, values, wanted);
        }

        NoteWhatIsSkipped(table, values, ids, [.. rest.Except(values)], wanted);
        DoubtIds(table, values, name);
        return values;
    }

    private static void DoubtIds(Table table, int[] values, int? name)
    {
        foreach ((int at, int column) in values.Index())
        {
            string? why = at == 0 && column < name && CountsUp(table, column) ? "count the rows"
                : values.Length > 1 && HoldsCodes(table, column, beside: values[at == 0 ? 1 : 0]) ? "look like ids"
                : null;
            if (why is not null)
            {
                Place place = table.Place(0, column);
                table.Doubt(place, $"these numbers {why}", "are read as values", Either(table, values));
            }
        }
    }

    private static bool IsIds(Table table, int column, int? name)
    {
        if (!table.HoldsNumbers(column) || table.HoldsFractions(column))
        {
            return false;
        }

        return Headings.OfIds.IsMatch(table.Heading(column))
            || (column < name && table.HasHeader && Headings.OfIndexes.IsMatch(table.Heading(column))
                && !table.Repeats(column)
                && (table.Heading(column) is not ("x" or "X" or "n" or "N") || CountsUp(table, column)));
    }

    /// <summary>Phone numbers and the like are of one length, far longer than values, and seldom round.</summary>
    private static bool HoldsCodes(Table table, int column, int beside) =>
        table.Rows > 1 && table[0, column].Length is >= ShortestCode and int length
        && table.Sample.All(row =>
            table[row, column].Length == length && !table[row, column].ContainsAnyExceptInRange('0', '9'))
        && table.Sample.All(row => 2 * table[row, beside].Length < length)
        && !table.Repeats(column)
        && table.Sample.Any(row => table[row, column][^1] != '0');

    private static bool CountsUp(Table table, int column) => table.Rows >= ShortestCount
        && (table.Sample.All(row => table[row, column].SequenceEqual($"{row}"))
            || table.Sample.All(row => table[row, column].SequenceEqual($"{row + 1}")));

    /// <summary>Two prices and a floor number can be read in only one way.</summary>
    private static int[]? OnlyRunInOneUnit(Table table, int[] columns, int? wanted)
    {
        string? UnitOf(int column) => table.Sample
            .Select(row => Quantity.Of(table[row, column]))
            .FirstOrDefault(cell => cell?.Form is QuantityForm.Money or QuantityForm.Measure)?.Unit;

        return columns.GroupBy(UnitOf).Where(unit => unit.Count() > 1).ToArray() is [{ Key: not null } only]
            && only.Count() == (wanted ?? only.Count()) ? [.. only] : null;
    }

    /// <summary>A survey's export starts with its own dates and figures, and the answers follow the name.</summary>
    private static int[] Bookkeeping(Table table, int[] numbers, int? name, int? wanted)
    {
        int[] before = [.. numbers.Where(column => column < name)];
        int after = numbers.Length - before.Length;
        return after > 0 && after == (wanted ?? after) && !before.Any(column => SpareColumns.IsOne(table, column))
            && before.Any(column => table.Rows > 1 && table.VarietyOf(column) == 1) && NameColumn.IsForm(table)
            ? before
            : [];
    }

    private static void RefuseOtherLayout(Table table, int? name, int[] rest, int[] numbers, int? wanted)
    {
        bool isOpen = table.Settings[Setting.KindsIn] is null;
        bool namesGoods = name is int first && Headings.OfGoods.IsMatch(table.Heading(first));
        if (isOpen && table.Rows == wanted && name is int goods && table.HasHeader && numbers.Length > wanted
            && !Headings.OfNames.IsMatch(table.Heading(goods))
            && !numbers.Any(column => SpareColumns.IsOne(table, column)))
        {
            throw table.Refusal(
                $"there are {numbers.Length} columns of numbers ({table.Labels(numbers)}) and "
                    + $"{UserText.Count(table.Rows, "row", "rows")}, so "
                    + "the goods seem to be the rows and the agents the columns",
                namesGoods ? [Transposing.Way] : [Transposing.Way, Pick("if the rows are the agents")]);
        }

        if (isOpen && table.Rows == wanted && namesGoods && numbers.Length == wanted)
        {
            table.Note(0, name!.Value, "these are read as the agents", Transposing.Way);
        }

        int[] words = [.. rest.Except(numbers).Concat(name is int names ? [names] : [])];
        if (numbers is [int only] && wanted != 1 && (wanted is not null || (name is int who && table.Repeats(who)))
            && words.Count(column => !table.IsEmpty(column) && table.Repeats(column)) >= 2)
        {
            throw table.Refusal(
                "the table seems to be in long form, with a row for each agent and good and only one column of "
                    + $"numbers, {table.Label(only)}",
                WayOut.Mend("pivot it, so that each agent has a row and each good a column"));
        }
    }

    private static TableException TooMany(Table table, int[] values, int? wanted)
    {
        int[] plain = [.. values.Where(column => !SpareColumns.IsOne(table, column))];
        List<WayOut> ways = [.. SpareColumns.WaysOut(table, values, values)];
        ways.Add(table.IsToDivide && plain.Length == (wanted ?? plain.Length) && plain is not []
            ? new WayOut(Setting.Columns, table.Keys(plain.Cast<int?>()), "to read only those")
            : Pick($"to pick {(wanted == 2 ? "two" : "the kinds")}"));
        if (plain.Length == values.Length)
        {
            bool mayBeTurned = table.Rows < values.Length && table.Settings[Setting.KindsIn] is null;
            ways.AddRange(mayBeTurned ? [Transposing.Way] : []);
            ways.AddRange(table.Settings.Stance == Stance.Solve ? [WayOut.Mend("use efxpo divide for them all")] : []);
        }

        string but = wanted is null ? ", and not all are headed like kinds"
            : table.IsToDivide ? $", but {wanted} {(wanted == 1 ? "kind is" : "kinds are")} asked for"
            : "";
        string columns = UserText.Count(values.Length, "column holds", "columns hold");
        return table.Refusal($"{columns} numbers ({table.Labels(values)}){but}", [.. ways]);
    }

    private static TableException TooFew(Table table, int[] ids, int[] others, int? wanted)
    {
        string each = !table.IsToDivide ? "of the two goods" : wanted > 1 ? $"of the {wanted} kinds" : "kind";
        string found =
            $"there must be a column of numbers for each {each}, but the columns are {table.Labels(table.Columns)}";
        if (table.Columns.Length < 2)
        {
            return table.Refusal(found, WayOut.Mend("separate them with commas, semicolons or tabs"));
        }

        // The column that comes nearest to being one of numbers.
        string? obstacle = others
            .OrderBy(column => !table.Sample.Any(row => Quantity.IsOne(table[row, column])))
            .ThenByDescending(column => column)
            .Select(column => Obstacle(table, column, Quantity.IsOne))
            .FirstOrDefault(text => text is not null);
        List<WayOut> ways = [WayOut.Mend(obstacle is null ? "add the missing column" : "write numbers there")];
        ways.AddRange(ids.Length > 0 ? [Pick("if the ids are values")] : []);
        ways.AddRange(table.IsToDivide && table.Rows == wanted ? [Transposing.Way] : []);
        return table.Refusal(
            found + (ids.Length > 0 ? $", of which {table.Labels(ids)} holds ids" : "")
                + (obstacle is null ? "" : $", and {obstacle}"),
            [.. ways]);
    }

    private static void NoteWhatIsSkipped(Table table, int[] values, int[] ids, int[] others, int? wanted)
    {
        foreach (int column in ids.Take(MostNotes))
        {
            table.Note(
                $"column {table.Label(column)} holds ids or row numbers, so it is skipped", Pick("if it is a good"));
        }

        Flaws.Refuse(table, others.Where(column => table.IsToDivide && table.IsEmpty(column)));
        string goods = table.IsToDivide ? "kinds" : "two goods";
        int[] near = [.. others.Where(column => table.Sample.Any(row => Quantity.IsOne(table[row, column])))];
        string fate = $"columns {table.Labels(values)} are read as the {goods}";
        string? why = near.Select(at => Obstacle(table, at, NumberText.IsNumber)).OfType<string>().FirstOrDefault();
        var place = new Place(table.Sheet.Source);
        if (why is not null)
        {
            WayOut[] ways = [WayOut.Mend("mend those cells"), .. Either(table, values)];
            table.Doubt(place, $"{why}, and may be a kind's", fate, ways);
        }
        else if (near is not [] && (wanted is null || !table.IsToDivide))
        {
            table.Doubt(place, $"column {table.Label(near[0])} may be a kind's", fate, Either(table, values));
        }
        else if (others.Length > 0)
        {
            string told = values.Length > MostNotes
                ? $"{(others.Length == 1 ? "column" : "columns")} {table.Labels(others)} "
                    + $"{(others.Length == 1 ? "is" : "are")} not read"
                : $"only {fate}";
            table.Note(told, near is [] ? [] : [Pick("for others")]);
        }
    }

    /// <summary>Names the first cells that keep a column from being one of numbers.</summary>
    private static string? Obstacle(Table table, int column, Func<ReadOnlySpan<char>, bool> isNumber) => table.Sample
        .Where(row => !table[row, column].IsEmpty && !isNumber(table[row, column]) && !table.IsBan(table[row, column]))
        .Take(MostNotes)
        .Select(row => $"{UserText.Quote(table[row, column])} on line {table.LineOf(row)}")
        .ToArray() is [_, ..] cells ? $"column {table.Label(column)} has {string.Join(" and ", cells)}" : null;

    private static WayOut[] Either(Table table, int[] values) =>
        [new(Setting.Columns, table.Keys(values.Cast<int?>()), "if those are the kinds"), Pick("for others")];

    private static WayOut Pick(string advice) => new(Setting.Columns, null, advice);
}
