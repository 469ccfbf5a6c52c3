using EfxPo.Tables.Cells;
using EfxPo.Tables.Layout;
using EfxPo.Tables.Numbers;
using EfxPo.Tables.Remarks;
using EfxPo.Tables.Sheets;

namespace EfxPo.Tables;

/// <summary>
/// The user's table of agents: who they are, what each good is worth to them, and their weights and caps. It keeps
/// nothing of the sheet that it was read from.
/// </summary>
internal sealed class AgentTable
{
    private const int MostListed = 5;

    private readonly int[] _lines;
    private readonly int _weightExponent;

    private AgentTable(Table table, ColumnRoles columns, Values[] values, DecimalMark mark, TableSettings settings)
    {
        string HeadingOr(int? column, string fallback) =>
            column is int at && table.Heading(at) is { Length: > 0 } heading ? heading : fallback;
        string Good(int good) => settings.Goods?[good] is { Length: > 0 } name ? name : GoodHeadings[good];

        (Source, Columns, Values) = (table.Sheet.Source, columns, values);
        GoodHeadings = [HeadingOr(columns.First, "first"), HeadingOr(columns.Second, "second")];
        (FirstGood, SecondGood) = (Good(0), Good(1));
        (NameHeading, CountHeading) = (HeadingOr(columns.Name, "name"), HeadingOr(columns.Count, "count"));
        WeightHeading = HeadingOr(columns.Weight, "weight");

        var wholes = new WholeColumns(table, mark);
        Counts = columns.Count is int count ? wholes.Counts(count) : null;
        Weights = columns.Weight is int weight ? wholes.Weights(weight, out _weightExponent) : null;
        FirstCaps = wholes.Caps(columns.FirstCap, settings.Caps?.First);
        SecondCaps = wholes.Caps(columns.SecondCap, settings.Caps?.Second);
        TotalCaps = wholes.Caps(columns.TotalCap, settings.Cap);
        Exact = new ExactColumns(table, columns, values);
        _lines = [.. Enumerable.Range(0, table.Rows).Select(table.LineOf)];
        Names = new Roster(table, columns.Name); // Last, since it spends the sheet.
    }

    public string Source { get; }

    public ColumnRoles Columns { get; }

    public Roster Names { get; }

    /// <summary>As the table has them.</summary>
    public Values[] Values { get; }

    /// <summary>The same as the solver takes them.</summary>
    public ExactColumns Exact { get; }

    /// <summary>How many agents each row stands for, or null if the table has no cohorts.</summary>
    public ulong[]? Counts { get; }

    /// <summary>Above 0, and all scaled by one power of ten to be whole. Null if the table has none.</summary>
    public ulong[]? Weights { get; }

    /// <summary>Null if nobody has one, and <see cref="TableSettings.NoCap"/> for a row that has none.</summary>
    public ulong[]? FirstCaps { get; }

    /// <inheritdoc cref="FirstCaps"/>
    public ulong[]? SecondCaps { get; }

    /// <inheritdoc cref="FirstCaps"/>
    public ulong[]? TotalCaps { get; }

    public bool HasCaps => (FirstCaps ?? SecondCaps ?? TotalCaps) is not null;

    /// <summary>The names of the rows that a weight of 0 left out.</summary>
    public IReadOnlySet<string> LeftOut { get; private init; } = new HashSet<string>();

    public int Rows => Values.Length;

    public string NameHeading { get; }

    public string FirstGood { get; }

    public string SecondGood { get; }

    /// <summary>What the table calls the two goods, which the user may have renamed.</summary>
    public string[] GoodHeadings { get; }

    public string CountHeading { get; }

    public string WeightHeading { get; }

    /// <summary>The header and the rows of data, before any column has a role.</summary>
    public static Table Locate(Sheet sheet, TableSettings settings) =>
        Margins.WithoutFootnotes(HeaderSearch.Find(sheet, settings));

    /// <summary>Spends the table: its cells cannot be read afterwards.</summary>
    public static AgentTable Read(Table table, TableSettings settings)
    {
        table.CheckWidths();
        table = Margins.WithoutSubheadings(table);
        var columns = ColumnRoles.Choose(table, settings);
        table = TotalRows.SettleFoot(table, columns.Name, settings.KeepTotalRow);
        var mark = DecimalMark.Of(table, columns.Numbers, settings.DecimalMark);
        table = WithoutWeightless(table, columns, mark, out HashSet<string> leftOut);

        Values[] values = ReadValues(table, columns, mark);
        if (TotalRows.Find(table, columns.Name, values, settings.KeepTotalRow) is { Count: > 0 } totals)
        {
            (table, values) = (table.Without(totals), [.. values.Where((_, row) => !totals.Contains(row))]);
        }

        if (settings.KeepTotalRow != true && !TotalRows.NoteUnnamed(table, columns.First, values))
        {
            Margins.NoteRowsApart(table, columns.Name ?? columns.First);
        }

        NameColumn.NoteSecondAnswers(table, columns.Name);
        return new AgentTable(table, columns, values, mark, settings) { LeftOut = leftOut };
    }

    public ulong CountOf(int row) => Counts?[row] ?? 1;

    /// <summary>A row's weight as the table has it.</summary>
    public Amount WeightOf(int row) => new(Weights?[row] ?? 1, _weightExponent);

    public int LineOf(int row) => _lines[row];

    private static Values[] ReadValues(Table table, ColumnRoles columns, DecimalMark mark)
    {
        var numbers = new NumberCells(table, mark);
        var values = new Values[table.Rows];
        for (int row = 0; row < values.Length; row++)
        {
            table.Reading.Cancellation.ThrowIfCancellationRequested();
            values[row] = new Values(numbers.Value(row, columns.First), numbers.Value(row, columns.Second));
        }

        return values;
    }

    // This comes before the values are read, since someone who takes no part need not give any.
    private static Table WithoutWeightless(
        Table table, ColumnRoles columns, DecimalMark mark, out HashSet<string> names)
    {
        names = [];
        if (columns.Weight is not int column
            || new WholeColumns(table, mark).Weightless(column) is not { Count: > 0 } rows)
        {
            return table;
        }

        if (rows.Count == table.Rows)
        {
            throw table.Refusal(0, column, "every weight is 0; there must be at least one agent");
        }

        string[] listed =
            [.. rows.Order().Select(row => columns.Name is int name ? table[row, name].ToString() : $"{row + 1}")];
        string who = string.Join(", ", listed.Take(MostListed).Select(name => UserText.Quote(name)))
            + (listed.Length > MostListed ? $" and {listed.Length - MostListed} more" : "");
        table.Note(rows.Min(), column, $"a weight of 0 leaves out {who}");
        names = [.. listed];
        return table.Without(rows);
    }
}
