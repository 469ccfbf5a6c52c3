using EfxPo.AnyKinds.Problems;
using EfxPo.Arithmetic;
using EfxPo.Work;

namespace EfxPo.AnyKinds.Bargaining;

/// <summary>
/// How an agent compares its bundle with another's, scaled to its own weight. Both include history. Not thread-safe.
/// </summary>
internal sealed class Viewpoint
{
    private const int NoDrop = -1;

    private readonly Trader _trader;
    private readonly Economy _economy;
    private readonly Integer _weight;
    private readonly Integer[] _history;
    private readonly Integer[] _totals;

    // The most goods that it could have had by now: in all, and then of each kind. Null is any number.
    private readonly Integer?[] _reach;
    private readonly Glance _glance;
    private readonly Integer? _most;
    private Integer _own;

    private Viewpoint(Trader trader, Economy economy, Integer rounds)
    {
        (_trader, _economy, _weight) = (trader, economy, economy.Weight(trader.Agent));
        (_history, _totals) = (new Integer[economy.Kinds + 1], new Integer[economy.Kinds + 1]);
        _reach = new Integer?[economy.Kinds + 1];
        for (int kind = 1; kind <= economy.Kinds; kind++)
        {
            _history[kind] = economy.History(trader.Agent, kind - 1);
            _reach[kind] = Reach(economy.Cap(trader.Agent, kind - 1), _history[kind]);
        }

        _reach[0] = Reach(economy.TotalCap(trader.Agent), Integer.Sum(_history));
        _glance = new Glance(trader, economy.AreChores, _weight, _reach);
        _most = Most();
        Refresh();

        Integer? Reach(ulong cap, Integer had) =>
            cap == Problem.NoCap || economy.AreChores ? null : Integer.Max(cap + had, cap * rounds);
    }

    /// <summary>No bundle could be better than its own.</summary>
    public bool IsSated { get; private set; }

    public static Viewpoint[] OfAll(Bazaar bazaar, WorkMeter work)
    {
        work.Spend(bazaar.Agents.Length * 40 * bazaar.CostOfLook);
        Integer rounds = Rounds(bazaar);
        return [.. bazaar.Traders[..^1].Select(trader => new Viewpoint(trader, bazaar.Economy, rounds))];
    }

    /// <summary>After its trader's holdings changed.</summary>
    public void Refresh()
    {
        _own = 0;
        for (int kind = 1; kind < _totals.Length; kind++)
        {
            _totals[kind] = _trader.Held[kind] + _history[kind];
            _own += _totals[kind] * _trader.Values[kind];
        }

        _glance.Refresh(_totals, _own);
        IsSated = _own >= _most;
    }

    /// <summary>
    /// A quick look. False means that it has no complaint against the holder, or none of about this size.
    /// </summary>
    public bool MayComplain(Viewpoint holder, double size = 0) => !IsSated && _glance.MayComplain(holder._glance, size);

    public Complaint? Against(Viewpoint holder)
    {
        Integer envy = Envy(holder, NoDrop);
        if (envy.Sign <= 0)
        {
            return null;
        }

        // No copy that could be dropped counts for more than this.
        Integer[] droppable = _economy.AreChores ? _totals : holder._totals;
        Integer copy = Dearest(droppable) * (_economy.AreChores ? holder._weight : _weight);
        for (int kind = 1; kind < droppable.Length && envy <= copy; kind++)
        {
            if (!droppable[kind].IsZero && Envy(holder, kind).Sign <= 0)
            {
                return null;
            }
        }

        return new Complaint(_trader.Agent, holder._trader.Agent, envy, copy);
    }

    /// <summary>
    /// Whether the holder's copies of this round, scaled, meet its minimums, and for chores its caps.
    /// </summary>
    public bool CouldTake(Viewpoint holder)
    {
        Integer total = 0;
        for (int kind = 0; kind < _economy.Kinds; kind++)
        {
            Integer copies = holder._trader.Held[kind + 1];
            total += _economy.Wants(_trader.Agent, kind) ? copies : 0;
            if (!Fits(copies, _economy.Minimum(_trader.Agent, kind), _economy.Cap(_trader.Agent, kind)))
            {
                return false;
            }
        }

        return Fits(total, _economy.TotalMinimum(_trader.Agent), _economy.TotalCap(_trader.Agent));

        bool Fits(Integer copies, ulong minimum, ulong cap) => copies * _weight >= minimum * holder._weight
            && (!_economy.AreChores || cap == Problem.NoCap || copies * _weight <= cap * holder._weight);
    }

    /// <summary>
    /// An estimate that counts this round: 1, and the history over what one round can give out, rounded up.
    /// </summary>
    private static Integer Rounds(Bazaar bazaar)
    {
        Integer earlier = 0, slots = 0;
        var room = new Integer[bazaar.Kinds];
        foreach (Trader trader in bazaar.Agents)
        {
            slots += trader.Slots;
            for (int kind = 1; kind < room.Length; kind++)
            {
                earlier += bazaar.Economy.History(trader.Agent, kind - 1);
                room[kind] = Integer.Min(room[kind] + trader.Caps[kind], bazaar.Supply[kind]);
            }
        }

        var round = Integer.Max(Integer.Min(slots, Integer.Sum(room)), 1);
        return 1 + ((earlier + round - 1) / round);
    }

    /// <summary>Its largest value or cost of a copy in a bundle.</summary>
    private Integer Dearest(Integer[] bundle)
    {
        Integer dearest = 0;
        for (int kind = 1; kind < bundle.Length; kind++)
        {
            dearest = bundle[kind].IsZero ? dearest : Integer.Max(dearest, Integer.Abs(_trader.Values[kind]));
        }

        return dearest;
    }

    /// <summary>The most that it can see in any bundle. Null is no limit.</summary>
    private Integer? Most()
    {
        (Integer? most, Integer? room) = (0, _reach[0]);
        foreach (int kind in _trader.BestFirst)
        {
            if (_trader.Values[kind].Sign > 0)
            {
                Integer? copies = room is null || _reach[kind] < room ? _reach[kind] : room;
                (most, room) = (most + (copies * _trader.Values[kind]), room - copies);
            }
        }

        return most;
    }

    /// <summary>Times the holder's weight, once a good of the holder's or a chore of its own is dropped.</summary>
    private Integer Envy(Viewpoint holder, int dropped)
    {
        Integer seen = 0;
        Integer? room = _reach[0] * holder._weight;
        foreach (int kind in _trader.BestFirst)
        {
            Integer copies = holder._totals[kind];
            if (!copies.IsZero)
            {
                copies = (kind == dropped && !_economy.AreChores ? copies - 1 : copies) * _weight;
                copies = _reach[kind] is { } reach ? Integer.Min(copies, reach * holder._weight) : copies;
                copies = room is { } left ? Integer.Min(copies, left) : copies;
                room -= copies;
                seen += copies * _trader.Values[kind];
            }
        }

        Integer own = _economy.AreChores && dropped != NoDrop ? _own - _trader.Values[dropped] : _own;
        return seen - (own * holder._weight);
    }
}
