using EfxPo.Tables.Cells;
using EfxPo.Tables.Layout;
using EfxPo.Tables.Numbers;
using EfxPo.Tables.Remarks;
using EfxPo.Tables.Sheets;

namespace EfxPo.Tables;

/// <summary>
/// The user's table of agents: who they are, what each of its kinds is worth to them, their weights and bounds, and the
/// supply. It keeps nothing of the sheet that it was read from.
/// </summary>
internal sealed class AgentTable
{
    private readonly int[] _lines;
    private readonly int _weightExponent;

    private AgentTable(Table table)
    {
        table = DoubtfulRows.WithoutSkipped(table);
        table.CheckWidths();
        (table, Table? supplyRow) = Supplies.Split(Margins.WithoutSubheadings(table));
        var columns = new ColumnRoles(table);
        table = TotalRows.SettleFoot(table, columns.Name);
        var mark = DecimalMark.Of(table, columns.Numbers);
        (table, LeftOut) = WithoutWeightless(table, columns, mark);
        Flaws.Refuse(table, [.. columns.Names, .. columns.Numbers]);

        var cells = new ValueCells(table, columns.Kinds, mark);
        (table, ValueRows written) = TotalRows.Settle(table, columns, cells.Read());
        (Source, Stance, Chores) = (table.Sheet.Source, table.Settings.Stance, table.Settings.Chores);
        KindHeadings = HeadingsOf(table, columns.Kinds);
        string[]? renamed = table.Settings.List(Setting.Goods);
        Kinds = [.. KindHeadings.Select((heading, kind) =>
            renamed?.ElementAtOrDefault(kind) is { Length: > 0 } name ? name : heading)];
        Supply = Supplies.Read(table, supplyRow, columns.Kinds, mark, Kinds, KindHeadings);
        DoubtfulRows.Ask(table, columns, written, Supply);
        Values = Scales.Settle(table, columns.Kinds, written);
        ValueCells.CheckExact(table, columns.Kinds, Values);

        var wholes = new WholeColumns(table, mark);
        Counts = columns.Count is int count ? wholes.Counts(count) : null;
        Weights = columns.Of(Rule.Weight) is int weight ? wholes.Weights(weight, out _weightExponent) : null;
        Caps = wholes.Bounds(Rule.Cap, columns, cells.HasBans ? cells.IsBan : null);
        Minimums = wholes.Bounds(Rule.Minimum, columns, isZero: null);

        NameHeading = HeadingOr(table, columns.Names is [int name] ? name : null, "name");
        CountHeading = HeadingOr(table, columns.Count, "count");
        WeightHeading = HeadingOr(table, columns.Of(Rule.Weight), "weight");
        _lines = [.. Enumerable.Range(0, table.Rows).Select(table.LineOf)];
        Names = new Roster(table, columns.Names, columns.OtherNames); // Last, since it spends the sheet.
    }

    public string Source { get; }

    /// <summary>That with which it was read.</summary>
    public Stance Stance { get; }

    public bool Chores { get; }

    public int Rows => Values.Rows;

    public Roster Names { get; }

    /// <summary>What each kind is called.</summary>
    public string[] Kinds { get; }

    /// <summary>What the table calls the kinds, which the user may have renamed.</summary>
    public string[] KindHeadings { get; }

    /// <summary>The copies of each kind, or null if the user has not said.</summary>
    public ulong[]? Supply { get; }

    public ValueRows Values { get; }

    /// <summary>How many agents each row stands for, or null if the table has no cohorts.</summary>
    public ulong[]? Counts { get; }

    /// <summary>Above 0, and all scaled by one power of ten to be whole. Null if the table has none.</summary>
    public ulong[]? Weights { get; }

    public Bound Caps { get; }

    public Bound Minimums { get; }

    /// <summary>The names of the rows that a weight of 0 left out.</summary>
    public IReadOnlySet<string> LeftOut { get; }

    public string NameHeading { get; }

    public string CountHeading { get; }

    public string WeightHeading { get; }

    /// <summary>The header and a row for each agent, before any column has a role.</summary>
    public static Table Locate(Sheet sheet, TableSettings settings) =>
        Transposing.Settle(Margins.WithoutFootnotes(HeaderSearch.Find(sheet, settings)));

    /// <summary>Spends the sheet, unless it <see cref="Sheet.IsKept"/>: its cells cannot be read afterwards.</summary>
    public static AgentTable Read(Sheet sheet, TableSettings settings) => new(Locate(sheet, settings));

    /// <inheritdoc cref="Read(Sheet, TableSettings)"/>
    public static AgentTable Read(Table table) => new(table);

    public ulong[] RequireSupply() => Supply ?? throw new TableException(
        new Place(Source),
        "the supply is needed",
        new WayOut(Setting.Supply, null, $"with the copies of {UserText.List(Kinds)}, in that order"));

    public ulong CountOf(int row) => Counts?[row] ?? 1;

    /// <summary>A row's weight as the table has it.</summary>
    public Amount WeightOf(int row) => new(Weights?[row] ?? 1, _weightExponent);

    public bool IsBanned(int row, int kind) => Caps.Of(row, kind) == 0;

    public int LineOf(int row) => _lines[row];

    /// <summary>As the library divides and audits it. It knows no cohorts.</summary>
    public Problem ToProblem(ulong[]? history = null, ulong lottery = 0)
    {
        T[] Each<T>(Action<int, Span<T>> copy)
        {
            var cells = new T[Rows * Kinds.Length];
            for (int row = 0; row < Rows; row++)
            {
                copy(row, cells.AsSpan(row * Kinds.Length, Kinds.Length));
            }

            return cells;
        }

        ulong[] supply = Counts is null ? RequireSupply() : throw new InvalidOperationException("It has cohorts.");
        Problem problem = Values.AreIntegers
            ? new Problem(supply, Each<ulong>(Values.CopyTo))
            : new Problem(supply, Each<double>(Values.CopyTo));
        return problem with
        {
            Weights = Weights,
            TotalCaps = Caps.InAll,
            Caps = Caps.OfEach,
            TotalMinimums = Minimums.InAll,
            Minimums = Minimums.OfEach,
            History = history,
            Rules = new Rules { Chores = Chores, Lottery = lottery },
        };
    }

    private static string HeadingOr(Table table, int? column, string fallback) =>
        column is int at && table.Heading(at) is { Length: > 0 } heading ? heading : fallback;

    private static string[] HeadingsOf(Table table, int[] columns) => [.. columns.Select((column, kind) => HeadingOr(
        table, column, columns.Length == 2 ? (kind == 0 ? "first" : "second") : $"column {column + 1}"))];

    // This comes before the values are read, since someone who takes no part need not give any.
    private static (Table, HashSet<string>) WithoutWeightless(Table table, ColumnRoles columns, DecimalMark mark)
    {
        if (columns.Of(Rule.Weight) is not int column)
        {
            return (table, []);
        }

        Flaws.Refuse(table, [column]);
        HashSet<int> rows = new WholeColumns(table, mark).Weightless(column);
        if (rows.Count == table.Rows)
        {
            throw table.Refusal(0, column, "every weight is 0; there must be at least one agent");
        }

        string[] names =
            [.. rows.Order().Select(row => columns.Names is [] ? $"{row + 1}" : table.Joined(row, columns.Names))];
        if (names is not [])
        {
            table.Note(rows.Min(), column, $"a weight of 0 leaves out {UserText.List(names)}");
        }

        return (table.Without(rows), [.. names]);
    }
}
