using System.Numerics;
using CsCheck;
using EfxPo.TwoKinds.Answers;
using EfxPo.TwoKinds.Methods.Goods;
using EfxPo.TwoKinds.Methods.Splits;
using EfxPo.TwoKinds.Ranking;

namespace EfxPo.Tests.TwoKinds.Methods.Goods;

/// <summary>The paper's theorems, on every split allocation of small instances, agent by agent.</summary>
public class PaperClaimsTests
{
    private static readonly Gen<Case> Instances =
        Gen.Select(Cases.Supplies(60, 20), Gen.OneOf(Cases.PositiveIntegers.Array[1, 7], Cases.SmallIntegers.Array[1, 7]), Case.Of)
            .Where(instance => instance.Solve().Certificate.Construction >= Construction.LeftmostSplit);

    [Fact]
    public void Split_Envy_NeverPointsBothWaysAndIsFoundInConstantTime() => Instances.ForAll(4000, instance =>
        Assert.All(Splits(instance), split =>
        {
            Assert.False(split.Left && split.Right);
            Assert.Equal(split.Left ? EnvyDirection.Left : split.Right ? EnvyDirection.Right : EnvyDirection.None, split.Reported);
        }));

    [Fact]
    public void Split_Extremes_PointInwards() => Instances.ForAll(4000, instance =>
    {
        List<Split> splits = Splits(instance);

        Assert.False(splits[0].Right);
        Assert.False(splits[^1].Left);
    });

    [Fact]
    public void Split_WhereEnvyChangesDirection_M1IsWithinTheLemmasBounds()
    {
        var orders = new HashSet<bool>();
        Instances.ForAll(8000, instance =>
        {
            List<Split> splits = Splits(instance);
            foreach (Split split in splits.SkipLast(1).Where((split, i) => split.Left && splits[i + 1].Right))
            {
                (long t, ulong k) = split.Point;
                (BigInteger a, BigInteger b) = split.Agents[t - 1];
                BigInteger Ceiling(ulong goods) => ((goods * b) + a - 1) / a;
                ulong d = split.Bundles[t].Second;

                Assert.InRange(split.M1, (Ceiling(d) * t) - Ceiling(k) + 1, (Ceiling(d) * t) - Ceiling(k - 1));
                Assert.True(Definitions.IsEfx(split.Agents, Reallocate(instance, split.Point)));
                orders.Add((Ceiling(d) - Ceiling(k)) * a > (d - k) * b);
            }
        });

        Assert.Equal(2, orders.Count);
    }

    private static Setup Preprocess(Case given) =>
        new(new RankedAgents(new Population(given.ToAgents()).Ranking), given.Supply, given.Solve().Certificate.Swapped);

    private static Bundle[] Reallocate(Case given, SplitPoint point)
    {
        Runs runs = default;
        Reallocation.AddTo(ref runs, Preprocess(given), point);
        return Expand(runs);
    }

    /// <summary>The set T, in the paper's order.</summary>
    private static List<Split> Splits(Case given)
    {
        Setup instance = Preprocess(given);
        var agents = new (BigInteger A, BigInteger B)[instance.N];
        for (int i = 0; i < agents.Length; i++)
        {
            agents[i] = (instance.Agent(i + 1).First, instance.Agent(i + 1).Second);
        }

        List<Split> splits = [];
        for (long t = SplitAllocation.Extremes(instance).Leftmost; t <= instance.N; t++)
        {
            for (ulong k = SplitAllocation.FirstAt(instance, t).K; k >= (t == instance.N ? instance.M2 : 1); k--)
            {
                var split = new SplitAllocation(instance, new SplitPoint(t, k));
                Runs runs = default;
                split.AddTo(ref runs);
                splits.Add(new Split(split.Point, instance.M1, agents, Expand(runs), split.Envy(instance)));
            }
        }

        return splits;
    }

    private static Bundle[] Expand(Runs runs) => [.. runs.Span.ToArray().SelectMany(run => Enumerable.Repeat(run.Bundle, (int)run.Agents))];

    private sealed record Split(SplitPoint Point, ulong M1, (BigInteger A, BigInteger B)[] Agents, Bundle[] Bundles, EnvyDirection Reported)
    {
        public bool Left => Agents.Where((agent, i) => Bundles[..i].Any(other => Definitions.StronglyEnvies(agent, Bundles[i], other))).Any();

        public bool Right => Agents.Where((agent, i) => Bundles[i..].Any(other => Definitions.StronglyEnvies(agent, Bundles[i], other))).Any();
    }
}
