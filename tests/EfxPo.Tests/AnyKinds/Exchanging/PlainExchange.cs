using System.Numerics;
using EfxPo.AnyKinds.Exchanging;
using EfxPo.Arithmetic;

namespace EfxPo.Tests.AnyKinds.Exchanging;

/// <summary>
/// The exchange as docs/internals/exchange.md states it, with no heap and no estimate: every step looks at every agent,
/// in fractions. The library must give the very same copies.
/// </summary>
internal sealed class PlainExchange(ExchangeTerms terms)
{
    private readonly int[] _agents = [.. Enumerable.Range(0, terms.Agents)];
    private readonly Fraction[] _prices = [.. terms.Supply.Select(_ => (Fraction)1UL)];
    private readonly ulong[] _stock = [.. terms.Supply];
    private readonly ulong[] _copies = new ulong[terms.Agents * terms.Kinds];
    private ulong[] _lots = [];
    private List<int> _open = [.. Enumerable.Range(0, terms.Kinds).Where(kind => terms.Supply[kind] > 0)];

    public ulong[] Run()
    {
        int[] bits = [.. terms.Supply.Select(copies => 64 - BitOperations.LeadingZeroCount(copies))];
        for (int stage = terms.OneEach ? 64 : 1; stage <= Math.Max(bits.Max(), terms.OneEach ? 64 : 0); stage++)
        {
            _lots = [.. bits.Select(length => 1UL << Math.Max(0, length - stage))];
            var groups = new Stack<List<int>>();
            while (Step(groups))
            {
            }

            while (groups.TryPop(out List<int>? group))
            {
                BringBack(group);
            }
        }

        return _copies;
    }

    private static Fraction First(IEnumerable<Fraction> factors, int direction) => direction > 0 ? factors.Min() : factors.Max();

    private ref ulong Held(int agent, int kind) => ref _copies[(agent * terms.Kinds) + kind];

    private IEnumerable<int> Holders(int kind) => _agents.Where(agent => Held(agent, kind) > 0);

    private IEnumerable<int> Holdings(int agent) => Enumerable.Range(0, terms.Kinds).Where(kind => Held(agent, kind) > 0);

    private bool TakesPart(int agent) => _open.Any(kind => terms.Wants(agent, kind));

    private bool HasRoom(int agent) => !terms.OneEach || !Holdings(agent).Any();

    private Fraction Offer(int agent, int kind) => _prices[kind] / terms.Economy.Values[agent, kind];

    private Fraction Rate(int agent) => First(_open.Where(kind => terms.Wants(agent, kind)).Select(kind => Offer(agent, kind)), terms.Direction);

    private bool IsBestBuy(int agent, int kind) => terms.Wants(agent, kind) && Offer(agent, kind).CompareTo(Rate(agent)) == 0;

    private Fraction LevelAt(int agent, Fraction rate, int lessLot = -1)
    {
        Integer total = (terms.HeadStarts?[agent] ?? 0) + terms.Economy.Worth(agent, terms.Economy.BundleOf(_copies, agent))
            - (lessLot < 0 ? 0 : terms.Economy.Values[agent, lessLot] * _lots[lessLot]);
        return (terms.SquaredAnchors is { } anchors ? anchors[agent] / rate : rate) * total / terms.Economy.Weight(agent);
    }

    private Fraction Level(int agent, int lessLot = -1) => LevelAt(agent, Rate(agent), lessLot);

    private Fraction Lift(int agent) => (terms.SquaredAnchors?[agent] / (Rate(agent) * Rate(agent)) ?? 1UL) / terms.Economy.Weight(agent);

    private void Scale(IEnumerable<int> kinds, Fraction factor) => kinds.ToList().ForEach(kind => _prices[kind] = (_prices[kind] * factor).Reduced);

    private bool Step(Stack<List<int>> groups)
    {
        int[] withRoom = [.. _agents.Where(agent => TakesPart(agent) && HasRoom(agent))];
        if (withRoom.Length == 0)
        {
            return false;
        }

        Fraction floor = withRoom.Min(agent => Level(agent));
        int[] atFloor = [.. withRoom.Where(agent => Level(agent).CompareTo(floor) == 0)];
        var reachedBy = new OrderedDictionary<int, int>();
        var reached = new HashSet<int>();
        IEnumerable<int> sources = floor.Sign == 0
            ? [atFloor.MaxBy(terms.Economy.Weight)]
            : _open.SelectMany(kind => atFloor.Where(agent => !reachedBy.ContainsKey(kind) && Holdings(agent).FirstOrDefault(kind) == kind && IsBestBuy(agent, kind)))
                .Prepend(atFloor[0]);
        if (sources.Any(source => TryToMove(source, floor, reachedBy, reached)))
        {
            return true;
        }

        if (_open.All(kind => _stock[kind] < _lots[kind] && Holders(kind).All(holder => Holdings(holder).Any(lot => !(Level(holder, lot) > floor)))))
        {
            return false;
        }

        int[] beyond = [.. _open.Except(reachedBy.Keys)];
        Fraction[] events =
        [
            .. from agent in reached from kind in beyond where terms.Wants(agent, kind) select Offer(agent, kind) / Rate(agent),
            .. from agent in withRoom
               from kind in beyond
               where terms.LevelsRise && floor.Sign > 0 && terms.Wants(agent, kind)
               let level = LevelAt(agent, Offer(agent, kind))
               select terms.Direction > 0 ? level / floor : floor / level,
        ];
        if (events.Length > 0)
        {
            Scale(reachedBy.Keys, First(events, terms.Direction));
        }
        else
        {
            groups.Push([.. reachedBy.Keys]);
            _open = [.. beyond];
        }

        return true;
    }

    private bool TryToMove(int source, Fraction floor, OrderedDictionary<int, int> reachedBy, HashSet<int> reached)
    {
        reached.Add(source);
        var fronts = new Queue<int[]>([[source]]);
        while (fronts.TryDequeue(out int[]? front))
        {
            foreach (int kind in _open.Where(kind => !reachedBy.ContainsKey(kind) && front.Any(agent => IsBestBuy(agent, kind))))
            {
                reachedBy[kind] = front.First(agent => IsBestBuy(agent, kind));
                ulong copies = _lots[kind];
                int[] givers = [.. Holders(kind).Where(holder => !reached.Contains(holder) && Level(holder, kind) > floor)];
                if (_stock[kind] >= copies)
                {
                    _stock[kind] -= copies;
                }
                else if (givers.Length > 0)
                {
                    int giver = givers.MaxBy(holder => Level(holder, kind));
                    Fraction closing = _prices[kind] * copies * (Lift(giver) + Lift(source));
                    copies *= (ulong)BigInteger.Clamp((BigInteger)((Level(giver) - floor) / closing).Whole, 1, Held(giver, kind) / copies);
                    Held(giver, kind) -= copies;
                }
                else
                {
                    reached.UnionWith(Holders(kind));
                    fronts.Enqueue([.. Holders(kind)]);
                    continue;
                }

                Receive(kind, copies, reachedBy);
                return true;
            }
        }

        return false;
    }

    private void Receive(int kind, ulong copies, OrderedDictionary<int, int> reachedBy)
    {
        int taker = reachedBy[kind], had = HasRoom(taker) ? -1 : Holdings(taker).Single();
        Held(taker, kind) += copies;
        if (had >= 0)
        {
            Held(taker, had) = 0;
            Receive(had, 1, reachedBy);
        }
    }

    private void BringBack(List<int> group)
    {
        (int Agent, int Kind)[] wants = [.. from agent in _agents from kind in @group where TakesPart(agent) && terms.Wants(agent, kind) select (agent, kind)];
        Fraction[] factors =
        [
            1UL,
            .. wants.Select(want => Rate(want.Agent) / Offer(want.Agent, want.Kind)),
            .. from want in wants
               from holder in Holders(want.Kind)
               where !terms.LevelsRise && Level(want.Agent).Sign > 0
               select Level(want.Agent) / LevelAt(holder, Offer(holder, want.Kind)),
        ];
        Scale(group, First(factors, -terms.Direction));
        _open = [.. _open.Concat(group).Order()];
    }
}
