using CsCheck;
using EfxPo.AnyKinds.Exchanging;
using EfxPo.AnyKinds.Problems;
using EfxPo.Arithmetic;
using EfxPo.Work;

namespace EfxPo.Tests.AnyKinds.Searching;

public class FairerSearchTests
{
    [Fact]
    public void Divide_TinyProblems_GivesTheNearestOfTheFairestThatBruteForceFinds()
    {
        var seen = new HashSet<(Guarantee, bool Moved, bool Unavoidable)>();
        Gen<ProblemCase> cases = Gen.Frequency((30, ProblemCases.Tiny), (1, ProblemCases.Of(2, 2, Gen.ULong[6, 12])), (1, ProblemCases.Of(3, 1, Gen.ULong[6, 20])));
        cases.Where(problem => new BruteForce(problem).IsFeasible).ForAll(DividerTests.Samples, problem =>
        {
            problem = problem with { Rules = new() { Chores = problem.AreChores } };
            var (economy, brute, division) = (new Economy(problem.ToProblem()), new BruteForce(problem), problem.Divide());
            Equilibrium start = ExchangeMethod.Divide(economy, new WorkMeter(WorkMeter.DefaultLimit, default), null);
            long Moved(IEnumerable<ulong> copies) => copies.Zip(start.Copies, (now, had) => Math.Max(0, (long)now - (long)had)).Sum();

            ulong[][] envyFree = [.. brute.Optimal(Guarantee.EnvyFree)];
            ulong[][] best = [.. envyFree.Where(copies => IsRestrained(economy, start, copies))];
            Guarantee expected = best.Length > 0 ? Guarantee.EnvyFree : Guarantee.Efx;
            best = best.Length > 0 ? best : [.. brute.Optimal(Guarantee.Efx).Where(copies => IsRestrained(economy, start, copies))];

            Assert.Equal(envyFree.Length == 0, division.EnvyUnavoidable);
            Assert.Equal(best.Length > 0 ? expected : Guarantee.Ef1, division.Guarantee);
            Assert.Equal(best.Select(Moved).DefaultIfEmpty().Min(), Moved(division.Copies));
            Assert.Equal(Moved(division.Copies) > 0, division.Prices.IsEmpty);
            seen.Add((division.Guarantee, division.Prices.IsEmpty, division.EnvyUnavoidable));
        });

        Assert.Superset(new HashSet<(Guarantee, bool, bool)> { (Guarantee.EnvyFree, true, false), (Guarantee.Efx, true, true), (Guarantee.Ef1, false, true) }, seen);
    }

    [Fact]
    public void Divide_ThreeHeirsWhomSolveLeavesEnvious_EndsTheEnvy() =>
        Assert.Equal([1, 1, 1, 1, 1, 1], new ProblemCase([3, 3], [100, 200, 300, 1000, 300, 800]).Divide().Copies);

    [Fact]
    public void Divide_EnvyThatOnlyAHugeCostWouldEnd_StaysAndIsNotCalledUnavoidable()
    {
        // One night each is envy-free, but the first nurse wrote 1000 for a night.
        var problem = new ProblemCase([2, 2], [1, 1000, 2, 3]) { Rules = new() { Chores = true } };

        Division division = problem.Divide();

        Assert.NotEmpty(new BruteForce(problem).Optimal(Guarantee.EnvyFree));
        Assert.Equal([2, 0, 0, 2], division.Copies);
        Assert.False(division.EnvyUnavoidable);
    }

    [Fact]
    public void Divide_TwoKindsOfGoodsPastTheSearch_IsEfxAsSolveIs() =>
        Gen.Select(Gen.ULong[50, 500].Array[2], Gen.ULong[0, 20].Array[60], Gen.ULong[0, 1]).ForAll(200, sample => Assert.True(
            new ProblemCase(sample.Item1, sample.Item2) { Rules = new() { Lottery = sample.Item3 } } is var problem
            && new PlainDefinitions(problem).IsEfx(problem.Divide().Copies)));

    private static bool IsRestrained(Economy economy, Equilibrium start, ulong[] copies) =>
        !economy.AreChores || Enumerable.Range(0, economy.Agents).All(agent =>
        {
            Integer rise = economy.Worth(agent, economy.BundleOf(copies, agent)) - economy.Worth(agent, economy.BundleOf(start.Copies, agent));
            return !(start.Rate(economy, agent) * rise > start.Prices.Max() * (Fraction)2UL);
        });
}
