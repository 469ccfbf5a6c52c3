using System.Numerics;
using CsCheck;
using EfxPo.AnyKinds.Bargaining;
using EfxPo.Work;

namespace EfxPo.Tests.AnyKinds.Bargaining;

public class BargainTests(ITestOutputHelper output)
{
    private const ulong None = Problem.NoCap;

    /// <summary>docs/internals/bargain.md says how to run a million.</summary>
    private static int Samples => DividerTests.Samples;

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Divide_TwoWhoLikeTheSameAndAreCapped_SplitBothKinds(bool chores) => Assert.Equal(
        [2, 2, 2, 2], new ProblemCase([4, 4], [1, 10, 1, 9]) { TotalCaps = [4, 4], Rules = new() { Chores = chores } }.Divide().Copies);

    [Fact]
    public void Divide_AMinimumThatForcesEnvy_IsBalanced() =>
        Assert.Equal(Guarantee.Balanced, new ProblemCase([4, 10], [2, 1, 100, 1]) { TotalMinimums = [0, 10] }.Divide().Guarantee);

    [Fact]
    public void Divide_AMinimumOnAWorthlessGood_DoesNotFillTheTotal() => Assert.Equal(
        [2, 5, 0, 1], new ProblemCase([2, 6], [0, 1, 0, 1]) { Minimums = [2, 0, 0, 0], TotalMinimums = [5, 0] }.Divide().Copies);

    [Fact]
    public void Divide_ATinyWeightBesideCaps_IsStillEf1()
    {
        var problem = new ProblemCase([401596, 149485, 533189], [99, 42, 67, 43, 59, 77, 94, 23, 22])
        {
            Weights = [ulong.MaxValue - 2, ulong.MaxValue - 4, 3],
            Caps = [175763, 60667, 186845, 135941, 61003, 222627, 143410, 65124, 201450],
        };

        Assert.True(new PlainDefinitions(problem).IsEf1(problem.Divide().Copies));
    }

    [Fact]
    public void Divide_CopiesThatMustPassThroughALightAgent_AreEf1()
    {
        var problem = new ProblemCase([16176395074, 1818, ulong.MaxValue, 1493, 4459587949464], [5, 9, 8, 1, 1, 5, 3, 3, 9, 5, 6, 6, 1, 2, 8, 6, 5, 1, 7, 5])
        {
            Weights = [1, ulong.MaxValue - 4, 2, 34],
            TotalCaps = [7876852367185417216, 3199579653797906432, None, 8991090250629344256],
            Caps =
            [
                None, 442, 1115262074593008896, 260, 321446840382, 3524614596, 382, None, 135, None,
                2740318376, None, 3927846694752880128, 286, 575970276121, 2385276970, None, 4357330602617704448, None, 994039522555,
            ],
        };

        Assert.True(new PlainDefinitions(problem).IsEf1(problem.Divide().Copies));
    }

    [Fact]
    public void Divide_EnvyOfAKindThatCountsForLittle_IsHeardAsSoon() => Assert.NotEqual(
        Guarantee.OptimalOnly,
        new ProblemCase([ulong.MaxValue, 1], [])
        {
            Doubles = [2.1, 4.473891277617723E+53, double.MaxValue, 8E-323, 4.05E-322, double.MaxValue, 1, 9.7E-322, 2.5, double.MaxValue, 1.1E-321, 2.8],
            TotalMinimums = [.. Enumerable.Repeat(2767011611056432640UL, 6)],
            Minimums = [291702102988616448, 0, 210485603791157632, 0, 126383846192699392, 0, 84968455781358592, 0, 520505225639206464, 0, 397525239500511808, 0],
        }.Divide().Guarantee);

    [Fact]
    public void Divide_TwoTradesThatUndoEachOther_EndBalanced() => Assert.Equal(
        Guarantee.Balanced,
        new ProblemCase([465585, 737512, 430891, 132230], [69, 35, 72, 99, 96, 94, 3, 59, 9, 16, 93, 95, 47, 19, 21, 80, 23, 82, 30, 3])
        {
            TotalCaps = [427289, 386945, None, 226591, 536646],
            Minimums = [.. Enumerable.Range(0, 20).Select(cell => cell == 13 ? 0 : new ulong[] { 83805, 132752, 77560, 23801 }[cell % 4])],
        }.Divide().Guarantee);

    [Fact]
    public void Divide_SmallProblems_KeepTheirGuarantee() => Run(Trial.Small, Samples);

    [Fact]
    public void Divide_ManyRowsOrKinds_KeepTheirGuarantee() =>
        Run(Trial.Mixed(Gen.OneOf(ProblemCases.Any(70, 4), ProblemCases.Any(10, 16)).Where(problem => !Trial.IsExtreme(problem))), Samples / 50);

    [Fact]
    public void Divide_EnoughRowsForAForecast_KeepTheirGuarantee() => Run(
        ProblemCases.Of(120, 5, Gen.ULong[0, 2000]).Where(problem => problem is { Rows: > 70, AreChores: false } && !Trial.IsExtreme(problem)).WithBounds(),
        Samples / 200);

    [Fact]
    public void Divide_TinyProblems_AgreeWithBruteForce() => Run(Trial.Mixed(ProblemCases.Tiny), Samples / 2, (problem, answer) =>
    {
        (var bruteForce, var plain) = (new BruteForce(problem), new PlainDefinitions(problem));
        Assert.Equal(bruteForce.IsFeasible, answer is not null);
        if (answer is var (copies, guarantee))
        {
            Assert.True(bruteForce.IsParetoOptimal(copies));
            int[] rows = guarantee == Guarantee.Balanced && !problem.HasHistory ? [.. Enumerable.Range(0, problem.Rows)] : [];
            BigInteger Gain(ulong[] other, int row) =>
                (plain.Worth(row, plain.Bundle(other, row)) - plain.Worth(row, plain.Bundle(copies, row))) * (problem.AreChores ? -1 : 1);

            Assert.Empty(
                from i in rows
                from j in rows
                where plain.Complains(copies, i, j) && plain.CouldTake(copies, i, j)
                from other in bruteForce.Allocations()
                where Gain(other, i) > 0 && rows.All(row => row == j || Gain(other, row) >= 0)
                select other);
        }
    });

    [Fact]
    public void Divide_WithoutHistory_IsConfirmedByTheAudit() => Run(Trial.Small.Where(problem => !problem.HasHistory), Samples / 10, (problem, answer) =>
    {
        if (answer is var (copies, guarantee))
        {
            ProblemAudit audit = problem.Audit(copies);
            Assert.True(audit.FractionallyParetoOptimal.Holds && (audit.Balanced.Holds || guarantee == Guarantee.OptimalOnly));
        }
    });

    [Fact]
    public void Divide_TooFewSeatsUnderCaps_IsAFairDraw()
    {
        // Each of six may have two, and there are nine: three of them get a second.
        int[] seats = new int[6];
        for (ulong seed = 1; seed <= 300; seed++)
        {
            var problem = new ProblemCase([5, 4], [.. Enumerable.Repeat<ulong[]>([9, 1], 6).SelectMany(row => row)]) { Caps = [.. Enumerable.Repeat(1UL, 12)], Rules = new() { Lottery = seed } };
            seats = [.. seats.Zip(problem.Divide().Copies.Chunk(2), (sum, bundle) => sum + (int)(bundle[0] + bundle[1]))];
        }

        Assert.All(seats, count => Assert.InRange(count, 410, 490));
    }

    [Theory]
    [InlineData(1000, 10)]
    [InlineData(200, 50)]
    public void Divide_ALargeProblem_IsEf1(int rows, int kinds) =>
        Assert.Contains(Capped(rows, kinds).Divide().Guarantee, new[] { Guarantee.EnvyFree, Guarantee.Efx, Guarantee.Ef1 });

    [Fact]
    public void Divide_ManyKindsThatAllValueAlike_IsEf1()
    {
        // Nearly every trade then has a dozen cycles or more.
        ProblemCase problem = Capped(40, 30);
        problem = problem with
        {
            Integers = [.. problem.Integers.Select((own, cell) => (ulong)(2 + (cell % 30)) * (120 + own))],
            Weights = [.. Enumerable.Range(0, 40).Select(row => (ulong)(1 + (row % 10)))],
        };

        Assert.True(new PlainDefinitions(problem).IsEf1(problem.Divide().Copies));
    }

    [Theory]
    [InlineData((BargainMethod.MostCells / 3) + 1, 3)]
    [InlineData(3, BargainMethod.MostKinds + 1)]
    public void Divide_PastTheLimit_IsRefusedAsFixed(int rows, int kinds)
    {
        WorkLimitException refusal = Assert.Throws<WorkLimitException>(() => Capped(rows, kinds).Divide());

        Assert.True(refusal.IsFixed);
        Assert.StartsWith($"caps or minimums bind on {rows} rows of {kinds} kinds", refusal.Message);
    }

    [Fact]
    public void Divide_TwoKindsPastTheLimit_GoToSolve()
    {
        ProblemCase problem = Capped(BargainMethod.MostCells, 2) with { Rules = new() { Lottery = 7 } };

        Assert.True(problem.Audit(problem.Divide().Copies) is { WithinBounds.Holds: true, Ef1.Holds: true, ParetoOptimal.Holds: true });
        Assert.Throws<WorkLimitException>(() => (problem with { TotalMinimums = [.. problem.TotalCaps!.Select(_ => 1UL)] }).Divide());
    }

    [Fact]
    public void Divide_CancelledOrOutOfWorkNearItsEnd_Throws()
    {
        ProblemCase problem = Capped(100, 6);
        var whole = new WorkMeter(WorkMeter.DefaultLimit, default);
        Divider.Divide(problem.ToProblem(), whole, null);
        using var source = new CancellationTokenSource();
        WorkMeter? cancelled = null;
        cancelled = new WorkMeter(WorkMeter.DefaultLimit, source.Token) { GiveWay = () => (cancelled!.Spent > whole.Spent / 2 ? source : null)?.Cancel() };

        Assert.False(Assert.Throws<WorkLimitException>(() => Divider.Divide(problem.ToProblem(), new WorkMeter(whole.Spent / 2, default), null)).IsFixed);
        Assert.Throws<OperationCanceledException>(() => Divider.Divide(problem.ToProblem(), cancelled, null));
    }

    /// <summary>Twenty copies for each row, and caps of 7 to 40.</summary>
    private static ProblemCase Capped(int rows, int kinds)
    {
        var random = new Random(1);
        ulong[] Numbers(int count, int least, int most) => [.. Enumerable.Range(0, count).Select(_ => (ulong)random.Next(least, most + 1))];
        int copies = 1 + (20 * rows / kinds);
        return new ProblemCase(Numbers(kinds, copies, copies), Numbers(rows * kinds, 1, 100)) { TotalCaps = [7, None, .. Numbers(rows - 2, 7, 40)] };
    }

    private void Run(Gen<ProblemCase> cases, int samples, Action<ProblemCase, (ulong[], Guarantee)?>? more = null)
    {
        var trial = new Trial();
        cases.ForAll(samples, problem =>
        {
            (ulong[], Guarantee)? answer = trial.Divide(problem);
            more?.Invoke(problem, answer);
        });

        output.WriteLine(trial.ToString());
        Assert.Empty(trial.Exceptions);
    }
}
