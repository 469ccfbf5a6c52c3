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
            0 => WithoutHeader(sheet),
            int line => AtLine(sheet, line),
        };

        int titleRows = table.Start - (table.HasHeader ? 1 : 0);
        if (titleRows > 0 && settings.HeaderLine is null or 0)
        {
            sheet.Reading.Note(sheet.Place(titleRows), "the table starts here, and what is above it is skipped");
        }

        return table.Rows > 0 ? table : throw table.Refusal("there is a header, but no rows below it");
    }

    private static Table Detect(Sheet sheet, TableSettings settings)
    {
        int[] top = [.. Enumerable.Range(0, Math.Min(sheet.Rows, Table.SampleRows))];
        int[] withBare = [.. top.Where(row => sheet.CountIn(row, NumberText.IsNumber) >= 2)];
        int[] withAny = [.. top.Where(row => sheet.QuantitiesIn(row) >= 2)];

        // Above bare numbers, "2 GB" is a heading. Above "4 GB", it is a value.
        bool isBare = 2 * withBare.Length >= withAny.Length;
        Func<ReadOnlySpan<char>, bool> isNumber = isBare ? NumberText.IsNumber : Quantity.IsOne;
        int[] withNumbers = isBare ? withBare : withAny;
        if (withNumbers.Length == 0)
        {
            return new Table(sheet, FirstWideRow(sheet) + 1, HasHeader: true);
        }

        // Titles and export details do not reach across the values, as a header does.
        int typical = withNumbers[withNumbers.Length / 2];
        int[] numeric = [.. Enumerable.Range(0, sheet.CellsIn(typical))
            .Where(column => isNumber(sheet[typical, column]))];
        int first = top.First(row => !sheet[row, numeric[^1]].IsEmpty && !sheet[row, numeric[^2]].IsEmpty);

        // A data frame's index has no heading, and may be one of only two columns of numbers.
        if (numeric is [0, _] && first > 0 && isNumber(sheet[first, 0])
            && sheet[first - 1, 0].IsEmpty && sheet.IsWide(first - 1) && sheet.QuantitiesIn(first - 1) == 0)
        {
            return new Table(sheet, first, HasHeader: true);
        }

        var headed = new Table(sheet, first + 1, HasHeader: true);
        int[] words = [.. numeric.Where(column => !isNumber(sheet[first, column]))];
        string corner = headed.Heading(headed.Columns.First());
        bool headsNames = corner.Length == 0 || Headings.OfNames.IsMatch(corner);
        bool isAskedFor = (settings.Columns ?? settings.MentionedGoods) is { } wanted
            && wanted.All(heading => headed.ColumnsHeaded(heading).Length > 0)
            && (headsNames || !wanted.All(heading => CouldBePosition(heading, headed)));
        bool couldBeValues = !headsNames && words.All(column => Quantity.IsOne(sheet[first, column]));
        if (isAskedFor || (words.Length >= 2 && !couldBeValues))
        {
            return headed;
        }

        if (headsNames || words.Length >= 2)
        {
            sheet.Reading.Note(
                sheet.Place(first),
                "this line is read as the header",
                new WayOut(Setting.Header, TableSettings.None, "if it is an agent"));
            return headed;
        }

        int line = sheet.LineOf(first);
        if (words is [int word])
        {
            throw new TableException(
                sheet.Place(first) with { Column = $"{word + 1}" },
                $"{headed.Label(word)} could be a heading or a wrong value",
                new WayOut(Setting.Header, $"{line}", "if this line is the header"),
                WayOut.Mend("put a number there"));
        }

        // Below a row with a gap in it, advice to make this line the header would lose both.
        if (FirstWideRow(sheet) == first)
        {
            sheet.Reading.Note(
                sheet.Place(first),
                "this line holds numbers, so it is read as data",
                new WayOut(Setting.Header, $"{line}", "if it is the header"));
        }

        return WithoutHeader(sheet);
    }

    private static bool CouldBePosition(string heading, Table table) =>
        int.TryParse(heading, CultureInfo.InvariantCulture, out int position) && position <= table.Columns.Count();

    private static Table WithoutHeader(Sheet sheet) => new(sheet, FirstWideRow(sheet), HasHeader: false);

    private static Table AtLine(Sheet sheet, int line)
    {
        int row = Enumerable.Range(0, sheet.Rows).FirstOrDefault(row => sheet.LineOf(row) == line, -1);
        return row >= 0
            ? new Table(sheet, row + 1, HasHeader: true)
            : throw new TableException(
                new Remark(new Place(sheet.Source, line), "no row starts there, so it cannot be the")
                {
                    Culprit = Setting.Header,
                });
    }

    private static int FirstWideRow(Sheet sheet) =>
        Enumerable.Range(0, sheet.Rows).FirstOrDefault(sheet.IsWide);
}
