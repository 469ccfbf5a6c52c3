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

    // By row: its gain so far, weighed by its multiplier; what it is sure of; and the change in its count of copies.
    private readonly Integer[] _gains;
    private readonly Integer[] _sure;
    private readonly Int128[] _counts;

    // The cells by row and kind, and those set so far that could still give up a copy.
    private readonly Dictionary<(int Row, int Kind), int> _places;
    private readonly List<int> _holders = [];
    private Int128 _radius;
    private bool _wasHeldBack;

    private ImprovementSearch(Estate estate, int[] rows, int[] kinds, WorkMeter work)
    {
        (_estate, _work) = (estate, work);
        (_gains, _sure, _counts) = (new Integer[estate.Rows], new Integer[estate.Rows], new Int128[estate.Rows]);
        Integer[] multipliers = Multipliers.Fit(estate, rows, kinds, work);

        // The kinds that matter most come first, and in each the rows that make most of it.
        _cells = [.. kinds
            .Select(kind => rows
                .Select((row, place) => new Cell(
                    row, kind, multipliers[place] * estate.Utility(row, kind),
                    estate.Spare(row, kind), estate.Room(row, kind)))
                .Where(cell => cell.Spare > 0 || cell.Room > 0)
                .OrderByDescending(cell => cell.Utility)
                .ToArray())
            .Where(cells => cells.Length > 0)
            .OrderByDescending(cells => Integer.Abs(cells[0].Utility))
            .SelectMany(cells => cells)];
        _changes = new Int128[_cells.Length];
        _places = _cells.Index().ToDictionary(cell => (cell.Item.Row, cell.Item.Kind), cell => cell.Index);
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

    /// <summary>Notes in each cell what the cells after it could still do.</summary>
    private void LookAhead()
    {
        var (hopes, fears) = (new Integer[_estate.Rows], new Integer[_estate.Rows]);
        var (spares, rooms) = (new Int128[_estate.Rows], new Int128[_estate.Rows]);
        (Integer laterKinds, Integer held, Int128 spare, Int128 room) = (0, 0, 0, 0);
        for (int index = _cells.Length - 1; index >= 0; index--)
        {
            Cell cell = _cells[index];
            Int128 supply = _estate.Economy.Supply[cell.Kind], takes = Int128.Min(cell.Room, supply - cell.Spare);
            (cell.RowHope, cell.RowFear) = (hopes[cell.Row], fears[cell.Row]);
            (cell.RowSpare, cell.RowRoom) = (spares[cell.Row], rooms[cell.Row]);
            (cell.KindSpare, cell.KindRoom, cell.Hope) = (spare, room, laterKinds - held);
            hopes[cell.Row] += cell.Utility * (_estate.Economy.AreChores ? -cell.Spare : takes);
            fears[cell.Row] += cell.Utility * (_estate.Economy.AreChores ? takes : -cell.Spare);
            (spares[cell.Row], rooms[cell.Row]) = (spares[cell.Row] + cell.Spare, rooms[cell.Row] + takes);
            (held, spare, room) = (held + (cell.Utility * cell.Spare), spare + cell.Spare, room + takes);
            if (index == 0 || _cells[index - 1].Kind != cell.Kind)
            {
                laterKinds += (cell.Utility * (spare + _estate.Idle[cell.Kind])) - held;
                (held, spare, room) = (0, 0, 0);
            }
        }
    }

    private Barter? Find()
    {
        for ((_radius, _wasHeldBack) = (1, true); _wasHeldBack; _radius *= 8)
        {
            _wasHeldBack = false;
            if (Change(index: 0, loose: 0, gain: 0, sure: 0))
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
    /// <param name="sure">
    /// What rows will gain whatever comes. The others lose nothing, so the gain must end as great.
    /// </param>
    private bool Change(int index, Int128 loose, Integer gain, Integer sure)
    {
        if (index == _cells.Length)
        {
            return gain.Sign > 0;
        }

        (Cell cell, int row) = (_cells[index], _cells[index].Row);
        loose = index > 0 && _cells[index - 1].Kind == cell.Kind ? loose : _estate.Idle[cell.Kind];

        // The later cells must be able to mend the kind's total and the row's. Only a bound can leave a copy idle.
        Int128 most = Int128.Min(
            Int128.Min(cell.Room, loose + cell.KindSpare), _estate.TotalRoom(row) - _counts[row] + cell.RowSpare);
        Int128 least = Int128.Max(-cell.Spare, -_estate.TotalSpare(row) - _counts[row] - cell.RowRoom);
        least = _estate.Economy is { AreChores: true } or { IsBounded: false }
            ? Int128.Max(least, loose - cell.KindRoom)
            : least;
        most = most > -cell.Spare && WouldSwap(index) ? -cell.Spare : most;
        _wasHeldBack |= most > _radius || least < -_radius;

        (Integer gained, Integer wasSure, Int128 count) = (_gains[row], _sure[row], _counts[row]);
        Integer nextBest = index + 1 < _cells.Length && _cells[index + 1].Kind == cell.Kind
            ? _cells[index + 1].Utility
            : 0;
        for (Int128 change = Int128.Min(most, _radius); change >= Int128.Max(least, -_radius); change--)
        {
            // At best, every copy of the kind that is still to be had goes to the next row.
            Integer step = cell.Utility * change;
            _work.Spend(20 + (5 * cell.Utility.Cost));
            Integer hope = gain + step + cell.Hope + (nextBest * (loose - change + cell.KindSpare));
            if (hope.Sign <= 0)
            {
                break;
            }

            (_changes[index], _gains[row], _counts[row]) = (change, gained + step, count + change);
            _sure[row] = Integer.Max(0, _gains[row] + cell.RowFear);
            Integer nowSure = sure - wasSure + _sure[row];
            if ((_gains[row] + cell.RowHope).Sign < 0 || hope < nowSure)
            {
                continue;
            }

            int holders = _holders.Count;
            if (change > -cell.Spare)
            {
                _holders.Add(index);
            }

            if (Change(index + 1, loose - change, gain + step, nowSure))
            {
                return true;
            }

            _holders.RemoveRange(holders, _holders.Count - holders);
        }

        (_gains[row], _sure[row], _counts[row]) = (gained, wasSure, count);
        return false;
    }

    /// <summary>
    /// Whether a spare copy in this cell could be swapped for an earlier one, to someone's gain and nobody's loss. If
    /// there is any trade, there is one that leaves no such swap.
    /// </summary>
    private bool WouldSwap(int index)
    {
        Cell mine = _cells[index];
        _work.Spend(10L * _holders.Count);
        foreach (int holder in _holders)
        {
            Cell theirs = _cells[holder];
            if (_places.TryGetValue((mine.Row, theirs.Kind), out int taken) && _cells[taken].Utility >= mine.Utility
                && _places.TryGetValue((theirs.Row, mine.Kind), out int given)
                && _cells[given].Utility >= theirs.Utility
                && (_cells[taken].Utility > mine.Utility || _cells[given].Utility > theirs.Utility)
                && HasRoom(taken) && HasRoom(given))
            {
                return true;
            }
        }

        return false;

        bool HasRoom(int place) => _cells[place] is var cell && place < index
            ? cell.Room > _changes[place]
            : cell.Room + cell.Spare >= _estate.Economy.Supply[cell.Kind];
    }

    /// <summary>One row's copies of one kind, what each does for it, and how many it could give up and take.</summary>
    private sealed record Cell(int Row, int Kind, Integer Utility, Int128 Spare, Int128 Room)
    {
        /// <summary>The most that the row can gain in later cells.</summary>
        public Integer RowHope { get; set; }

        /// <summary>The least, which is 0 or below.</summary>
        public Integer RowFear { get; set; }

        public Int128 RowSpare { get; set; }

        public Int128 RowRoom { get; set; }

        /// <summary>What the kind's later rows could give up.</summary>
        public Int128 KindSpare { get; set; }

        public Int128 KindRoom { get; set; }

        /// <summary>
        /// The most that all rows can gain in later kinds, less what this kind's later rows could give up.
        /// </summary>
        public Integer Hope { get; set; }
    }
}
