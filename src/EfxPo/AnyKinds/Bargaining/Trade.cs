using EfxPo.Arithmetic;
using EfxPo.Work;

namespace EfxPo.AnyKinds.Bargaining;

/// <summary>
/// A direction in which the allocation can move: so many copies of each kind to or from each of a few traders. Its swaps
/// are all tight, so any rounding of it keeps the support.
/// </summary>
internal sealed class Trade(WorkMeter work)
{
    private readonly List<Change> _changes = [];

    public void Add(Swap swap, Integer copies)
    {
        Of(swap.By, swap.Gives).Copies -= copies;
        Of(swap.By, swap.Takes).Copies += copies;
    }

    /// <summary>Moves whole copies until about where the envy would end, or a bound stops it. This uses the trade up.</summary>
    /// <returns>What was pushed, which by chance may be nothing.</returns>
    public List<(Swap Swap, Integer Copies)> Push(Complaint complaint, Bazaar bazaar, Dice dice)
    {
        _changes.RemoveAll(change => change.Copies.IsZero);
        Quotient scale = Scale(complaint, bazaar);
        List<(List<Swap> Swaps, Integer Amount)> cycles = [];
        while (_changes.Find(change => change.Copies.Sign < 0) is { } first)
        {
            cycles.Add(TakeCycle(first.Kind));
        }

        // In a fixed order, one cycle could always use up what another needs.
        List<(Swap Swap, Integer Copies)> pushed = [];
        while (cycles.Count > 0)
        {
            int next = dice.Below(cycles.Count);
            (List<Swap> swaps, Integer amount) = cycles[next];
            cycles.RemoveAt(next);

            // A tiny cycle may be the one that matters, so each has an even chance at the least.
            Integer copies = dice.Round(Quotient.Max(new(scale.Above * amount, scale.Below), new(1, 2)));
            copies = Integer.Min(copies, swaps.Min(swap => swap.Width));
            foreach (Swap swap in copies.IsZero ? [] : swaps)
            {
                swap.Push(copies);
                pushed.Add((swap, copies));
            }
        }

        return pushed;
    }

    private Change Of(Trader trader, int kind)
    {
        Change? change = _changes.Find(change => change.By == trader && change.Kind == kind);
        if (change is null)
        {
            _changes.Add(change = new Change(trader, kind));
        }

        work.Spend(100 + (3 * _changes.Count));
        return change;
    }

    private Quotient Scale(Complaint complaint, Bazaar bazaar)
    {
        Integer[] values = bazaar.Traders[complaint.Claimant].Values;
        Integer gain = 0, loss = 0, largest = 0;
        foreach (Change change in _changes)
        {
            gain += change.By.Agent == complaint.Claimant ? change.Copies * values[change.Kind] : 0;
            loss -= change.By.Agent == complaint.Holder ? change.Copies * values[change.Kind] : 0;
            largest = Integer.Max(largest, Integer.Abs(change.Copies));
        }

        Integer closing = (gain * bazaar.Economy.Weight(complaint.Holder))
            + (Integer.Abs(loss) * bazaar.Economy.Weight(complaint.Claimant));
        var scale = new Quotient(complaint.Size.Above, closing);
        foreach (Change change in _changes)
        {
            Integer open = change.Copies.Sign < 0 ? change.By.Spare(change.Kind) : change.By.Room(change.Kind);
            scale = Quotient.Min(scale, new(open, Integer.Abs(change.Copies)));
        }

        return Quotient.Max(scale, new(1, largest));
    }

    /// <summary>Follows a giver of the kind to what it takes, and so on until a kind comes again.</summary>
    private (List<Swap> Swaps, Integer Amount) TakeCycle(int kind)
    {
        List<(Change Out, Change In)> path = [];
        while (!path.Exists(step => step.Out.Kind == kind))
        {
            Change given = _changes.Find(change => change.Kind == kind && change.Copies.Sign < 0)!;
            path.Add((given, _changes.Find(change => change.By == given.By && change.Copies.Sign > 0)!));
            kind = path[^1].In.Kind;
            work.Spend(100 + (6 * _changes.Count) + (4 * given.Copies.Cost));
        }

        path.RemoveRange(0, path.FindIndex(step => step.Out.Kind == kind));
        Integer amount = path.Min(step => Integer.Min(-step.Out.Copies, step.In.Copies));
        foreach ((Change given, Change taken) in path)
        {
            given.Copies += amount;
            taken.Copies -= amount;
        }

        return (path.ConvertAll(step => new Swap(step.Out.By, step.Out.Kind, step.In.Kind)), amount);
    }

    private sealed class Change(Trader by, int kind)
    {
        public Trader By => by;

        public int Kind => kind;

        public Integer Copies { get; set; }
    }
}
