using CsCheck;
using EfxPo.TwoKinds.Answers;
using EfxPo.TwoKinds.Methods.Market;
using EfxPo.TwoKinds.Ranking;
using EfxPo.Work;

namespace EfxPo.Tests.TwoKinds.Methods.Market;

public class MarketCheckTests
{
    [Fact]
    public void FindFault_AnyAllocationWithAnyProof_PassesOnlyTheEf1AndOptimal()
    {
        var verdicts = new HashSet<string?>();
        var passed = new HashSet<Construction>();
        Gen<Case> cases = Gen.Select(Cases.Supplies(1, 0), Gen.Select(Gen.ULong[0, 3], Gen.ULong[0, 3]).Array[2, 3], Case.Of)
            .WithTerms(Gen.ULong[1, 3], Gen.ULong[1, 4]);
        Gen.Select(cases, Cases.Supplies(3, 2).Array[3]).ForAll(6000, sample =>
        {
            Bundle[] bundles = sample.Item2[..sample.Item1.Rows];
            Case instance = sample.Item1 with
            {
                Supply = bundles.Aggregate(sample.Item1.Supply, (x, y) => new Bundle(x.First + y.First, x.Second + y.Second)),
            };
            Run[] runs = [.. Definitions.RankOrder(instance.ExactValues()).Select(row => new Run(1, bundles[row]))];
            var ranked = new RankedAgents(new Population(instance.ToAgents()).Ranking);
            var check = new MarketCheck(ranked, instance.ToAgents().Terms, instance.Supply, runs, instance.Rules.Chores, new WorkMeter(long.MaxValue, CancellationToken.None));
            var fairness = new Fairness(instance, bundles);
            bool isRight = fairness is { IsWithinCaps: true, IsComplete: true, IsEf1: true } && fairness.IsParetoOptimal();

            foreach (Proof proof in Proofs(instance, ranked.Census.Idle))
            {
                string? fault = check.FindFault(proof);
                Assert.True(fault is not null || isRight, $"{proof}");
                verdicts.Add(fault);
                passed.UnionWith(fault is null ? [proof.Ending] : []);
            }
        });

        Assert.Equal(9, verdicts.Count);
        Assert.Equal(4, passed.Count);
    }

    private static IEnumerable<Proof> Proofs(Case instance, long idle)
    {
        const int Limit = 1000;
        Price[] prices = [new(Limit, 1), new(3, 1), new(2, 1), new(3, 2), Price.One, new(2, 3), new(1, 2), new(1, 3), new(1, Limit)];
        if (instance.Rules.Chores && instance.First.Concat(instance.Second).Contains("0"))
        {
            return [new Proof(Construction.FreeChore, new Station(0, Price.One), Limit, 0)];
        }

        return
            from price in prices
            from t in Enumerable.Range((int)idle, instance.Rows + 1 - (int)idle)
            from ending in new[] { Construction.MarketClearsAtStation, Construction.MarketIndifferentAgent, Construction.MarketRunsOut }
            where ending != Construction.MarketIndifferentAgent || t < instance.Rows
            where ending != Construction.MarketRunsOut || (t == idle && !instance.Rules.Chores)
            select new Proof(ending, new Station(t, price), Limit, 0);
    }
}
