using System.Globalization;
using System.Numerics;
using CsCheck;
using EfxPo.Work;

namespace EfxPo.Tests.AnyKinds.Auditing;

public class ExaminerTests
{
    [Fact]
    public void Audit_AnyCopies_AgreesWithThePlainDefinitions() =>
        Allocated(Gen.OneOf(ProblemCases.Any(6, 4), ProblemCases.Any(6, 4).WithBounds()), ProblemCases.Allocations)
            .ForAll(DividerTests.Samples / 2, sample =>
            {
                (ProblemCase problem, ulong[] copies) = sample;
                var plain = new PlainDefinitions(problem);

                ProblemAudit audit = Verifier.Audit(problem.ToProblem(), copies, new WorkMeter(20_000_000, default), null);

                Assert.Equal((plain.IsComplete(copies), plain.IsWithinBounds(copies)), (audit.Complete.Holds, audit.WithinBounds.Holds));
                Assert.Equal((plain.IsEnvyFree(copies), plain.IsEfx(copies)), (audit.EnvyFree.Holds, audit.Efx.Holds));
                Assert.Equal((plain.IsEf1(copies), plain.IsProportional(copies)), (audit.Ef1.Holds, audit.Proportional.Holds));
                AssertTrades(problem, copies, audit);
            });

    [Fact]
    public void Audit_TinyAllocations_JudgesOptimalityAndBalanceAsBruteForceDoes()
    {
        var seen = new HashSet<(bool Whole, bool Fractional)>();
        Gen<ProblemCase> feasible = Gen.OneOf(ProblemCases.Tiny, ProblemCases.Tiny.WithBounds()).Where(problem => new BruteForce(problem).IsFeasible);
        Allocated(feasible, CompleteAllocations)
            .ForAll(DividerTests.Samples, sample =>
            {
                (ProblemCase problem, ulong[] copies) = sample;

                ProblemAudit audit = problem.Audit(copies);

                Assert.False(audit.ParetoOptimal.IsUnknown || audit.FractionallyParetoOptimal.IsUnknown || audit.Balanced.IsUnknown);
                Assert.Equal(new BruteForce(problem).IsParetoOptimal(copies), audit.ParetoOptimal.Holds);
                Assert.False(audit.Balanced.Holds && HasAComplaintThatWholeCopiesAnswer(problem, copies));
                AssertTrades(problem, copies, audit);
                seen.Add((audit.ParetoOptimal.Holds, audit.FractionallyParetoOptimal.Holds));
            });

        Assert.Equal([(false, false), (true, false), (true, true)], seen.Order());
    }

    [Fact]
    public void Audit_AnyDivision_ConfirmsIt() =>
        Gen.OneOf(ProblemCases.Any(7, 5), ProblemCases.Of(4, 14, Gen.ULong[1, 1]), ProblemCases.Any(7, 5).WithHistory())
            .Where(DividerTests.IsFeasible).ForAll(DividerTests.Samples / 2, problem =>
            {
                Division division = problem.Divide();

                ProblemAudit audit = problem.Audit(division.Copies);

                Assert.True(audit.Complete.Holds && audit.WithinBounds.Holds && audit.ParetoOptimal.Holds, audit.ParetoOptimal.Reason);
                Assert.True(problem.HasHistory || audit.Ef1.Holds);
            });

    [Theory]
    [InlineData(new ulong[] { 0, 4, 4, 6 }, true)]
    [InlineData(new ulong[] { 0, 3, 4, 7 }, false)]
    public void Audit_EnvyUnderAMinimum_IsBalancedOnlyIfNothingCanBeMoved(ulong[] copies, bool isBalanced)
    {
        var problem = new ProblemCase([4, 10], [1, 1, 1, 1]) { TotalMinimums = [0, 10] };

        ProblemAudit audit = problem.Audit(copies);

        Assert.False(audit.Ef1.Holds);
        Assert.Equal(isBalanced, audit.Balanced.Holds);
    }

    [Fact]
    public void Audit_ARingOfThree_NamesTheTrade()
    {
        ProblemAudit audit = new ProblemCase([1, 1, 1], [1, 2, 0, 0, 1, 2, 2, 0, 1]).Audit([1, 0, 0, 0, 1, 0, 0, 0, 1]);

        Assert.Equal("row 0, row 1 and row 2 can trade goods, so that someone gains and nobody loses", audit.ParetoOptimal.Reason);
        Assert.Equal("row 0 envies row 1 by 1", audit.EnvyFree.Reason);
    }

    [Fact]
    public void Audit_TheExampleOfItsPage_SaysWhatThePageSays() =>
        Assert.Equal("row 1 envies row 0 by 16", new ProblemCase([2, 2], [1, 10, 1, 9]).Audit([0, 2, 2, 0]).EnvyFree.Reason);

    [Fact]
    public void Audit_PastTheLimitOfWork_IsUnknownAndNoError() => Assert.True(
        Verifier.Audit(new Problem([1, 1, 1], [1, 2, 3, 3, 2, 1]), [0, 1, 1, 1, 0, 0], new WorkMeter(10, default), null).ParetoOptimal.IsUnknown);

    private static Gen<(ProblemCase, ulong[])> Allocated(Gen<ProblemCase> problems, Func<ProblemCase, Gen<ulong[]>> allocations) =>
        from problem in problems from copies in allocations(problem) select (problem, copies);

    private static Gen<ulong[]> CompleteAllocations(ProblemCase problem)
    {
        ulong[][] all = [.. new BruteForce(problem).Allocations().Where(new PlainDefinitions(problem).IsComplete)];
        return Gen.Int[0, all.Length - 1].Select(index => all[index]);
    }

    private static BigInteger Utility(ProblemCase problem, PlainDefinitions plain, int row, BigInteger[] bundle) =>
        plain.Worth(row, bundle) * (problem.AreChores ? -1 : 1);

    private static bool HasAComplaintThatWholeCopiesAnswer(ProblemCase problem, ulong[] copies)
    {
        (var plain, IEnumerable<int> rows) = (new PlainDefinitions(problem), Enumerable.Range(0, problem.Rows));
        int Gain(ulong[] rival, int row) =>
            Utility(problem, plain, row, plain.Bundle(rival, row)).CompareTo(Utility(problem, plain, row, plain.Bundle(copies, row)));

        return rows.Any(i => rows.Any(j => i != j && plain.Complains(copies, i, j) && plain.CouldTake(copies, i, j)
            && new BruteForce(problem).Allocations().Any(rival => Gain(rival, i) > 0 && rows.All(row => row == j || Gain(rival, row) >= 0))));
    }

    /// <summary>Carries out each trade that the audit gives, on copies that are cut as finely as it says.</summary>
    private static void AssertTrades(ProblemCase problem, ulong[] copies, ProblemAudit audit)
    {
        var plain = new PlainDefinitions(problem);
        if (!plain.IsWithinBounds(copies) || plain.LeftOver(copies).Any(left => left < 0 || (left > 0 && problem.AreChores)))
        {
            Assert.False(audit.ParetoOptimal.Holds);
            return;
        }

        Assert.Equal("", (audit.ParetoOptimal.Witness as Witness.Evidence)?.Divisor ?? "");
        foreach (Witness.Evidence trade in new[] { audit.ParetoOptimal.Witness, audit.FractionallyParetoOptimal.Witness }.OfType<Witness.Evidence>())
        {
            BigInteger parts = trade.Divisor == "" ? 1 : BigInteger.Parse(trade.Divisor, CultureInfo.InvariantCulture);
            BigInteger[][] changes = [.. trade.Counts.Select(count => BigInteger.Parse(count, CultureInfo.InvariantCulture)).Chunk(problem.Kinds)];
            int[] gains = [.. trade.Rows.Zip(changes, (row, change) => Utility(problem, plain, row, change).Sign)];
            Assert.True(gains.Contains(1) && !gains.Contains(-1));
            Assert.All(trade.Rows.Zip(changes), move => Assert.True(
                plain.Allows(move.First, [.. plain.Bundle(copies, move.First).Zip(move.Second, (held, change) => (held * parts) + change)], parts)));
            Assert.All(plain.LeftOver(copies).Index(), left => Assert.InRange(
                changes.Aggregate(left.Item * parts, (rest, change) => rest - change[left.Index]), 0, problem.AreChores ? 0 : problem.Supply[left.Index] * parts));
        }
    }
}
