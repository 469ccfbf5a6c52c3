namespace EfxPo.Tests;

/// <summary>The examples of docs/solve.md and docs/internals/market.md, and of the README's limits.</summary>
public class DocsTests
{
    private static readonly Case Teams = new(new Bundle(12, 6), ["1.5", "1.2", "1"], ["2", "4", "2"]);

    [Fact]
    public void Rules_GpuQuota() => Assert.Equal(
        [new Bundle(12, 0), new Bundle(0, 4), new Bundle(0, 2)],
        (Teams with { Weights = [3, 1, 1], TotalCaps = [Agents.NoCap, Agents.NoCap, 2] }).Solve().ByRow(3));

    [Fact]
    public void Market_WorkedProbe()
    {
        Allocation allocation = (new Case(new Bundle(3, 2), ["1", "1"], ["2", "4"]) { Weights = [1, 2] }).Solve();

        Assert.Equal([new Bundle(3, 0), new Bundle(0, 2)], allocation.ByRow(2));
        Assert.Equal((Construction.MarketClearsAtStation, 1UL), (allocation.Certificate.Construction, allocation.Certificate.T));
    }

    [Fact]
    public void Rules_EfxIsOutOfReach()
    {
        var weighted = new Case(new Bundle(2, 2), ["1", "1"], ["6", "3"]) { Weights = [5, 4] };
        var capped = new Case(new Bundle(3, 1), ["1", "1"], ["5", "6"]) { TotalCaps = [2, 2] };

        Assert.DoesNotContain(AllAllocations(weighted), fairness => fairness.IsComplete && fairness.IsEfx);
        Assert.DoesNotContain(AllAllocations(capped), fairness => fairness.IsWithinCaps && fairness.IsEfx && fairness.IsParetoOptimal());
    }

    [Fact]
    public void Limits_MoreSupplyCanLowerAShare()
    {
        Bundle Speech(ulong v100s) => (Teams with { Supply = new Bundle(12, v100s) }).Solve().BundleOf(1);

        Assert.Equal((new Bundle(0, 4), new Bundle(0, 3)), (Speech(4), Speech(5)));
    }

    [Fact]
    public void Limits_MisreportingCanGain()
    {
        static Bundle First(ulong said) => Solver.Solve(new Agents([1, 1], [said, 4]), new Bundle(6, 4)).BundleOf(0);

        Assert.Equal((new Bundle(6, 0), new Bundle(6, 1)), (First(2), First(3)));
    }

    private static IEnumerable<Fairness> AllAllocations(Case two) =>
        from own in Definitions.Parts(two.Supply)
        from other in Definitions.Parts(new Bundle(two.Supply.First - own.First, two.Supply.Second - own.Second))
        select new Fairness(two, [own, other]);
}
