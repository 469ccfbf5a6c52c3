using System.Globalization;
using EfxPo.Tables.Numbers;
using EfxPo.Tables.Remarks;
using EfxPo.Tables.Sheets;

namespace EfxPo.Tables.Layout;

/// <summary>
/// The part of a sheet that holds data, and its columns' headings. Rows count from the first of data.
/// </summary>
/// <param name="sheet">All cells.</param>
/// <param name="start">The sheet's first row of data.</param>
/// <param name="hasHeader">Whether the row before that is a header.</param>
/// <param name="settings">What the user has said of it.</param>
internal sealed class Table(Sheet sheet, int start, bool hasHeader, TableSettings settings)
{
    /// <summary>How many rows are looked at to tell what a column holds.</summary>
    public const int SampleRows = 100;

    private const string ByPosition = "column";

    private bool? _hasNumericHeading;

    public Sheet Sheet => sheet;

    public int Start => start;

    public bool HasHeader => hasHeader;

    public TableSettings Settings => settings;

    /// <summary>Whether it may have any number of kinds, and bans, and its doubts are questions.</summary>
    public bool IsToDivide => settings.Stance == Stance.Divide;

    public int Rows { get; private init; } = sheet.Rows - start;

    public Reading Reading => Sheet.Reading;

    /// <summary>The columns that have a heading or any content near the top.</summary>
    public int[] Columns => field ??= [.. Enumerable.Range(0, Width)
        .Where(column => Heading(column).Length > 0 || Sample.Any(row => !this[row, column].IsEmpty))];

    public IEnumerable<int> Sample => Enumerable.Range(0, Math.Min(Rows, SampleRows));

    /// <summary>The place of the header, or else of the first row.</summary>
    public Place Top => Sheet.Place(ModelRow);

    /// <summary>The sheet's row for each of the table's, once any has been left out.</summary>
    private int[]? Kept { get; init; }

    private string[] Header => field ??= !HasHeader ? []
        : [.. Enumerable.Range(0, Sheet.CellsIn(Start - 1)).Select(column => Sheet[Start - 1, column].ToString())];

    private ILookup<string, int> ByHeading => field ??= Enumerable.Range(0, Width)
        .Where(column => Heading(column).Length > 0)
        .ToLookup(column => Headings.Plain(Heading(column)), StringComparer.OrdinalIgnoreCase);

    private bool HasNumericHeading => _hasNumericHeading ??= Header.Any(heading => NumberText.IsNumber(heading));

    // A workbook's rows end with their last filled cell, and no separator can have gone astray in them.
    private int Width => Sheet.Separator is null ? Sheet.Width : Sheet.CellsIn(ModelRow);

    private int ModelRow => HasHeader ? Start - 1 : Start;

    public ReadOnlySpan<char> this[int row, int column] => Sheet[SheetRow(row), column];

    /// <summary>Some cells of a row, with spaces between them.</summary>
    public string Joined(int row, int[] columns) =>
        string.Join(' ', columns.Select(column => this[row, column].ToString())).Trim();

    public int SheetRow(int row) => Kept?[row] ?? Start + row;

    /// <summary>Only the first rows.</summary>
    public Table Take(int rows) => new(Sheet, Start, HasHeader, Settings) { Rows = rows, Kept = Kept };

    public Table Only(int row) => new(Sheet, Start, HasHeader, Settings) { Rows = 1, Kept = [SheetRow(row)] };

    public Table Without(IReadOnlySet<int> rows) => rows.Count == 0 ? this : new(Sheet, Start, HasHeader, Settings)
    {
        Rows = Rows - rows.Count,
        Kept = [.. Enumerable.Range(0, Rows).Where(row => !rows.Contains(row)).Select(SheetRow)],
    };

    public string Heading(int column) => column < Header.Length ? Header[column] : "";

    /// <summary>A column's heading in quotes, or its position if it has none.</summary>
    public string Label(int column) =>
        Heading(column) is { Length: > 0 } heading ? UserText.Quote(heading) : $"{column + 1}";

    public string Labels(IReadOnlyCollection<int> columns) => UserText.List(columns, Label);

    public int LineOf(int row) => Sheet.LineOf(SheetRow(row));

    /// <summary>The first row that starts on a line or after it, or else the number of rows.</summary>
    public int RowFrom(int line)
    {
        (int low, int high) = (0, Rows);
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = LineOf(middle) < line ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    public int? RowAt(int line) => RowFrom(line) is int row && row < Rows && LineOf(row) == line ? row : null;

    public Place Place(int row, int column) => new(Sheet.Source, LineOf(row), Label(column));

    public TableException Refusal(int row, int column, string cause, params WayOut[] waysOut) =>
        new(Place(row, column), cause, waysOut);

    /// <summary>Refuses the table's shape.</summary>
    public TableException Refusal(string cause, params WayOut[] waysOut) => new(Top, cause, waysOut);

    /// <summary>Refuses a setting, whose name ends the cause.</summary>
    public TableException Refusal(string cause, Setting culprit, string mend) =>
        new(new Remark(Top, cause, WayOut.Mend(mend)) { Culprit = culprit });

    public void Note(int row, int column, string cause, params WayOut[] waysOut) =>
        Reading.Note(Place(row, column), cause, waysOut);

    /// <summary>A note on the whole table.</summary>
    public void Note(string cause, params WayOut[] waysOut) => Reading.Note(new Place(Sheet.Source), cause, waysOut);

    /// <summary>Asks about what could be read in two ways, or else notes which it was: "cause, but fate".</summary>
    public void Doubt(Place place, string cause, string fate, params WayOut[] waysOut) => Reading.Note(
        place, IsToDivide ? throw new TableException(place, cause, waysOut) : $"{cause}, but {fate}", waysOut);

    /// <summary>Refuses what is wrong, unless a stored answer rests on its fate.</summary>
    public void Fault(Place place, string cause, string fate, params WayOut[] waysOut) => Doubt(
        place,
        Settings.Stance == Stance.Stored ? cause : throw new TableException(place, cause, waysOut),
        fate,
        waysOut);

    /// <summary>What a setting must say to name a column.</summary>
    public string Key(int column) => ColumnsHeaded(Heading(column)) is [_] ? Heading(column)
        : $"{(HasNumericHeading ? ByPosition : "")}{column + 1}";

    /// <summary>The same for a list, in which a kind may have no column.</summary>
    public string Keys(IEnumerable<int?> columns) =>
        DelimitedText.Row(columns.Select(column => column is int at ? Key(at) : TableSettings.None));

    /// <summary>Whether at least half of a column's filled cells pass a test. Bans count neither way.</summary>
    public bool Holds(int column, Func<ReadOnlySpan<char>, bool> test)
    {
        Reading.Cancellation.ThrowIfCancellationRequested();
        int[] filled = [.. Sample.Where(row => !this[row, column].IsEmpty && !IsBan(this[row, column]))];
        int passed = filled.Count(row => test(this[row, column]));
        return passed > 0 && 2 * passed >= filled.Length;
    }

    public bool IsBan(ReadOnlySpan<char> cell) => IsToDivide && Quantity.IsBan(cell);

    public bool IsEmpty(int column) => Sample.All(row => this[row, column].IsEmpty);

    public bool HoldsNumbers(int column) => Holds(column, NumberText.IsNumber);

    public bool HoldsQuantities(int column) => Holds(column, IsToDivide ? Quantity.IsOneOrScore : Quantity.IsOne);

    /// <summary>How many different things a column says near the top.</summary>
    public int VarietyOf(int column) => Sample.Select(row => this[row, column].ToString()).Distinct().Count();

    public bool Repeats(int column) => VarietyOf(column) < Sample.Count();

    public bool HoldsFractions(int column) => Sample.Any(row =>
        NumberText.Read(this[row, column], '.', out ExactNumber number) == NumberFault.None
            ? number.Exponent < 0
            : NumberText.Read(this[row, column], ',', out number) == NumberFault.None && number.Exponent < 0);

    public int[] ColumnsHeaded(string heading) => [.. ByHeading[Headings.Plain(heading)]];

    /// <summary>
    /// The column that a setting names: by heading, or else by position, as "column4" or, unless headings are numbers
    /// too, as "4".
    /// </summary>
    public int Find(string name, Setting setting)
    {
        int[] headed = ColumnsHeaded(name);
        if (headed is [int one, int other, ..])
        {
            throw Refusal(
                $"columns {one + 1} and {other + 1} are both called {Label(one)}",
                WayOut.Mend($"rename one, or call them {Key(one)} and {Key(other)}"));
        }

        string position = name.StartsWith(ByPosition, StringComparison.OrdinalIgnoreCase) ? name[ByPosition.Length..]
            : HasNumericHeading ? ""
            : name;
        return headed is [int only] ? only
            : int.TryParse(position, CultureInfo.InvariantCulture, out int at) && at >= 1 && at <= Width ? at - 1
            : throw NoColumn(name, setting);
    }

    public TableException NoColumn(string name, Setting setting) =>
        Refusal($"there is no column {UserText.Quote(name)} for", setting, $"the columns are {Labels(Columns)}");

    /// <summary>Refuses to read so many columns of every row, if that would be far more cells than there are.</summary>
    public void CheckArea(int columns)
    {
        const int Slack = 1 << 14;
        if ((long)Rows * columns > Slack + (2L * Sheet.Cells))
        {
            throw Refusal("most rows end long before the header does", WayOut.Mend("fill them out"));
        }
    }

    /// <summary>Refuses a row that a stray separator has made too long, since its values have moved.</summary>
    public void CheckWidths()
    {
        (int extent, int width) = (Sheet.ExtentOf(ModelRow), Width);
        for (int at = 0; Sheet.Width > width && at < Rows; at++)
        {
            int row = SheetRow(at);
            if (Sheet.CellsIn(row) > width && Sheet.ExtentOf(row) > extent)
            {
                throw new TableException(
                    Sheet.Place(row) with { Column = $"{extent + 1}" },
                    $"the row has {Sheet.CellsIn(row)} cells, but line {Top.Line} has {Width}",
                    WayOut.Mend($"put quotes around a cell that contains {UserText.Quote($"{Sheet.Separator}")}"));
            }
        }
    }
}
