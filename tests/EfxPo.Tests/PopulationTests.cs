using CsCheck;

namespace EfxPo.Tests;

public class PopulationTests
{
    [Fact]
    public void Solve_AnySupply_AgreesWithSelection() =>
        Gen.Select(Gen.OneOf(Cases.Any(10), Cases.Any(600), Cases.Cohorts), Cases.Supplies(2000, 500)).ForAll(1500, sample =>
        {
            (Case instance, Bundle other) = sample;
            var population = new Population(instance.ToAgents());

            Assert.Equal(instance.Solve().Describe(), population.Solve(instance.Supply).Describe());
            Assert.Equal((instance with { Supply = other }).Solve().Describe(), population.Solve(other).Describe());
        });

    [Fact]
    public void Solve_CallerChangesItsArrays_IsUnaffected()
    {
        double[] first = [1, 1], second = [10, 9];
        var population = new Population(new Agents(first, second));
        first[0] = second[1] = 0;

        Allocation allocation = population.Solve(new Bundle(2, 2), TestContext.Current.CancellationToken);
        Assert.Equal([new Bundle(1, 1), new Bundle(1, 1)], allocation.ByRow(2));
    }

    [Fact]
    public void Solve_Cancelled_Throws()
    {
        var population = new Population(new Agents([1, 1], [4, 3]) { Weights = [3, 1] });

        var cancelled = new CancellationToken(canceled: true);
        Assert.Throws<OperationCanceledException>(() => population.Solve(new Bundle(16, 8), cancelled));
    }

    [Fact]
    public void Solve_Probes_AreLogarithmic() => Cases.Any(3000).ForAll(100, instance =>
    {
        int probes = new Population(instance.ToAgents()).Solve(instance.Supply).Certificate.Probes;

        double goods = Math.Max(instance.Supply.First, instance.Supply.Second) + 1.0;
        Assert.InRange(probes, 0, 5 + Math.Log2(instance.Rows) + Math.Log2(goods));
    });
}
