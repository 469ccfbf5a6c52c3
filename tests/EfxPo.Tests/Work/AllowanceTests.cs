using EfxPo.Work;

namespace EfxPo.Tests.Work;

public class AllowanceTests
{
    private static readonly ulong[] Numbers = [.. Enumerable.Range(1, 5000).Select(number => (ulong)number)];

    [Fact]
    public void Solve_MarketPastItsSteps_IsRefused() =>
        Assert.Throws<WorkLimitException>(() => Solve(Numbers, new Allowance(10_000, CancellationToken.None)));

    [Fact]
    public void Solve_TheSameMarketAgain_GivesWayAsOften()
    {
        static int Turns()
        {
            int turns = 0;
            Solve(Numbers, new Allowance(long.MaxValue, CancellationToken.None, () => turns++));
            return turns;
        }

        Assert.True(Assert.Single(Enumerable.Range(0, 10).Select(_ => Turns()).Distinct()) > 10);
    }

    [Fact]
    public void Solve_NoMarket_TakesNoSteps() =>
        Assert.Equal(Guarantee.Efx, Solve([], new Allowance(0, CancellationToken.None)).Guarantee);

    [Fact]
    public void Solve_CancelledWhileGivingWay_StopsThere()
    {
        using var cancellation = new CancellationTokenSource();
        int turns = 0;
        void GiveWay()
        {
            if (++turns == 3)
            {
                cancellation.Cancel();
            }
        }

        Assert.Throws<OperationCanceledException>(
            () => Solve(Numbers, new Allowance(long.MaxValue, cancellation.Token, GiveWay)));
        Assert.Equal(3, turns);
    }

    private static AllocationBuffer Solve(ulong[] weights, Allowance allowance)
    {
        var agents = new Agents(Numbers, [.. Enumerable.Reverse(Numbers)]) { Weights = weights };
        var result = new AllocationBuffer();
        Solver.Solve(agents, new Bundle(70_000, 90_000), rules: default, result, trace: null, allowance);
        return result;
    }
}
