using CsCheck;
using EfxPo.TwoKinds.Answers;
using EfxPo.TwoKinds.Methods.Chores;
using EfxPo.TwoKinds.Ranking;

namespace EfxPo.Tests.TwoKinds.Methods.Chores;

public class ChoresMethodTests
{
    private static readonly Construction[] Exits =
        [.. Enum.GetValues<Construction>().Where(exit => exit is >= Construction.FewGoods and <= Construction.FreeChore)];

    public static TheoryData<int> Vectors => [.. Enumerable.Range(0, TestVector.Chores.Count)];

    [Theory]
    [MemberData(nameof(Vectors))]
    public void Solve_Vector_GivesItsAnswerByItsExit(int line)
    {
        TestVector vector = TestVector.Chores[line];

        Allocation allocation = vector.Case.Solve();

        Assert.Equal(vector.Bundles, allocation.ByRow(vector.Case.Rows));
        Assert.Equal((vector.Exit, Guarantee.Efx), (allocation.Certificate.Construction, allocation.Guarantee));
    }

    [Fact]
    public void Solve_TinyInstances_IsEfxAndParetoOptimalAtEveryExit() => Assert.Equal(Exits, ExitsOf(Cases.Tiny, 5000, fairness =>
        Assert.True(fairness.IsComplete && fairness.IsEfx && fairness.IsParetoOptimal())));

    [Fact]
    public void Solve_AnyInstance_IsCompleteAndEfxAtEveryExit() => Assert.Equal(Exits, ExitsOf(Cases.Any(8), 15_000, fairness =>
        Assert.True(fairness.IsComplete && fairness.IsEfx)));

    [Fact]
    public void FindFault_AnyAllocation_PassesOnlyTheEfxAndOptimal()
    {
        var verdicts = new HashSet<string?>();
        Gen.Select(Cases.SmallIntegers, Cases.Supplies(2, 2)).Array[1, 5].ForAll(20_000, rows =>
        {
            Bundle[] bundles = [.. rows.Select(row => row.Item2)];
            var supply = new Bundle((ulong)bundles.Sum(b => (long)b.First), (ulong)bundles.Sum(b => (long)b.Second));
            Case instance = AsChores(Case.Of(supply, rows.Select(row => row.Item1)));
            Runs runs = default;
            foreach (int row in Definitions.RankOrder(instance.ExactValues()))
            {
                runs.Add(1, bundles[row]);
            }

            string? fault = ChoresCheck.FindFault(new RankedAgents(new Population(instance.ToAgents()).Ranking), supply, runs.Span);

            verdicts.Add(fault);
            var fairness = new Fairness(instance, bundles);
            Assert.True(fault is not null || (fairness.IsEfx && fairness.IsParetoOptimal()));
        });

        Assert.Equal([null, "is not EFX", "is not proper", "is wasteful"], verdicts.Order(StringComparer.Ordinal));
    }

    private static Case AsChores(Case instance) => instance with { Rules = new Rules { Chores = true } };

    private static SortedSet<Construction> ExitsOf(Gen<Case> cases, int samples, Action<Fairness> check)
    {
        var exits = new SortedSet<Construction>();
        cases.Select(AsChores).ForAll(samples, instance =>
        {
            Allocation allocation = instance.Solve();
            check(new Fairness(instance, allocation.ByRow(instance.Rows)));
            exits.Add(allocation.Certificate.Construction);
        });
        return exits;
    }
}
