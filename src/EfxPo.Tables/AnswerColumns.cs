using EfxPo.Tables.Cells;
using EfxPo.Tables.Layout;
using EfxPo.Tables.Numbers;
using EfxPo.Tables.Remarks;
using EfxPo.Tables.Sheets;

namespace EfxPo.Tables;

/// <summary>The columns of a table of who gets what, whoever wrote it, matched to those of the agents.</summary>
internal sealed class AnswerColumns
{
    private readonly AgentTable _agents;
    private readonly List<int> _free;

    /// <param name="sheet">The answer.</param>
    /// <param name="agents">Whose it is.</param>
    /// <param name="settings">Those of the agents.</param>
    /// <param name="isHistory">Whether it is an earlier one, which may have other kinds and other agents.</param>
    public AnswerColumns(Sheet sheet, AgentTable agents, TableSettings settings, bool isHistory)
    {
        _agents = agents;
        string[]? given = settings.List(Setting.AllocationColumns);
        Table = Margins.WithoutFootnotes(Locate(sheet, settings, given));
        Table.CheckWidths();
        Table = Margins.WithoutSubheadings(Table);
        _free = [.. Table.Columns];

        int[] rounds = Table.ColumnsHeaded(AllocationJson.Round);
        int namesakes =
            agents.Kinds.Append(agents.NameHeading).Count(name => Headings.Match(name, AllocationJson.Round));
        Round = rounds.Length > namesakes ? Take(rounds) : null;
        Name = Take(Table.ColumnsHeaded(agents.NameHeading).Where(column => !Table.HoldsNumbers(column)
            || column == _free[0] || !agents.Kinds.Any(kind => Headings.Match(kind, agents.NameHeading))));
        Kinds = [.. agents.Kinds.Select((name, kind) => Take(given is null
            ? [.. Table.ColumnsHeaded(name).Where(Table.HoldsQuantities), .. Table.ColumnsHeaded(name),
                .. Table.ColumnsHeaded(agents.KindHeadings[kind])]
            : given.Length == agents.Kinds.Length ? [Table.Find(given[kind], Setting.AllocationColumns)]
            : throw Needs()))];
        Count = Take(Table.ColumnsHeaded(AllocationJson.Count))
            ?? (agents.Counts is null ? null : Take(Table.ColumnsHeaded(agents.CountHeading)));

        if (isHistory && Table.HasHeader)
        {
            Name ??= Take(_free.Where(column => !Table.HoldsQuantities(column) || column == Table.Columns[0]));
            NoteOtherKinds(isPicked: given is not null);
        }
        else
        {
            int unnamed = Kinds.Count(column => column is null);
            Name ??= _free.Count > unnamed ? Take(_free) : null;
            Count ??= agents.Counts is not null && unnamed > 0 && _free.Count == unnamed + 1 ? Take([_free[^1]]) : null;
            TakeKindsInOrder(unnamed);
        }

        if (Name is int name && RowOf(Table.Rows - 1) is null)
        {
            Table = TotalRows.SettleFoot(Table, name);
        }

        int[] numbers = [.. Kinds.Append(Count).OfType<int>()];
        Table.CheckArea(numbers.Length);
        Flaws.Refuse(Table, numbers);
        Numbers = new NumberCells(Table, DecimalMark.Of(Table, numbers));
        if (Name is null)
        {
            Table.Note(Table.Rows == agents.Rows && Round is null
                ? "there are no names, so rows are matched to the agents in order"
                : throw Table.Refusal(
                    $"it has {UserText.Count(Table.Rows, "row", "rows")} for "
                    + $"{UserText.Count(agents.Rows, "agent", "agents")}; add a column of names"));
        }
    }

    public Table Table { get; }

    public NumberCells Numbers { get; }

    public int? Round { get; }

    public int? Name { get; }

    /// <summary>Null for a kind that a history does not have.</summary>
    public int?[] Kinds { get; }

    public int? Count { get; }

    /// <summary>The answer's rows for each round, from the earliest.</summary>
    public IEnumerable<(ulong? Number, int[] Lines)> Rounds => Round is not int column
        ? [(null, [.. Enumerable.Range(0, Table.Rows)])]
        : Enumerable.Range(0, Table.Rows).GroupBy(line => Numbers.Count(line, column)).OrderBy(round => round.Key)
            .Select(round => ((ulong?)round.Key, round.ToArray()));

    public string NameOf(int line) => Name is int column ? Table[line, column].ToString() : $"{line + 1}";

    /// <summary>The agent of one of the answer's rows, or null if there is none of that name.</summary>
    public int? RowOf(int line)
    {
        Table.Reading.Cancellation.ThrowIfCancellationRequested();
        return Name is int column ? Find(Table[line, column]) : line;
    }

    public bool IsLeftOut(int line) => _agents.LeftOut.Contains(FormulaGuard.Remove(NameOf(line)));

    public ulong CopiesOf(int line, int kind) => Kinds[kind] is int column
        && !(Table[line, column].IsEmpty && Table.Settings[Setting.Blanks] is not null)
            ? Numbers.Count(line, column)
            : 0;

    public TableException Refusal(int line, string cause, params WayOut[] waysOut) =>
        Table.Refusal(line, Name ?? Table.Columns[0], cause, waysOut);

    private int? Find(ReadOnlySpan<char> cell)
    {
        string name = cell.ToString();
        return _agents.Names.Find(FormulaGuard.Remove(name)) ?? _agents.Names.Find(name)
            ?? _agents.Names.Find(Quantity.Narrow(name).TrimEnd('.'));
    }

    // A row that is wrongly taken for a header cannot go unnoticed here, because its agent would be missing.
    private Table Locate(Sheet sheet, TableSettings settings, string[]? given)
    {
        string[][] wanted = given is null ? [_agents.Kinds, _agents.KindHeadings] : [given];
        for (int row = 0; row < Math.Min(sheet.Rows, Table.SampleRows); row++)
        {
            var headed = new Table(sheet, row + 1, hasHeader: true, settings);
            int numbers = sheet.CountIn(row, NumberText.IsNumber);
            string lead = sheet.LeadOf(row).ToString();
            bool isAgent = Find(sheet[row, headed.Columns[0]]) is not null;
            bool HasKinds(string[] kinds) => Headings.Match(lead, _agents.NameHeading)
                || Headings.Match(lead, AllocationJson.Round)
                    ? kinds.Any(kind => headed.ColumnsHeaded(kind) is not [])
                    : kinds.All(kind => headed.ColumnsHeaded(kind) is not []);
            if ((!isAgent || numbers == 0) && headed.Rows > 0 && wanted.Any(HasKinds))
            {
                return headed;
            }

            if (sheet.IsWide(row) && (isAgent || numbers >= Math.Min(2, _agents.Kinds.Length)))
            {
                return new Table(sheet, row, hasHeader: row > 0 && sheet.IsWide(row - 1), settings);
            }
        }

        throw TableException.Of(sheet.Source, "is no allocation: each row needs a name and a count of each kind");
    }

    private int? Take(IEnumerable<int> columns)
    {
        int? column = columns.Where(_free.Contains).Cast<int?>().FirstOrDefault();
        _free.Remove(column ?? -1);
        return column;
    }

    private void TakeKindsInOrder(int unnamed)
    {
        if (unnamed == 0)
        {
            return;
        }

        for (int kind = _free.Count == unnamed ? 0 : throw Needs(); kind < Kinds.Length; kind++)
        {
            Kinds[kind] ??= Take(_free);
        }

        Table.Note(
            $"columns {Table.Labels([.. Kinds.OfType<int>()])} are read as the counts of "
                + UserText.List(_agents.Kinds));
    }

    // Kinds come and go between rounds. But one that comes as another goes may have been renamed.
    private void NoteOtherKinds(bool isPicked)
    {
        int[] gone = [.. _free.Where(column => !isPicked && Table.HoldsNumbers(column))];
        string[] fresh = [.. _agents.Kinds.Where((_, kind) => Kinds[kind] is null)];
        if (fresh is not [] && (gone is not [] || fresh.Length == Kinds.Length))
        {
            throw Needs();
        }

        if (gone is [int last] && last == Table.Columns[^1] && Kinds.Length == 2 && Round is null && Count is null)
        {
            throw Table.Refusal(
                $"column {Table.Label(last)} is no kind of {_agents.Source}, and cohorts cannot be a history",
                new WayOut(Setting.AllocationColumns, Table.Keys(Kinds), "if it does not count agents"));
        }

        if (gone is not [] || fresh is not [])
        {
            Table.Note(gone is []
                ? $"there is no column for {UserText.List(fresh)}, so nobody had any"
                : $"{_agents.Source} has no kind {Table.Labels(gone)}, so those copies do not count");
        }
    }

    private TableException Needs() => Table.Refusal(
        $"it needs columns {UserText.List(_agents.Kinds)}",
        WayOut.Mend("head them so"),
        new WayOut(Setting.AllocationColumns, null, $"with {_agents.Kinds.Length} of {Table.Labels(Table.Columns)}"));
}
