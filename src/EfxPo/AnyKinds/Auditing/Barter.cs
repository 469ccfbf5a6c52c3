using EfxPo.Arithmetic;

namespace EfxPo.AnyKinds.Auditing;

/// <summary>
/// Changes to what some rows keep. Goods that they do not pass among themselves come from the idle ones.
/// </summary>
internal sealed class Barter(Estate estate)
{
    private readonly SortedDictionary<int, Integer[]> _changes = [];

    /// <summary>Those who take part.</summary>
    public int[] Rows => [.. _changes.Keys];

    /// <summary>Whether someone gains and nobody loses.</summary>
    public bool IsImprovement =>
        _changes.Select(
            change => Sum(change.Value.Select((copies, kind) => copies * estate.Utility(change.Key, kind))).Sign)
            .ToArray() is var signs && signs.Contains(1) && !signs.Contains(-1);

    /// <summary>
    /// The least number by which to divide the changes so that they fit every bound, or null if none does.
    /// </summary>
    public Integer? Divisor
    {
        get
        {
            Integer? divisor = 1;
            foreach ((int row, Integer[] change) in _changes)
            {
                Fit(Sum(change), estate.TotalSpare(row), estate.TotalRoom(row));
                for (int kind = 0; kind < change.Length; kind++)
                {
                    Fit(change[kind], estate.Spare(row, kind), estate.Room(row, kind));
                }
            }

            for (int kind = 0; kind < estate.Kinds; kind++)
            {
                Fit(Taken(kind), estate.Economy.AreChores ? 0 : Int128.MaxValue, estate.Idle[kind]);
            }

            return divisor;

            void Fit(Integer change, Int128 spare, Int128 room)
            {
                Integer limit = change.Sign < 0 ? spare : room;
                if (!change.IsZero && divisor is { } known)
                {
                    divisor = limit.IsZero ? null : Integer.Max(known, (Integer.Abs(change) + limit - 1) / limit);
                }
            }
        }
    }

    /// <summary>
    /// A row gets so many copies, or gives them if that is negative. The stock and empty slots are implied.
    /// </summary>
    public void Add(int row, int kind, Integer copies)
    {
        if (row < estate.Rows && kind < estate.Kinds && !copies.IsZero)
        {
            _changes.TryAdd(row, new Integer[estate.Kinds]);
            _changes[row][kind] += copies;
            if (_changes[row][kind].IsZero && _changes[row].All(change => change.IsZero))
            {
                _changes.Remove(row);
            }
        }
    }

    /// <summary>Brings the changes to the least whole numbers in the same proportions.</summary>
    public Barter Reduce()
    {
        Integer common = _changes.Values.SelectMany(change => change).Aggregate((Integer)0, Integer.Gcd);
        foreach (int row in Rows)
        {
            _changes[row] = Array.ConvertAll(_changes[row], copies => copies / common);
        }

        return this;
    }

    /// <summary>The failure that an improvement which has a <see cref="Divisor"/> proves.</summary>
    public Finding ToFinding()
    {
        Integer divisor = Divisor!.Value;
        Barter whole = WithWorthlessGoods(divisor);
        string[] names = [.. whole.Rows.Select(row => $"row {row}")];
        string who = names.Length switch
        {
            1 => $"{names[0]} can take {(divisor == 1 ? "" : "parts of ")}goods that are left over",
            <= 4 => $"{string.Join(", ", names[..^1])} and {names[^1]} can trade",
            _ => $"{names[0]} and {names.Length - 1} others can trade",
        };
        string what = names.Length == 1 ? "" : divisor == 1 ? $" {estate.Noun}s" : $" parts of {estate.Noun}s";
        return new Finding(
            $"{who}{what}, so that someone gains and nobody loses",
            new Witness.Evidence(
                whole.Rows,
                whole._changes.Values.SelectMany(change => change).Select(Testimony.Text),
                divisor: Testimony.Divisor(divisor)));
    }

    private static Integer Sum(IEnumerable<Integer> terms) => Integer.Sum([.. terms]);

    private Integer Taken(int kind) => Sum(_changes.Values.Select(change => change[kind]));

    /// <summary>
    /// The same as changes to what is held: worthless goods are put down where they are needed or in the way.
    /// </summary>
    private Barter WithWorthlessGoods(Integer divisor)
    {
        var whole = new Barter(estate);
        foreach ((int row, Integer[] change) in _changes)
        {
            whole._changes[row] = [.. change];
            ulong cap = estate.Economy.TotalCap(row);
            Integer excess = cap == Problem.NoCap
                ? 0
                : Sum(change) - ((cap - Estate.Sum(estate.BundleOf(row))) * divisor);
            for (int kind = 0; kind < estate.Kinds && excess.Sign > 0; kind++)
            {
                excess -= PutDown(row, kind, excess);
            }
        }

        for (int kind = 0; kind < estate.Kinds; kind++)
        {
            Integer lacking = whole.Taken(kind) - ((estate.Economy.Supply[kind] - estate.Given[kind]) * divisor);
            for (int row = 0; lacking.Sign > 0; row++)
            {
                lacking -= PutDown(row, kind, lacking);
            }
        }

        return whole;

        Integer PutDown(int row, int kind, Integer wanted)
        {
            int cell = estate.Economy.Cell(row, kind);
            Integer held = estate.Copies[cell] == estate.Kept[cell]
                ? 0
                : ((estate.Copies[cell] - estate.Kept[cell]) * divisor)
                    + (whole._changes.GetValueOrDefault(row)?[kind] ?? 0);
            var copies = Integer.Min(held, wanted);
            whole.Add(row, kind, -copies);
            return copies;
        }
    }
}
