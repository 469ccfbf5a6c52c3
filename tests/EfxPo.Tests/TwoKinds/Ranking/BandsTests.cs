using CsCheck;
using EfxPo.TwoKinds.Ranking;

namespace EfxPo.Tests.TwoKinds.Ranking;

/// <summary>A solve reads its ranks through bands, and a <see cref="Population"/> sorts in full.</summary>
public class BandsTests
{
    [Fact]
    public void Solve_EnoughRowsForBands_IsTheAnswerOfAFullSort() =>
        Gen.Select(Cases.Any(3 * Bands.FewestRows), Gen.Bool, Gen.ULong[0, 1]).ForAll(150, sample =>
        {
            Case instance = sample.Item1 with { Rules = new Rules { Chores = sample.Item2, Lottery = sample.Item3 } };

            Assert.Equal(new Population(instance.ToAgents(), instance.Rules).Solve(instance.Supply).Describe(), instance.Solve().Describe());
        });

    [Theory]
    [InlineData(1e-9)]
    [InlineData(1)]
    [InlineData(1e300)]
    public void RowAt_ManyRowsThatTheSampleMisjudges_MatchesAFullSort(double spread)
    {
        var random = new Random(1);
        double[] first = [.. Enumerable.Range(0, 70_001).Select(row => row % 997 == 5 ? 0 : 1.0)];
        double[] second = [.. first.Select((_, row) => row % 991 == 7 ? Math.Pow(10, random.Next(-320, 300)) : 1 + (spread * random.NextDouble()))];
        var agents = new Agents(first, second);
        ulong[] expected = new Population(agents).Ranking.Entries;

        var ranked = RankedAgents.Select(agents, new ulong[RankWorkspace.LengthFor(first.Length)], CancellationToken.None, readsFew: true);

        Assert.True(ranked.Sort.HasBands || spread < 1);
        foreach (int position in Enumerable.Range(0, 200).Select(_ => random.Next(first.Length)).Concat([0, first.Length - 1]))
        {
            Assert.Equal(Entry.Row(expected[position]), ranked.RowAt(position));
        }
    }
}
