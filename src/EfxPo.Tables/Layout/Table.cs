using System.Globalization;
using EfxPo.Tables.Numbers;
using EfxPo.Tables.Remarks;
using EfxPo.Tables.Sheets;

namespace EfxPo.Tables.Layout;

/// <summary>
/// The part of a sheet that holds data, and its columns' headings. Rows count from the first of data.
/// </summary>
/// <param name="Sheet">All cells.</param>
/// <param name="Start">The sheet's first row of data.</param>
/// <param name="HasHeader">Whether the row before that is a header.</param>
internal sealed record Table(Sheet Sheet, int Start, bool HasHeader)
{
    /// <summary>How many rows are looked at to tell what a column holds.</summary>
    public const int SampleRows = 100;

    private const int MostListed = 12;

    public int Rows { get; init; } = Sheet.Rows - Start;

    public Reading Reading => Sheet.Reading;

    /// <summary>The columns that have a heading or any content near the top.</summary>
    public IEnumerable<int> Columns => Enumerable.Range(0, Width)
        .Where(column => Heading(column).Length > 0 || Sample.Any(row => !this[row, column].IsEmpty));

    public IEnumerable<int> Sample => Enumerable.Range(0, Math.Min(Rows, SampleRows));

    /// <summary>The sheet's row for each of the table's, once any has been left out.</summary>
    private int[]? Kept { get; init; }

    private ILookup<string, int> ByHeading => field ??= Enumerable.Range(0, Width)
        .Where(column => Heading(column).Length > 0)
        .ToLookup(column => Headings.Plain(Heading(column)), StringComparer.OrdinalIgnoreCase);

    // A workbook's rows end with their last filled cell, and no separator can have gone astray in them.
    private int Width => Sheet.Separator is null ? Sheet.Width : Sheet.CellsIn(ModelRow);

    private int ModelRow => HasHeader ? Start - 1 : Start;

    public ReadOnlySpan<char> this[int row, int column] => Sheet[SheetRow(row), column];

    public int SheetRow(int row) => Kept?[row] ?? Start + row;

    /// <summary>Leaves out some rows.</summary>
    public Table Without(IReadOnlySet<int> rows) => rows.Count == 0 ? this : this with
    {
        Rows = Rows - rows.Count,
        Kept = [.. Enumerable.Range(0, Rows).Where(row => !rows.Contains(row)).Select(SheetRow)],
    };

    public string Heading(int column) => HasHeader ? Sheet[Start - 1, column].ToString() : "";

    /// <summary>A column's heading in quotes, or its position if it has none.</summary>
    public string Label(int column) =>
        Heading(column) is { Length: > 0 } heading ? UserText.Quote(heading) : $"{column + 1}";

    public string Labels(IReadOnlyCollection<int> columns) =>
        string.Join(", ", columns.Take(MostListed).Select(Label))
        + (columns.Count > MostListed ? $" and {columns.Count - MostListed} more" : "");

    public int LineOf(int row) => Sheet.LineOf(SheetRow(row));

    public Place Place(int row, int column) => new(Sheet.Source, LineOf(row), Label(column));

    public TableException Refusal(int row, int column, string cause, params WayOut[] waysOut) =>
        new(Place(row, column), cause, waysOut);

    /// <summary>Refuses the table's shape, at its header or else its first row.</summary>
    public TableException Refusal(string cause, params WayOut[] waysOut) => new(Sheet.Place(ModelRow), cause, waysOut);

    public void Note(int row, int column, string cause, params WayOut[] waysOut) =>
        Reading.Note(Place(row, column), cause, waysOut);

    /// <summary>A note on the whole table.</summary>
    public void Note(string cause, params WayOut[] waysOut) => Reading.Note(new Place(Sheet.Source), cause, waysOut);

    /// <summary>What a setting must say to name a column.</summary>
    public string Key(int column) => ColumnsHeaded(Heading(column)) is [_] ? Heading(column) : $"{column + 1}";

    /// <summary>Whether at least half of a column's filled cells pass a test.</summary>
    public bool Holds(int column, Func<ReadOnlySpan<char>, bool> test)
    {
        Reading.Cancellation.ThrowIfCancellationRequested();
        int passed = Sample.Count(row => !this[row, column].IsEmpty && test(this[row, column]));
        return passed > 0 && 2 * passed >= Sample.Count(row => !this[row, column].IsEmpty);
    }

    public bool HoldsNumbers(int column) => Holds(column, NumberText.IsNumber);

    public bool HoldsQuantities(int column) => Holds(column, Quantity.IsOne);

    /// <summary>How many different things a column says near the top.</summary>
    public int KindsIn(int column) => Sample.Select(row => this[row, column].ToString()).Distinct().Count();

    public bool HoldsFractions(int column) => Sample.Any(row =>
        NumberText.Read(this[row, column], '.', out ExactNumber number) == NumberFault.None
            ? number.Exponent < 0
            : NumberText.Read(this[row, column], ',', out number) == NumberFault.None && number.Exponent < 0);

    public int[] ColumnsHeaded(string heading) => [.. ByHeading[Headings.Plain(heading)]];

    /// <summary>The column that a setting names: by heading, or by position unless headings are numbers too.</summary>
    public int Find(string name, Setting setting)
    {
        int[] headed = ColumnsHeaded(name);
        if (headed.Length > 1)
        {
            throw Refusal(
                $"columns {headed[0] + 1} and {headed[1] + 1} are both called {Label(headed[0])}",
                WayOut.Mend("rename one"));
        }

        bool byPosition = !Columns.Any(column => NumberText.IsNumber(Heading(column)));
        return headed is [int only] ? only
            : byPosition && int.TryParse(name, CultureInfo.InvariantCulture, out int at) && at >= 1 && at <= Width
                ? at - 1
            : throw new TableException(new Remark(
                Sheet.Place(ModelRow),
                $"there is no column {UserText.Quote(name)} for",
                WayOut.Mend($"the columns are {Labels([.. Columns])}"))
            {
                Culprit = setting,
            });
    }

    /// <summary>Refuses a row that a stray separator has made too long, since its values have moved.</summary>
    public void CheckWidths()
    {
        (int extent, int width) = (Sheet.ExtentOf(ModelRow), Width);
        for (int row = Start; Sheet.Width > width && row < Start + Rows; row++)
        {
            if (Sheet.CellsIn(row) > width && Sheet.ExtentOf(row) > extent)
            {
                throw new TableException(
                    Sheet.Place(row) with { Column = $"{extent + 1}" },
                    $"the row has {Sheet.CellsIn(row)} cells, but line {Sheet.LineOf(ModelRow)} has {Width}",
                    WayOut.Mend($"put quotes around a cell that contains {UserText.Quote($"{Sheet.Separator}")}"));
            }
        }
    }
}
