using System.Numerics;
using EfxPo.Work;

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
internal sealed class Market<T>(Line<T> line, Bundle supply, WorkMeter work) : IDisposable
    where T : unmanaged, IBinaryInteger<T>
{
    private readonly LevelSearch<T> _search = new(line, work);

    // After a probe that clears: how many of each kind of tied step are taken.
    private readonly long[] _quotas = new long[Steps.Kinds];

    /// <summary>Lets the agents step in order of level until they have spent what the supply costs.</summary>
    public Demand Probe(long t, Price price)
    {
        bool secondIsDear = price.SecondIsDear;
        (Demand tooManyDear, Demand tooManyCheap) = secondIsDear
            ? (Demand.TooManySeconds, Demand.TooManyFirsts)
            : (Demand.TooManyFirsts, Demand.TooManySeconds);
        var goal = new SpendSupply(supply, price);
        line.Lean(t);
        _search.Find(goal, price);

        (Int128 cheapNeed, Int128 dearNeed) = goal.NeedAfter(_search.Held);
        _quotas.AsSpan().Clear();
        if (_search.Tied.IsEmpty)
        {
            return dearNeed < 0 ? tooManyDear : cheapNeed < 0 ? tooManyCheap : Demand.Clears;
        }

        foreach (LevelSearch<T>.Doubt tied in _search.Tied)
        {
            _quotas[(int)line.PathOf(tied.Party).StepAfter(tied.Least)] += line.AgentsOf(tied.Party);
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

    /// <summary>A price between two that were probed at the latest t, if no other can have another answer.</summary>
    public Price? SolveForPrice(Price low, Price high)
    {
        PricedLevel Passing<TGoal>(TGoal goal, Price price)
            where TGoal : struct, IGoal
        {
            _search.Find(goal, price);
            return new PricedLevel(_search.Level, price);
        }

        PricedLevel lower = Passing(new Afford(supply, low), low), upper = Passing(new Afford(supply, high), high);
        if (lower.Level.IsTop || upper.Level.IsTop)
        {
            return null;
        }

        var bracket = new Bracket<T>(line, lower, upper, work);
        return bracket.FindCrossing() ?? (bracket.KeepsKindsApart
            ? bracket.WhereLevel(
                firsts: Passing(new GiveOut(firsts: true, supply.First, low), low),
                seconds: Passing(new GiveOut(firsts: false, supply.Second, high), high))
            : null);
    }

    /// <summary>The allocation of the latest probe, which cleared.</summary>
    public void SettleCleared(RunList runs)
    {
        using Settlement<T> settlement = Settle((step, agents) => Take(ref _quotas[(int)step], agents));
        settlement.AddTo(runs);
    }

    /// <summary>
    /// The dear good runs out even at a price that makes the other as good as free. The first steps that take a dear
    /// copy get them all. Then the first that take a cheap copy get those, and the ones that upgrades have handed back.
    /// </summary>
    public void RunOut(Price price, RunList runs)
    {
        bool secondIsDear = price.SecondIsDear;
        long t = secondIsDear ? line.Agents : 0;
        line.Lean(t);
        Int128 upgrades = Hand(firsts: !secondIsDear, secondIsDear ? supply.Second : supply.First, price, runs);

        runs.StartOver((held, cheap) => (secondIsDear ? held.Second : held.First) > 0 ? held : cheap);
        line.Lean(t, oneLeg: true);
        Hand(firsts: secondIsDear, (secondIsDear ? supply.First : supply.Second) + upgrades, price, runs);
    }

    /// <summary>A kind of chore is free to someone. Each kind then goes by levels that count that kind alone.</summary>
    public void ShareEachKind(RunList runs)
    {
        line.Lean(0, oneLeg: true);
        Hand(firsts: false, supply.Second, Price.One, runs);

        runs.StartOver((held, firsts) => held with { First = firsts.First });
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
        BigInteger dearest = price.ExactCostOf(line.FitToNext(plenty, keepFirsts: !price.SecondIsDear));
        var goal = new LeaveDue(supply, price, line.WeightOfNext, dearest);
        _search.Find(goal, price);

        BigInteger room = goal.RoomAt(_search.Level, _search.Held);
        BigInteger[] costs = [price.First, price.First - price.Second, price.Second, price.Second - price.First];
        using Settlement<T> settlement = Settle((step, agents) =>
        {
            long takers = room.IsZero ? 0 : (long)BigInteger.Min(agents, room / costs[(int)step]);
            room = takers < agents ? 0 : room - (takers * costs[(int)step]);
            return takers;
        });
        settlement.AddTo(runs, leftOut: line.FitToNext(supply - settlement.Held, keepFirsts: true).ToBundle());
    }

    public void Dispose() => _search.Dispose();

    private static long Take(ref long quota, long agents)
    {
        long takers = Math.Min(quota, agents);
        quota -= takers;
        return takers;
    }

    private Settlement<T> Settle(Func<Step, long, long> take) => new(line, _search, take, work);

    /// <summary>Hands so many copies of one kind to the first steps that take one, and counts the upgrades.</summary>
    private Int128 Hand(bool firsts, Int128 copies, Price price, RunList runs)
    {
        var goal = new GiveOut(firsts, copies, price);
        _search.Find(goal, price);

        long quota = _search.Tied.IsEmpty ? 0 : (long)goal.LeftAfter(_search.Held);
        using Settlement<T> settlement =
            Settle((step, agents) => step.TakesFirst() == firsts ? Take(ref quota, agents) : 0);
        return settlement.AddTo(runs);
    }
}
