using System.Numerics;
using EfxPo.Arithmetic;
using EfxPo.Work;

namespace EfxPo.AnyKinds.Auditing;

/// <summary>
/// Looks through the trades of whole copies among some rows, for one in which someone gains and nobody loses. It sets
/// the change in one cell after another, kind by kind, and tries small changes before large ones. Not thread-safe.
/// </summary>
internal sealed class ImprovementSearch
{
    // Each cell takes a frame of the stack.
    private const int MostCells = 3_000;

    private readonly Estate _estate;
    private readonly WorkMeter _work;
    private readonly Cell[] _cells;
    private readonly Int128[] _changes;

    // By row: its gain so far, weighed by its multiplier, and the change in its count of copies.
    private readonly Integer[] _gains;
    private readonly Int128[] _counts;
    private Int128 _radius;
    private bool _wasHeldBack;

    private ImprovementSearch(Estate estate, int[] rows, int[] kinds, WorkMeter work)
    {
        (_estate, _work, _gains, _counts) = (estate, work, new Integer[estate.Rows], new Int128[estate.Rows]);
        Integer[] multipliers = Multipliers.Fit(estate, rows, kinds, work);

        // The kinds that matter most come first, and in each the rows that make most of it.
        _cells = [.. kinds
            .Select(kind => rows
                .Select((row, place) => new Cell(
                    row, kind, multipliers[place] * estate.Utility(row, kind), estate.Spare(row, kind), estate.Room(row, kind)))
                .Where(cell => cell.Spare > 0 || cell.Room > 0)
                .OrderByDescending(cell => cell.Utility)
                .ToArray())
            .Where(cells => cells.Length > 0)
            .OrderByDescending(cells => Integer.Abs(cells[0].Utility))
            .SelectMany(cells => cells)];
        _changes = new Int128[_cells.Length];
        LookAhead();
    }

    /// <summary>A trade among these rows, or null if there is none.</summary>
    /// <exception cref="WorkLimitException">There are too many to look through.</exception>
    public static Barter? Find(Estate estate, int[] rows, WorkMeter work)
    {
        int[] kinds = [.. Enumerable.Range(0, estate.Kinds).Where(kind =>
            estate.Economy.Supply[kind] > 0 && rows.Any(row => estate.Economy.Wants(row, kind)))];
        work.Expect((long)rows.Length * kinds.Length > MostCells ? long.MaxValue : 0);
        return kinds.Length == 0 ? null : new ImprovementSearch(estate, rows, kinds, work).Find();
    }

    private static Integer Wide(Int128 copies) => copies <= long.MaxValue && copies > long.MinValue ? (long)copies : (Integer)(BigInteger)copies;

    /// <summary>Notes in each cell what the cells after it could still do.</summary>
    private void LookAhead()
    {
        var (hopes, spares, rooms) = (new Integer[_estate.Rows], new Int128[_estate.Rows], new Int128[_estate.Rows]);
        (Integer laterKinds, Integer held, Int128 spare, Int128 room) = (0, 0, 0, 0);
        for (int index = _cells.Length - 1; index >= 0; index--)
        {
            Cell cell = _cells[index];
            Int128 supply = _estate.Economy.Supply[cell.Kind], takes = Int128.Min(cell.Room, supply - cell.Spare);
            (cell.RowHope, cell.RowSpare, cell.RowRoom) = (hopes[cell.Row], spares[cell.Row], rooms[cell.Row]);
            (cell.KindSpare, cell.KindRoom, cell.Hope) = (spare, room, laterKinds - held);
            hopes[cell.Row] += cell.Utility * Wide(_estate.Economy.AreChores ? -cell.Spare : takes);
            (spares[cell.Row], rooms[cell.Row]) = (spares[cell.Row] + cell.Spare, rooms[cell.Row] + takes);
            (held, spare, room) = (held + (cell.Utility * Wide(cell.Spare)), spare + cell.Spare, room + takes);
            if (index == 0 || _cells[index - 1].Kind != cell.Kind)
            {
                laterKinds += (cell.Utility * Wide(spare + _estate.Idle[cell.Kind])) - held;
                (held, spare, room) = (0, 0, 0);
            }
        }
    }

    private Barter? Find()
    {
        for ((_radius, _wasHeldBack) = (1, true); _wasHeldBack; _radius *= 4)
        {
            _wasHeldBack = false;
            if (Change(index: 0, loose: 0, gain: 0))
            {
                var trade = new Barter(_estate);
                foreach ((Cell cell, Int128 change) in _cells.Zip(_changes))
                {
                    trade.Add(cell.Row, cell.Kind, change);
                }

                return trade;
            }
        }

        return null;
    }

    /// <param name="index">The next cell.</param>
    /// <param name="loose">The copies of its kind that are idle or were given up, less those that were taken.</param>
    /// <param name="gain">Of all rows together.</param>
    private bool Change(int index, Int128 loose, Integer gain)
    {
        if (index == _cells.Length)
        {
            return gain.Sign > 0;
        }

        (Cell cell, int row) = (_cells[index], _cells[index].Row);
        loose = index > 0 && _cells[index - 1].Kind == cell.Kind ? loose : _estate.Idle[cell.Kind];

        // The later cells must be able to mend the kind's total and the row's. Goods may lie idle, but no chore.
        Int128 most = Int128.Min(Int128.Min(cell.Room, loose + cell.KindSpare), _estate.TotalRoom(row) - _counts[row] + cell.RowSpare);
        Int128 least = Int128.Max(-cell.Spare, -_estate.TotalSpare(row) - _counts[row] - cell.RowRoom);
        least = _estate.Economy.AreChores ? Int128.Max(least, loose - cell.KindRoom) : least;
        _wasHeldBack |= most > _radius || least < -_radius;

        (Integer gained, Int128 count) = (_gains[row], _counts[row]);
        Integer nextBest = index + 1 < _cells.Length && _cells[index + 1].Kind == cell.Kind ? _cells[index + 1].Utility : 0;
        for (Int128 change = Int128.Min(most, _radius); change >= Int128.Max(least, -_radius); change--)
        {
            // At best, every copy of the kind that is still to be had goes to the next row.
            Integer step = cell.Utility * Wide(change);
            _work.Spend(20 + (5 * cell.Utility.Cost));
            if ((gain + step + cell.Hope + (nextBest * Wide(loose - change + cell.KindSpare))).Sign <= 0)
            {
                break;
            }

            (_changes[index], _gains[row], _counts[row]) = (change, gained + step, count + change);
            if ((_gains[row] + cell.RowHope).Sign >= 0 && Change(index + 1, loose - change, gain + step))
            {
                return true;
            }
        }

        (_gains[row], _counts[row]) = (gained, count);
        return false;
    }

    /// <summary>One row's copies of one kind, what each does for it, and how many it could give up and take.</summary>
    private sealed record Cell(int Row, int Kind, Integer Utility, Int128 Spare, Int128 Room)
    {
        /// <summary>The most that the row can gain in later cells.</summary>
        public Integer RowHope { get; set; }

        public Int128 RowSpare { get; set; }

        public Int128 RowRoom { get; set; }

        /// <summary>What the kind's later rows could give up.</summary>
        public Int128 KindSpare { get; set; }

        public Int128 KindRoom { get; set; }

        /// <summary>The most that all rows can gain in later kinds, less what this kind's later rows could give up.</summary>
        public Integer Hope { get; set; }
    }
}
