using EfxPo.Tables;
using EfxPo.Tables.Numbers;
using EfxPo.Work;

namespace EfxPo.Reports.Asking;

/// <summary>A table with its supply, and all else that decides who gets what.</summary>
internal sealed record Question(AgentTable Table)
{
    public const int MostRounds = 1000;

    public ulong[] Supply { get; } = Table.RequireSupply();

    /// <summary>The seed of the draw, or 0 to leave ties to the order of the rows.</summary>
    public ulong Lottery { get; init; }

    /// <summary>n·k: what each row has had before. Null if there is none, which all zeros also means.</summary>
    public ulong[]? History
    {
        get;
        init => field = value.AsSpan().ContainsAnyExcept(0UL) ? value : null;
    }

    /// <summary>The history of those who are not in the table, which a later round may need.</summary>
    public IEnumerable<KeyValuePair<string, ulong[]>>? Absent { get; init; }

    /// <summary>Null for one answer, in which no round is numbered.</summary>
    public int? Rounds { get; init; }

    /// <summary>
    /// For judging totals: the caps hold in each of so many rounds. A history does not say how many it had, which
    /// <see cref="Problem.NoCap"/> stands for: then only the bans are left.
    /// </summary>
    public ulong CapRounds { get; init; } = 1;

    public int Rows => Table.Rows;

    public string[] Kinds => Table.Kinds;

    public bool Chores => Table.Chores;

    public IEnumerable<int> EachRow => Enumerable.Range(0, Rows);

    public IEnumerable<int> EachKind => Enumerable.Range(0, Kinds.Length);

    /// <summary>If only a ban.</summary>
    public bool HasCaps => !Table.Caps.IsEmpty;

    public bool HasBans => Table.Caps.OfEach.AsSpan().Contains(0UL);

    /// <summary>Whether any cap is more than a ban.</summary>
    public bool HasRealCaps =>
        Table.Caps.OfEach.AsSpan().ContainsAnyExcept(0UL, Problem.NoCap)
        || Table.Caps.InAll.AsSpan().ContainsAnyExcept(0UL, Problem.NoCap);

    public bool HasMinimums => !Table.Minimums.IsEmpty;

    /// <summary>Whether it has none of the rules that Solve takes beyond the paper's.</summary>
    public bool IsPlain => Table.Weights is null && !HasCaps && !Chores && Lottery == 0;

    public bool WeighEqually { get; } =
        Table.Weights is not { } weights || !weights.AsSpan().ContainsAnyExcept(weights[0]);

    /// <summary>Of all agents together.</summary>
    public UInt128 AllWeight { get; } = WeightOfAll(Table);

    public Amount Value(int row, int kind) => Table.Values.Of(row, kind);

    /// <summary>For notes, and never for answers.</summary>
    public double RoughValue(int row, int kind) => Table.Values[row, kind].Roughly;

    public ulong Weight(int row) => Table.Weights?[row] ?? 1;

    /// <summary>In the table's own unit.</summary>
    public double RoughWeight(int row) => Weight(row) * Math.Pow(10, Table.WeightOf(row).Exponent);

    /// <summary>One agent's part of all the weight.</summary>
    public double Due(int row) => Weight(row) / (double)AllWeight;

    public bool IsBanned(int row, int kind) => Table.IsBanned(row, kind);

    /// <summary>Whether a row could be given a good that there is, and would care for it.</summary>
    public bool Wants(int row, int kind) =>
        Supply[kind] > 0 && Table.Values[row, kind].Digits > 0 && !IsBanned(row, kind) && TotalCap(row) > 0;

    public ulong Cap(int row, int kind) => InAllRounds(Table.Caps.Of(row, kind));

    public ulong TotalCap(int row) => InAllRounds(Table.Caps.Total(row));

    public ulong Minimum(int row, int kind) => Table.Minimums.Of(row, kind);

    public ulong TotalMinimum(int row) => Table.Minimums.Total(row);

    /// <summary>A count for each kind, or none at all if there is no history.</summary>
    public ArraySegment<ulong> HistoryOf(int row) =>
        History is null ? ArraySegment<ulong>.Empty : new(History, row * Kinds.Length, Kinds.Length);

    /// <summary>Whether a cap keeps these agents from taking one more of some kind. A ban is not counted.</summary>
    public bool IsAtCap(Holding holding) => HasCaps && Reaches(holding, Cap, TotalCap(holding.Row), Problem.NoCap);

    public bool IsAtMinimum(Holding holding) => HasMinimums && Reaches(holding, Minimum, TotalMinimum(holding.Row), 0);

    /// <summary>In this process, whatever service answers the rest.</summary>
    public Division DivideHere(WorkMeter work) => Divider.Divide(Table.ToProblem(History, Lottery), work, trace: null);

    private static bool Reaches(Holding holding, Func<int, int, ulong> ofKind, ulong total, ulong none)
    {
        bool reaches = total != none && holding.Size == total;
        for (int kind = 0; kind < holding.Copies.Count; kind++)
        {
            ulong bound = ofKind(holding.Row, kind);
            reaches |= bound > 0 && bound != none && holding.Copies[kind] == bound;
        }

        return reaches && holding.Count > 0;
    }

    private static UInt128 WeightOfAll(AgentTable table)
    {
        UInt128 all = 0;
        for (int row = 0; row < table.Rows; row++)
        {
            // Counts that could overflow this are refused by the service, before any report is made.
            all = unchecked(all + Math.BigMul(table.Weights?[row] ?? 1, table.CountOf(row)));
        }

        return all;
    }

    private ulong InAllRounds(ulong cap) => CapRounds == 1 ? cap : ulong.CreateSaturating(Math.BigMul(cap, CapRounds));
}
