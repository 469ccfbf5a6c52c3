using System.Numerics;
using static EfxPo.TwoKinds.Methods.Market.Copies;

namespace EfxPo.TwoKinds.Methods.Market;

/// <summary>What a probe finds when the agents have spent what the supply costs.</summary>
internal enum Demand
{
    /// <summary>They hold exactly the supply, or all are satisfied with less.</summary>
    Clears,

    TooManyFirsts,
    TooManySeconds,
}

/// <summary>The probe, and the four ways from a line of agents to an allocation.</summary>
internal sealed class Market<T>(Line<T> line, Selection<T> selection, Bundle supply)
    where T : unmanaged, IBinaryInteger<T>
{
    // After a probe that clears: how many of each kind of tied step are taken.
    private readonly long[] _quotas = new long[Steps.Kinds];

    /// <summary>Lets the agents step in order of level until they have spent what the supply costs.</summary>
    public Demand Probe(long t, Price price)
    {
        bool secondIsDear = price.Order >= 0;
        (Demand tooManyDear, Demand tooManyCheap) = secondIsDear
            ? (Demand.TooManySeconds, Demand.TooManyFirsts)
            : (Demand.TooManyFirsts, Demand.TooManySeconds);
        line.Lean(t);
        double budget = price.CostOf(supply);
        double copies = (double)supply.First + supply.Second + (secondIsDear ? supply.Second : supply.First);
        double perCopy = Math.Max(budget, price.Value) / Math.Max(copies, 1);
        selection.Begin(price, budget);

        // Neither the dear copies held nor the copies in all ever fall, and the cost rises with both. So the question
        // is which of the two passes the supply first, and any level between them settles it.
        Int128 cheapNeed, dearNeed;
        do
        {
            (cheapNeed, dearNeed) = secondIsDear ? supply - selection.Held : (supply - selection.Held).Swapped;
            if (Int128.Sign(dearNeed) * Int128.Sign(cheapNeed + dearNeed) < 0)
            {
                return dearNeed < 0 ? tooManyDear : tooManyCheap;
            }
        }
        while (selection.Narrow(-(Approximate(dearNeed) + Approximate(cheapNeed + dearNeed)) * perCopy));

        _quotas.AsSpan().Clear();
        if (selection.Tied.IsEmpty)
        {
            return cheapNeed < 0 ? tooManyCheap : Demand.Clears;
        }

        foreach (Selection<T>.Open open in selection.Tied)
        {
            _quotas[(int)line.PathOf(open.Party).StepAfter(open.Least)] += line.AgentsOf(open.Party);
        }

        // The tied steps that meet the need, with the fewest upgrades.
        ref long cheap = ref _quotas[(int)(secondIsDear ? Step.First : Step.Second)];
        ref long dear = ref _quotas[(int)(secondIsDear ? Step.Second : Step.First)];
        ref long upgrades = ref _quotas[(int)(secondIsDear ? Step.UpgradeToSecond : Step.UpgradeToFirst)];
        var fewest = Int128.Max(Int128.Max(dearNeed - dear, -cheapNeed), 0);
        if (fewest > upgrades || fewest > dearNeed)
        {
            return tooManyCheap;
        }

        if (cheapNeed + fewest > cheap)
        {
            return tooManyDear;
        }

        (cheap, dear, upgrades) = ((long)(cheapNeed + fewest), (long)(dearNeed - fewest), (long)fewest);
        return Demand.Clears;
    }

    /// <summary>The allocation of the latest probe, which cleared.</summary>
    public void Clear(RunList runs)
    {
        using var settlement = new Settlement<T>(selection, (step, agents) => Take(ref _quotas[(int)step], agents));
        settlement.AddTo(runs);
    }

    /// <summary>
    /// The dear good runs out even at a price that makes the other as good as free. The first steps that take a dear
    /// copy get them all. Then the first that take a cheap copy get those, and the ones that upgrades have handed back.
    /// </summary>
    public void RunOut(Price price, RunList runs)
    {
        bool secondIsDear = price.Order > 0;
        long t = secondIsDear ? line.Agents : 0;
        using var dear = new RunList(line.Parties);
        line.Lean(t);
        Int128 upgrades = Hand(firsts: !secondIsDear, secondIsDear ? supply.Second : supply.First, price, dear);

        runs.LayOver(dear, (held, cheap) => (secondIsDear ? held.Second : held.First) > 0 ? held : cheap);
        line.Lean(t, oneLeg: true);
        Hand(firsts: secondIsDear, (secondIsDear ? supply.First : supply.Second) + upgrades, price, runs);
    }

    /// <summary>A kind of chore is free to someone. Each kind then goes by levels that count that kind alone.</summary>
    public void ShareEachKind(RunList runs)
    {
        using var seconds = new RunList(line.Parties);
        line.Lean(0, oneLeg: true);
        Hand(firsts: false, supply.Second, Price.One, seconds);

        runs.LayOver(seconds, (held, firsts) => held with { First = firsts.First });
        line.Lean(line.Agents, oneLeg: true);
        Hand(firsts: true, supply.First, Price.One, runs);
    }

    /// <summary>
    /// The agent after the first t is indifferent at the price, and holds whatever the others have not taken. They
    /// stop before the first step that would leave it both below that step's level and short of its dearest bundle.
    /// </summary>
    public void LeaveToIndifferent(long t, Price price, RunList runs)
    {
        line.Lean(t, withoutNext: true);
        var plenty = new Copies(Int128.MaxValue, Int128.MaxValue);
        BigInteger dearest = price.ExactCostOf(line.FitToNext(plenty, keepFirsts: price.Order < 0));

        // What the others can still spend at the level shown.
        BigInteger Room()
        {
            Level level = selection.Level;
            BigInteger due = level.IsTop
                ? dearest
                : ((price.ExactCostOf(level.Held) * line.WeightOfNext) + level.Weight - 1) / level.Weight;
            return price.ExactCostOf(supply - selection.Held) - BigInteger.Min(due, dearest);
        }

        selection.Begin(price, price.CostOf(supply));
        while (selection.Narrow(-price.InFirsts(Room())))
        {
        }

        BigInteger room = Room();
        BigInteger[] costs = [price.First, price.First - price.Second, price.Second, price.Second - price.First];
        using var settlement = new Settlement<T>(selection, (step, agents) =>
        {
            long takers = room.IsZero ? 0 : (long)BigInteger.Min(agents, room / costs[(int)step]);
            room = takers < agents ? 0 : room - (takers * costs[(int)step]);
            return takers;
        });
        settlement.AddTo(runs, leftOut: line.FitToNext(supply - settlement.Held, keepFirsts: true).ToBundle());
    }

    private static long Take(ref long quota, long agents)
    {
        long takers = Math.Min(quota, agents);
        quota -= takers;
        return takers;
    }

    /// <summary>Hands so many copies of one kind to the first steps that take one, and counts the upgrades.</summary>
    private Int128 Hand(bool firsts, Int128 copies, Price price, RunList runs)
    {
        Int128 Left() => copies - (firsts ? selection.Held.First : selection.Held.Second);
        double cost = firsts ? 1 : price.Value;
        selection.Begin(price, (double)copies * cost);

        // Steps that take the other kind come to nothing here, so what is shown is never exactly enough.
        while (selection.Narrow(-((double)Left() + 0.5) * cost))
        {
        }

        long quota = selection.Tied.IsEmpty ? 0 : (long)Left();
        using var settlement =
            new Settlement<T>(selection, (step, agents) => step.TakesFirst() == firsts ? Take(ref quota, agents) : 0);
        return settlement.AddTo(runs);
    }
}
