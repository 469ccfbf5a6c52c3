using EfxPo.AnyKinds.Bargaining;
using EfxPo.AnyKinds.Problems;
using EfxPo.Arithmetic;
using EfxPo.Work;

namespace EfxPo.Tests.AnyKinds.Bargaining;

/// <summary>The bargain's answers pass its check, so these show that wrong ones would not.</summary>
public class BargainCheckTests
{
    private static readonly ProblemCase Goods = new([4, 4], [1, 10, 1, 9]) { TotalCaps = [4, 4] };

    [Theory]
    [InlineData(true, new ulong[] { 2, 2, 2, 2 }, new[] { 0, 0, 9 })]
    [InlineData(false, new ulong[] { 2, 2, 2, 2 }, new[] { 0, 1, 1 })] // Both want to trade up.
    [InlineData(false, new ulong[] { 2, 2, 2, 2 }, new[] { 1, 0, 9 })] // A negative price.
    [InlineData(false, new ulong[] { 3, 2, 1, 2 }, new[] { 0, 1, 10 })] // Past a cap.
    [InlineData(false, new ulong[] { 1, 2, 2, 2 }, new[] { 0, 1, 10 })] // What is left is not free,
    [InlineData(false, new ulong[] { 1, 2, 2, 2 }, new[] { 0, 0, 9 })] // or is wanted.
    [InlineData(false, new ulong[] { 1, 3, 2, 2 }, new[] { 0, 0, 9 })] // More than the supply.
    public void IsOptimal_OnlyWithPricesThatProveIt(bool isOptimal, ulong[] copies, int[] prices) =>
        Assert.Equal(isOptimal, Check(new Economy(Goods.ToProblem()), copies).IsOptimal([.. prices]));

    [Fact]
    public void IsOptimal_AChoreLeftOver_IsFalse()
    {
        var economy = new Economy(new Problem([3], [1, 1]) { TotalCaps = [2, 2], Rules = new() { Chores = true } });

        Assert.True(Check(economy, [2, 1]).IsOptimal([1, 0]));
        Assert.False(Check(economy, [1, 1]).IsOptimal([1, 0]));
    }

    [Fact]
    public void Fairness_AFirmComplaint_NeedsABlockThatHolds()
    {
        var forced = new ProblemCase([6], [1, 1]) { Minimums = [0, 5] };

        Assert.Equal(Guarantee.Balanced, Fairness(forced, [1, 5], [0, 1]));
        Assert.Equal(Guarantee.OptimalOnly, Fairness(forced, [1, 5]));
        Assert.Equal(Guarantee.OptimalOnly, Fairness(forced, [0, 6], [0, 1]));
        Assert.Equal(Guarantee.OptimalOnly, Fairness(forced, [0, 6], [0, 0]));
        Assert.Equal(Guarantee.Ef1, Fairness(Goods, [2, 2, 2, 2]));
    }

    private static BargainCheck Check(Economy economy, ulong[] copies) => new(economy, copies, new WorkMeter(long.MaxValue, default));

    private static Guarantee Fairness(ProblemCase problem, ulong[] copies, params Integer[][] blocks)
    {
        var economy = new Economy(problem.ToProblem());
        var bazaar = new Bazaar(economy, prices: [], rates: [1UL, 1UL]);
        bazaar.Hold(copies);
        return Check(economy, copies).Fairness(bazaar, [.. blocks]);
    }
}
