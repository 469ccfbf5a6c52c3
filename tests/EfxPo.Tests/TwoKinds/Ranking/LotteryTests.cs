using CsCheck;
using EfxPo.TwoKinds.Ranking;

namespace EfxPo.Tests.TwoKinds.Ranking;

public class LotteryTests
{
    [Fact]
    public void Ticket_KnownSeed_IsSplitMix64() =>
        Assert.Equal([6457827717110365317, 3203168211198807973], new[] { new Lottery(1234567).Ticket(0), new Lottery(1234567).Ticket(1) });

    [Theory]
    [InlineData(10, 3000)]
    [InlineData(600, 60)]
    public void Solve_Lottery_IsTheAnswerOfTheRowsInOrderOfTicket(int mostRows, int samples) =>
        Gen.Select(Gen.OneOf(Cases.Any(mostRows), Cases.Any(mostRows).WithTerms()), Gen.ULong[1, ulong.MaxValue]).ForAll(samples, sample =>
        {
            (Case instance, ulong seed) = sample;
            int[] order = [.. Enumerable.Range(0, instance.Rows).OrderBy(new Lottery(seed).Ticket)];
            Case drawn = instance with { Rules = instance.Rules with { Lottery = seed } };

            Allocation allocation = drawn.Solve();

            Assert.Equal(instance.Pick(order).Solve().ByRow(instance.Rows), order.Select(row => allocation.BundleOf(row)));
            Assert.Equal(allocation.Describe(), new Population(drawn.ToAgents(), drawn.Rules).Solve(drawn.Supply).Describe());
        });

    [Fact]
    public void Rank_SoManyTiesThatTicketsStartAlike_FollowsTheWholeTickets()
    {
        ulong[] ones = [.. Enumerable.Repeat(1UL, 200_000)];
        var lottery = new Lottery(7);
        Assert.Contains(Enumerable.Range(0, ones.Length).CountBy(row => lottery.Ticket(row) >> 32), alike => alike.Value > 1);

        var population = new Population(new Agents(ones, ones), new Rules { Lottery = 7 }, TestContext.Current.CancellationToken);

        Assert.Equal(Enumerable.Range(0, ones.Length).OrderBy(lottery.Ticket), population.Ranking.Entries.Select(Entry.Row));
    }

    [Fact]
    public void Solve_FiveIdenticalAgents_EachWinAFifthOfTheDraws()
    {
        Case instance = Case.Of(new Bundle(6, 0), Enumerable.Repeat((1UL, 1UL), 5));

        int[] wins = [.. Enumerable.Range(1, 10_000)
            .CountBy(seed => Array.IndexOf((instance with { Rules = new Rules { Lottery = (ulong)seed } }).Solve().ByRow(5), new Bundle(2, 0)))
            .Select(winner => winner.Value)];

        // Three standard deviations.
        Assert.Equal(5, wins.Length);
        Assert.All(wins, count => Assert.InRange(count, 1880, 2120));
    }
}
