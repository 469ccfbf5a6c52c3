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

    /// <summary>The columns that have a heading or any content near the top.</summary>
    public IEnumerable<int> Columns => Enumerable.Range(0, Width)
        .Where(column => Heading(column).Length > 0 || Sample.Any(row => !this[row, column].IsEmpty));

    private IEnumerable<int> Sample => Enumerable.Range(0, Math.Min(Rows, SampleRows));

    private int Width => Sheet.CellsIn(ModelRow);

    private int ModelRow => HasHeader ? Start - 1 : Start;

    public ReadOnlySpan<char> this[int row, int column] => Sheet[Start + row, column];

    public string Heading(int column) => HasHeader ? Sheet[Start - 1, column].ToString() : "";

    /// <summary>A column's heading in quotes, or its position if it has none.</summary>
    public string Label(int column) =>
        Heading(column) is { Length: > 0 } heading ? UserText.Quote(heading) : $"{column + 1}";

    public string Labels(IReadOnlyCollection<int> columns) =>
        string.Join(", ", columns.Take(MostListed).Select(Label))
        + (columns.Count > MostListed ? $" and {columns.Count - MostListed} more" : "");

    public int LineOf(int row) => Sheet.LineOf(Start + row);

    public Place Place(int row, int column) => new(Sheet.Source, LineOf(row), Label(column));

    public TableException Refusal(int row, int column, string cause, params WayOut[] waysOut) =>
        new(Place(row, column), cause, waysOut);

    /// <summary>Refuses the table's shape, at its header or else its first row.</summary>
    public TableException Refusal(string cause, params WayOut[] waysOut) => new(Sheet.Place(ModelRow), cause, waysOut);

    /// <summary>Whether at least half of a column's filled cells are numbers.</summary>
    public bool HoldsNumbers(int column)
    {
        int numbers = Sample.Count(row => NumberText.IsNumber(this[row, column]));
        return numbers > 0 && 2 * numbers >= Sample.Count(row => !this[row, column].IsEmpty);
    }

    public bool HoldsFractions(int column) => Sample.Any(row =>
        NumberText.Read(this[row, column], '.', out ExactNumber number) == NumberFault.None
            ? number.Exponent < 0
            : NumberText.Read(this[row, column], ',', out number) == NumberFault.None && number.Exponent < 0);

    public int[] ColumnsHeaded(string heading) =>
        [.. Columns.Where(column => Headings.Match(Heading(column), heading))];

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
        int extent = Sheet.ExtentOf(ModelRow);
        for (int row = Start; row < Start + Rows; row++)
        {
            if (Sheet.CellsIn(row) > Width && Sheet.ExtentOf(row) > extent)
            {
                throw new TableException(
                    Sheet.Place(row) with { Column = $"{extent + 1}" },
                    $"the row has {Sheet.CellsIn(row)} cells, but line {Sheet.LineOf(ModelRow)} has {Width}",
                    WayOut.Mend($"put quotes around a cell that contains {UserText.Quote($"{Sheet.Separator}")}"));
            }
        }
    }
}
