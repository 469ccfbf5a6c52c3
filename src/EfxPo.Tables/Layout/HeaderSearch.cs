using System.Globalization;
using EfxPo.Tables.Numbers;
using EfxPo.Tables.Remarks;
using EfxPo.Tables.Sheets;

namespace EfxPo.Tables.Layout;

/// <summary>
/// Finds where a sheet's table starts. It searches from the top, so that a row with a bad value is refused later
/// and never taken for a title.
/// </summary>
internal static class HeaderSearch
{
    public static Table Find(Sheet sheet, TableSettings settings)
    {
        Table table = settings.HeaderLine switch
        {
            null => Detect(sheet, settings),
            0 => WithoutHeader(sheet, settings),
            int line => AtLine(sheet, line, settings),
        };

        int titleRows = table.Start - (table.HasHeader ? 1 : 0);
        if (titleRows > 0 && settings.HeaderLine is null or 0)
        {
            sheet.Reading.Note(sheet.Place(titleRows), "the table starts here, and what is above it is skipped");
        }

        table = table.Rows > 1 && IsForMachines(sheet, table.Start) ? table.Without(new HashSet<int> { 0 }) : table;
        return table.Rows > 0 ? table : throw table.Refusal("there is a header, but no rows below it");
    }

    private static Table Detect(Sheet sheet, TableSettings settings)
    {
        int[] top = [.. Enumerable.Range(0, Math.Min(sheet.Rows, Table.SampleRows))];
        bool IsBan(ReadOnlySpan<char> cell) => settings.Stance == Stance.Divide && Quantity.IsBan(cell);
        int[] RowsWith(int fewest, Func<ReadOnlySpan<char>, bool> test) => [.. top.Where(row =>
            sheet.CountIn(row, test) is > 0 and int numbers && numbers + sheet.CountIn(row, IsBan) >= fewest)];

        Func<ReadOnlySpan<char>, bool> isAny =
            RowsWith(2, Quantity.IsOne) is [] ? Quantity.IsOneOrScore : Quantity.IsOne;

        // A row has only one number if there is one kind, or if the rest are blanks.
        int least = settings.Stance == Stance.Divide && RowsWith(2, isAny) is [] ? 1 : 2;
        (int[] withBare, int[] withAny) = (RowsWith(least, NumberText.IsNumber), RowsWith(least, isAny));

        // Above bare numbers, "2 GB" is a heading. Above "4 GB", it is a value.
        bool isBare = 2 * withBare.Length >= withAny.Length;
        Func<ReadOnlySpan<char>, bool> isNumber = isBare ? NumberText.IsNumber : isAny;
        int[] withNumbers = isBare ? withBare : withAny;
        if (withNumbers.Length == 0)
        {
            return new Table(sheet, FirstWideRow(sheet) + 1, hasHeader: true, settings);
        }

        // Titles and export details do not reach across the values, as a header does.
        int typical = withNumbers[withNumbers.Length / 2];
        int[] numeric = [.. Enumerable.Range(0, sheet.CellsIn(typical))
            .Where(column => isNumber(sheet[typical, column]) || IsBan(sheet[typical, column]))];
        int first = top.First(row => (sheet.IsWide(row) || !sheet.IsWide(typical))
            && numeric[^least..].All(column => !sheet[row, column].IsEmpty));

        // A survey may head its columns thrice: with codes, with the questions, and for machines.
        if (first + 3 < sheet.Rows && IsForMachines(sheet, first + 2))
        {
            return new Table(sheet, first + 2, hasHeader: true, settings);
        }

        // A data frame's index has no heading, and may be one of only two columns of numbers.
        if (numeric is [0, _] && first > 0 && isNumber(sheet[first, 0])
            && sheet[first - 1, 0].IsEmpty && sheet.IsWide(first - 1) && sheet.QuantitiesIn(first - 1) == 0)
        {
            return new Table(sheet, first, hasHeader: true, settings);
        }

        var headed = new Table(sheet, first + 1, hasHeader: true, settings);
        int[] words = [.. numeric.Where(column => !isNumber(sheet[first, column]))];
        string corner = headed.Heading(headed.Columns[0]);
        bool headsNames = corner.Length == 0 || Headings.OfNames.IsMatch(corner);
        bool isAskedFor = (settings.List(Setting.Columns) ?? settings.Supply?.Names) is { } wanted
            && wanted.All(heading => headed.ColumnsHeaded(heading).Length > 0)
            && (headsNames || !wanted.All(heading => CouldBePosition(heading, headed)));
        bool couldBeValues = !headsNames && words.All(column => Quantity.IsOne(sheet[first, column]));
        bool areBans = !headsNames && words.All(column => IsBan(sheet[first, column]));
        if (isAskedFor || (words.Length >= least && !couldBeValues && !areBans))
        {
            return headed;
        }

        // Such as 3090 and 4090, or 101, 102 and 103.
        ulong?[] labels = [.. numeric.Select(column => TableSettings.Whole(headed.Heading(column)))];
        bool ascend = labels.Length > 1 && labels.Zip(labels.Skip(1)).All(pair => pair.First < pair.Second);
        if (headsNames || (words.Length >= least && !areBans) || (headed.IsToDivide && Tower(headed, numeric, labels)))
        {
            sheet.Reading.Note(
                sheet.Place(first),
                "this line is read as the header",
                new WayOut(Setting.Header, TableSettings.None, "if it is an agent"));
            return headed;
        }

        var asHeader = new WayOut(Setting.Header, $"{sheet.LineOf(first)}", "if this line is the header");
        var asData = new WayOut(Setting.Header, TableSettings.None, "if it is an agent");
        if (words is [int word, ..])
        {
            throw new TableException(
                sheet.Place(first) with { Column = $"{word + 1}" },
                $"{headed.Label(word)} could be a heading or a {(areBans ? "ban" : "wrong value")}",
                asHeader,
                areBans ? asData : WayOut.Mend("put a number there"));
        }

        // Below a row with a gap in it, advice to make this line the header would lose both.
        if (FirstWideRow(sheet) == first)
        {
            sheet.Reading.Note(
                sheet.Place(first),
                headed.IsToDivide && ascend && headed.Rows > 0
                    ? throw headed.Refusal("these numbers could be headings or values", asHeader, asData)
                    : "this line holds numbers, so it is read as data",
                asHeader);
        }

        return WithoutHeader(sheet, settings);
    }

    /// <summary>Whether different whole numbers stand above at least two rows of far shorter ones.</summary>
    private static bool Tower(Table headed, int[] columns, ulong?[] labels)
    {
        const int FewestTimes = 100;
        bool IsFarBelow(ReadOnlySpan<char> cell, ulong? label) => cell.IsEmpty || headed.IsBan(cell)
            || ((NumberText.Read(cell, '.', out ExactNumber number) == NumberFault.None
                || NumberText.Read(cell, ',', out number) == NumberFault.None) && FewestTimes * number.Roughly < label);

        return headed.Rows > 1 && labels.Length > 1 && labels.OfType<ulong>().Distinct().Count() == labels.Length
            && columns.Zip(labels).All(top => headed.Sample.All(row => IsFarBelow(headed[row, top.First], top.Second)));
    }

    private static bool IsForMachines(Sheet sheet, int row) =>
        sheet.IsWide(row) && sheet.CountIn(row, cell => !cell.IsEmpty && cell is not ['{', '"', .., '}']) == 0;

    private static bool CouldBePosition(string heading, Table table) =>
        int.TryParse(heading, CultureInfo.InvariantCulture, out int position) && position <= table.Columns.Length;

    private static Table WithoutHeader(Sheet sheet, TableSettings settings) =>
        new(sheet, FirstWideRow(sheet), hasHeader: false, settings);

    private static Table AtLine(Sheet sheet, int line, TableSettings settings) =>
        new Table(sheet, 0, hasHeader: false, settings).RowAt(line) is int row
            ? new Table(sheet, row + 1, hasHeader: true, settings)
            : throw new TableException(
                new Remark(new Place(sheet.Source, line), "no row starts there, so it cannot be the")
                {
                    Culprit = Setting.Header,
                });

    private static int FirstWideRow(Sheet sheet) =>
        Enumerable.Range(0, sheet.Rows).FirstOrDefault(sheet.IsWide);
}
