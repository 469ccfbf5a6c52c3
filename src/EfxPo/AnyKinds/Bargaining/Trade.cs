using EfxPo.AnyKinds.Problems;
using EfxPo.Arithmetic;
using EfxPo.Work;

namespace EfxPo.AnyKinds.Bargaining;

/// <summary>
/// A direction in which the allocation can move: so many copies of each kind to or from each of a few traders. Its
/// swaps are all tight, so any rounding of it keeps the support. Not thread-safe.
/// </summary>
internal sealed class Trade
{
    private const int ManyCycles = 12;
    private const int Roundings = 24;

    private readonly List<Change> _changes = [];
    private readonly WorkMeter _work;

    /// <summary>Nets the rows for each trader.</summary>
    public Trade(List<(Row Row, Integer Weight)> rows, WorkMeter work)
    {
        _work = work;
        foreach ((Row row, Integer weight) in rows)
        {
            foreach ((Swap swap, Integer copies) in row.Swaps)
            {
                Of(swap.By, swap.Gives).Copies -= copies * weight;
                Of(swap.By, swap.Takes).Copies += copies * weight;
            }
        }

        _changes.RemoveAll(change => change.Copies.IsZero);
    }

    /// <summary>Moves whole copies until the envy is about gone, or a bound stops it. This uses the trade up.</summary>
    /// <param name="complaint">The one that it answers.</param>
    /// <param name="economy">For the weights.</param>
    /// <param name="dice">For the order, and the rounding.</param>
    /// <param name="complaints">They judge how far it has got. The caller must update them.</param>
    /// <returns>Those whose holdings changed, which by chance may be nobody.</returns>
    public List<Trader> Push(Complaint complaint, Economy economy, Dice dice, Complaints complaints)
    {
        Fraction limit = _changes.Select(change => change.Limit).Aggregate(Fraction.Min);
        var oneCopy = new Fraction(1, _changes.Max(change => Integer.Abs(change.Copies)));
        var scale = Fraction.Max(Fraction.Min(Even(complaint, economy), limit), oneCopy);

        List<Cycle> cycles = [];
        while (_changes.Find(change => change.Copies.Sign < 0) is { } first)
        {
            cycles.Add(TakeCycle(first.Kind));
        }

        List<Move> moves = cycles.Count < ManyCycles
            ? Push(cycles, scale, dice)
            : PushBest(cycles, scale, dice, complaints);

        // While the holder has more than the claimant's caps let it count, the envy hardly falls. So go as far again.
        for (; scale < limit && !complaints.IsHalved(complaint); scale *= 2)
        {
            moves.AddRange(Push(cycles, Fraction.Min(scale, limit - scale), dice));
        }

        return [.. moves.Select(move => move.Swap.By).Distinct()];
    }

    /// <summary>Rounding many cycles can make more complaints than it ends, so keep the best of several.</summary>
    private List<Move> PushBest(List<Cycle> cycles, Fraction scale, Dice dice, Complaints complaints)
    {
        List<Trader> traders = [.. _changes.Select(change => change.By).Distinct()];
        (List<Move> best, Integer? least) = ([], null);
        for (int attempt = 0; attempt < Roundings; attempt++)
        {
            List<Move> moves = Push(cycles, scale, dice);
            if (moves.Count > 0 && complaints.Weigh(traders) is var weight && !(weight >= least))
            {
                (best, least) = (moves, weight);
            }

            moves.ForEach(move => move.Swap.Reverse.Push(move.Copies));
        }

        best.ForEach(move => move.Swap.Push(move.Copies));
        complaints.Refresh(traders);
        return best;
    }

    private List<Move> Push(List<Cycle> cycles, Fraction scale, Dice dice)
    {
        // In a fixed order, one cycle could always use up what another needs.
        dice.Shuffle(cycles);
        List<Move> moves = [];
        foreach ((List<Swap> swaps, Integer amount) in cycles)
        {
            // Rounding alone would starve the small cycles, so between them they get about one copy.
            Integer copies = dice.Round(Fraction.Max(scale * amount, new(1, cycles.Count)));
            copies = Integer.Min(copies, swaps.Min(swap => swap.Width));
            foreach (Swap swap in copies.IsZero ? [] : swaps)
            {
                swap.Push(copies);
                moves.Add(new Move(swap, copies));
            }

            _work.Spend((300 * swaps.Count) + (8 * amount.Cost));
        }

        return moves;
    }

    private Change Of(Trader trader, int kind)
    {
        Change? change = _changes.Find(change => change.By == trader && change.Kind == kind);
        if (change is null)
        {
            _changes.Add(change = new Change(trader, kind));
        }

        _work.Spend(100 + (3 * _changes.Count));
        return change;
    }

    /// <summary>The scale at which the envy would end, if no cap hid any of the holder's bundle.</summary>
    private Fraction Even(Complaint complaint, Economy economy)
    {
        Integer[] values = _changes.Find(change => change.By.Agent == complaint.Claimant)!.By.Values;
        Integer Worth(int agent) => Integer.Sum([.. _changes
            .Where(change => change.By.Agent == agent)
            .Select(change => change.Copies * values[change.Kind])]);

        (Integer gain, Integer loss) = (Worth(complaint.Claimant), Integer.Abs(Worth(complaint.Holder)));
        Integer closing = (gain * economy.Weight(complaint.Holder)) + (loss * economy.Weight(complaint.Claimant));
        return new Fraction(complaint.Envy, closing);
    }

    /// <summary>Follows a giver of the kind to what it takes, and so on until a kind comes again.</summary>
    private Cycle TakeCycle(int kind)
    {
        List<(Change Given, Change Taken)> path = [];
        while (!path.Exists(step => step.Given.Kind == kind))
        {
            Change given = _changes.Find(change => change.Kind == kind && change.Copies.Sign < 0)!;
            path.Add((given, _changes.Find(change => change.By == given.By && change.Copies.Sign > 0)!));
            kind = path[^1].Taken.Kind;
            _work.Spend(100 + (6 * _changes.Count) + (4 * given.Copies.Cost));
        }

        path.RemoveRange(0, path.FindIndex(step => step.Given.Kind == kind));
        Integer amount = path.Min(step => Integer.Min(-step.Given.Copies, step.Taken.Copies));
        foreach ((Change given, Change taken) in path)
        {
            given.Copies += amount;
            taken.Copies -= amount;
        }

        return new Cycle(path.ConvertAll(step => new Swap(step.Given.By, step.Given.Kind, step.Taken.Kind)), amount);
    }

    private readonly record struct Cycle(List<Swap> Swaps, Integer Amount);

    private readonly record struct Move(Swap Swap, Integer Copies);

    private sealed class Change(Trader by, int kind)
    {
        public Trader By => by;

        public int Kind => kind;

        public Integer Copies { get; set; }

        /// <summary>The scale at which it meets a bound.</summary>
        public Fraction Limit => Copies.Sign < 0 ? new(by.Spare(kind), -Copies) : new(by.Room(kind), Copies);
    }
}
