using System.Globalization;
using CsCheck;

namespace EfxPo.Tests;

public class DividerTests
{
    private const ulong None = Problem.NoCap;

    private static readonly Rules Chores = new() { Chores = true };

    /// <summary>CONTRIBUTING.md says how to run these on millions.</summary>
    internal static int Samples => int.Parse(Environment.GetEnvironmentVariable("EFXPO_SAMPLES") ?? "1000", CultureInfo.InvariantCulture);

    [Fact]
    public void Divide_EqualValuesAndUnequalWeights_GivesThePrizeToTheHeavier() =>
        Assert.Equal([10, 0, 0, 1], new ProblemCase([10, 1], [1, 100, 1, 100]) { Weights = [1, 9] }.Divide().Copies);

    [Fact]
    public void Divide_TheExampleOfTheExchangesPage_EndsAtItsPrices()
    {
        Division division = new ProblemCase([1, 1], [2, 1, 3, 1]).Divide();

        Assert.Equal([0, 1, 1, 0], division.Copies);
        Assert.Equal([1, 0.5], division.Prices);
    }

    [Fact]
    public void Divide_ABannedChore_GoesToTheOthers() => Assert.Equal(
        [4, 0, 4, 0, 0, 6],
        new ProblemCase([8, 6], [3, 2, 2, 4, 0, 2]) { Caps = [None, None, None, None, 0, None], Rules = Chores }.Divide().Copies);

    [Fact]
    public void Divide_AChoreThatAllAreBannedFrom_NamesIt() => Assert.Equal(
        "14 of kind 1 must be covered, but everyone is banned from it",
        Assert.Throws<ArgumentException>(() => new ProblemCase([3, 14], [1, 2, 2, 1]) { Caps = [None, 0, None, 0], Rules = Chores }.Divide()).Message);

    [Fact]
    public void Divide_AFreeChore_GoesEvenlyToThoseWhoFindItFree() => Assert.Equal(
        [1, 8, 0],
        new ProblemCase([9], [0, 0, 5]) { Weights = [1, 2, 1], History = [3, 0, 0], Rules = Chores }.Divide().Copies);

    [Fact]
    public void Divide_AnAnswerFromPrices_GivesThemWithTheDearestAtOne()
    {
        Division division = new ProblemCase([4, 4, 4], [1, 4, 0, 1, 4, 0]).Divide();

        Assert.Equal([0.25, 1, 0], division.Prices);
        Assert.Equal([0, 0, 4], division.LeftOver);
    }

    [Fact]
    public void Divide_BoundsThatDoNotBind_ChangeNothing()
    {
        var free = new ProblemCase([9, 7, 5], [5, 2, 1, 1, 4, 2, 3, 3, 3]);

        Division bounded = (free with { TotalCaps = [15, 15, 15], TotalMinimums = [1, 1, 1] }).Divide();

        Assert.Equal(free.Divide().Copies, bounded.Copies.AsEnumerable());
        Assert.NotEmpty(bounded.Prices);
    }

    [Fact]
    public void Divide_ACapThatOnlyAScaledBundlePasses_EndsTheEnvyOfIt() => Assert.Equal(
        Guarantee.EnvyFree, new ProblemCase([1, 1], [2, 1, 0, 1]) { Weights = [3, 1], TotalCaps = [2, None] }.Divide().Guarantee);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Divide_TooFewSeats_IsAFairDraw(bool oneEach)
    {
        // The first four like both courses, and the others only one.
        ulong[] values = [1, 1, 1, 1, 1, 1, 1, 1, 1, 0, 1, 0, 0, 1, 0, 1];
        int[] wins = new int[8];
        for (ulong seed = 1; seed <= 400; seed++)
        {
            Division division = new ProblemCase([2, 2], values) { TotalCaps = oneEach ? [1, 1, 1, 1, 1, 1, 1, 1] : null, Rules = new() { Lottery = seed } }.Divide();
            wins = [.. wins.Select((count, row) => count + (int)(division.Copies[2 * row] + division.Copies[(2 * row) + 1]))];
        }

        Assert.All(wins, count => Assert.InRange(count, 160, 240));
    }

    [Fact]
    public void Divide_OneEach_MovesTheSeatedToSeatMore() => Assert.Equal(
        [0, 1, 1, 0], new ProblemCase([1, 5], [9, 1, 1, 0]) { TotalCaps = [1, 1] }.Divide().Copies);

    [Fact]
    public void Divide_TinyProblems_AreOptimalByBruteForce() =>
        Gen.Select(ProblemCases.Tiny.WithHistory(), Gen.Int[0, 3], OneEachIfZero).Where(IsFeasible).ForAll(Samples / 2, problem =>
            Assert.True(new BruteForce(problem).IsParetoOptimal(AssertFair(problem).Copies)));

    [Fact]
    public void Divide_AnyProblem_KeepsItsGuarantee() =>
        Gen.Select(Gen.OneOf(ProblemCases.Any(7, 5), ProblemCases.Any(7, 5).WithHistory()), Gen.Int[0, 5], OneEachIfZero)
            .Where(IsFeasible).ForAll(Samples, problem => AssertFair(problem));

    /// <summary>It leans on the exchange's own check, and so is cheap enough to run on millions.</summary>
    [Fact]
    public void Divide_SmallProblems_EndWithinTheirWork()
    {
        Gen<ProblemCase> small = ProblemCases.Of(5, 4, Gen.ULong[0, 6]);
        Gen<ProblemCase> plain = small.Where(problem => problem.Doubles.All(value => value is 0 or (> 1e-9 and < 1e9)));
        Gen<ProblemCase> cases = Gen.Frequency((300, plain), (200, plain.WithHistory()), (1, ProblemCases.Any(7, 5).WithHistory()));

        Gen.Select(cases, Gen.Int[0, 5], OneEachIfZero).Where(IsFeasible).ForAll(Samples, problem => Assert.True(
            problem.Divide().Guarantee is var guarantee
            && (problem.HasHistory ? guarantee is Guarantee.Balanced : guarantee is Guarantee.EnvyFree or Guarantee.Efx or Guarantee.Ef1)));
    }

    [Fact]
    public void Divide_ManyRowsOrKinds_KeepsItsGuarantee() =>
        Gen.Select(Gen.OneOf(ProblemCases.Any(150, 4), ProblemCases.Of(12, 60, Gen.ULong[0, 9]), ProblemCases.Any(40, 8).WithHistory()), Gen.Int[0, 5], OneEachIfZero)
            .Where(IsFeasible).ForAll(Samples / 100, problem => AssertFair(problem));

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Divide_TwentySixRounds_KeepEnvyNearOneCopyOnlyWithHistory(bool chores)
    {
        var problem = new ProblemCase([4, 3, 1], [5, 8, 3, 6, 7, 4, 4, 9, 3, 5, 7, 5, 6, 8, 2]) { Rules = new() { Chores = chores } };

        Assert.InRange(WorstEnvy(problem, remembers: true), 0, 1.5);
        Assert.InRange(WorstEnvy(problem, remembers: false), 5, 26);
    }

    [Fact]
    public void Divide_Cancelled_Throws() => Assert.Throws<OperationCanceledException>(
        () => Divider.Divide(new Problem([5, 5], [1, 2, 2, 1]), new CancellationToken(canceled: true)));

    private static ProblemCase OneEachIfZero(ProblemCase problem, int draw) => draw > 0 || problem.AreChores
        ? problem
        : problem with { TotalCaps = [.. Enumerable.Range(0, problem.Rows).Select(row => row == 3 ? 0UL : 1)] };

    internal static bool IsFeasible(ProblemCase problem) => !problem.AreChores
        || problem.Supply.Index().All(kind => kind.Item == 0 || Enumerable.Range(0, problem.Rows).Any(row => !problem.IsBanned(row, kind.Index)));

    private static Division AssertFair(ProblemCase problem)
    {
        (Division division, var plain) = (problem.Divide(), new PlainDefinitions(problem));

        Assert.True(plain.IsWithinBounds(division.Copies) && plain.IsComplete(division.Copies));
        Assert.Equal(plain.LeftOver(division.Copies), division.LeftOver.Select(copies => (System.Numerics.BigInteger)copies));
        Assert.Equal(problem.HasHistory ? Guarantee.Balanced : plain.Strongest(division.Copies), division.Guarantee);
        return division;
    }

    /// <summary>The most that anyone ever envies another's running total, in copies of the kind that it values most.</summary>
    private static double WorstEnvy(ProblemCase problem, bool remembers)
    {
        var plain = new PlainDefinitions(problem);
        (ulong[] totals, double worst) = (new ulong[problem.Cells], 0);
        for (int round = 0; round < 26; round++)
        {
            totals = [.. totals.Zip((problem with { History = remembers ? totals : null }).Divide().Copies, (had, got) => had + got)];
            IEnumerable<int> rows = Enumerable.Range(0, problem.Rows);
            worst = Math.Max(worst, rows.Max(i => rows.Max(j => (double)plain.Envy(totals, i, j, null) / (double)plain.Values[i].Max())));
        }

        return worst;
    }
}
