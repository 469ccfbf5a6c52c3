using System.Globalization;
using CsCheck;

namespace EfxPo.Tests.AnyKinds.Bargaining;

public class BargainTests(ITestOutputHelper output)
{
    private static int Samples => int.Parse(Environment.GetEnvironmentVariable("EFXPO_SAMPLES") ?? "5000", CultureInfo.InvariantCulture);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Divide_TwoWhoLikeTheSameAndAreCapped_SplitBothKinds(bool chores) => Assert.Equal(
        [2, 2, 2, 2], new ProblemCase([4, 4], [1, 10, 1, 9]) { TotalCaps = [4, 4], Rules = new() { Chores = chores } }.Divide().Copies);

    [Fact]
    public void Divide_AMinimumThatForcesEnvy_IsBalanced() =>
        Assert.Equal(Guarantee.Balanced, new ProblemCase([4, 10], [2, 1, 100, 1]) { TotalMinimums = [0, 10] }.Divide().Guarantee);

    [Fact]
    public void Divide_TinyProblems_AgreeWithBruteForce() => Tally(Gen.OneOf(ProblemCases.Tiny, ProblemCases.Tiny.WithHistory()).WithBounds(), Samples / 2, (problem, division) =>
    {
        var bruteForce = new BruteForce(problem);
        Assert.Equal(bruteForce.IsFeasible, division is not null);
        Assert.True(division is null || bruteForce.IsParetoOptimal(division.Copies));
    });

    [Fact]
    public void Divide_AnyBounds_KeepsItsGuarantee() => Tally(ProblemCases.Of(7, 5, Gen.ULong[0, 28]).WithHistory().WithBounds(), Samples);

    [Fact]
    public void Divide_ManyRowsOrKinds_KeepsItsGuarantee() =>
        Tally(Gen.OneOf(ProblemCases.Any(60, 4), ProblemCases.Any(10, 16), ProblemCases.Any(25, 8).WithHistory()).WithBounds(), Samples / 100);

    /// <summary>Holds each answer to the plain definitions, and prints how many had each guarantee.</summary>
    private void Tally(Gen<ProblemCase> cases, int samples, Action<ProblemCase, Division?>? more = null)
    {
        var counts = new SortedDictionary<string, int>(StringComparer.Ordinal);
        List<string> exceptions = [];
        cases.ForAll(samples, problem =>
        {
            Division? division = DivideIfPossible(problem);
            more?.Invoke(problem, division);
            bool isCappedGoods = !problem.AreChores && problem is { Minimums: null, TotalMinimums: null, HasHistory: false };
            string sort = problem.HasHistory ? "With history" : isCappedGoods ? "Goods with caps alone" : "Others";
            string outcome = $"{sort}: {division?.Guarantee.ToString() ?? "nothing meets the bounds"}";
            counts[outcome] = counts.GetValueOrDefault(outcome) + 1;
            if (division?.Guarantee == Guarantee.OptimalOnly ? !problem.HasHistory : isCappedGoods && division?.Guarantee is null or Guarantee.Balanced)
            {
                exceptions.Add($"{outcome}: {problem}");
                Assert.True(problem.Supply.Max() > 1000);
            }
        });

        output.WriteLine(string.Join('\n', counts.Select(count => $"{count.Key}: {count.Value}").Concat(exceptions)));
    }

    private static Division? DivideIfPossible(ProblemCase problem)
    {
        Division division;
        try
        {
            division = problem.Divide();
        }
        catch (ArgumentException refusal) when (refusal.GetType() == typeof(ArgumentException))
        {
            return null;
        }

        var plain = new PlainDefinitions(problem);
        Assert.True(plain.IsWithinBounds(division.Copies) && plain.IsComplete(division.Copies));
        if (division.Prices.IsEmpty)
        {
            Assert.Equal(problem.HasHistory ? null : plain.Strongest(division.Copies), division.Guarantee is Guarantee.Balanced or Guarantee.OptimalOnly ? null : division.Guarantee);
        }

        return division;
    }
}
