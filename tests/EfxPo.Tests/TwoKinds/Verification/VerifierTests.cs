using CsCheck;

namespace EfxPo.Tests.TwoKinds.Verification;

public class VerifierTests
{
    private static readonly Case Paper = Case.Of(new Bundle(2, 2), [(1UL, 10UL), (1UL, 9UL)]);

    [Fact]
    public void Verify_PapersExample_IsOptimalButNotFractionally()
    {
        Audit audit = Audited.Of(Paper, [new(1, 1), new(1, 1)]).Audit;

        Assert.All(
            [audit.Complete, audit.EnvyFree, audit.Ef1, audit.Efx, audit.Proportional, audit.ParetoOptimal],
            finding => Assert.True(finding.Holds));
        var trade = Assert.IsType<Witness.Trade>(audit.FractionallyParetoOptimal.Witness);
        Assert.Equal(
            [(0, "-0.9", "0.1", "0.1"), (1, "0.9", "-0.1", "0")],
            trade.Moves.Select(move => (move.Row, move.First, move.Second, move.Gain)));
    }

    [Fact]
    public void Verify_DocumentedExample_NamesTheEnviousRow() => Assert.Equal(
        "row 1 envies row 0 by 7 after some one good is dropped",
        Audited.Of(Paper, [new(0, 2), new(2, 0)]).Audit.Efx.Reason);

    [Fact]
    public void Verify_Doubles_AreExactDecimals()
    {
        var instance = Case.Of(new Bundle(3, 1), [(0.1, 0.3), (0.1, 0.30000000000000004)]);

        Assert.True(Audited.Of(instance, [new(0, 1), new(3, 0)]).Audit.Ef1.Holds);
        Assert.True(Audited.Of(instance, [new(3, 0), new(0, 1)]).Audit.EnvyFree.Holds);
        var envy = Assert.IsType<Witness.Envy>(Audited.Of(instance, [new(0, 1), new(3, 0)]).Audit.EnvyFree.Witness);
        Assert.Equal("0.00000000000000004", envy.Amount);
    }

    [Fact]
    public void Verify_SmallAllocations_AgreeWithBruteForce() =>
        (from rows in Gen.Select(Cases.SmallIntegers, Gen.ULong[0, 3], Gen.ULong[0, 2]).Array[1, 4]
         from spare in Gen.Int[-3, 3].Select(i => i / 3).Array[2]
         select (rows, spare)).ForAll(2000, sample =>
        {
            Bundle[] bundles = [.. sample.rows.Select(row => new Bundle(row.Item2, row.Item3))];
            var supply = new Bundle(
                (ulong)Math.Max(0, bundles.Sum(bundle => (long)bundle.First) + sample.spare[0]),
                (ulong)Math.Max(0, bundles.Sum(bundle => (long)bundle.Second) + sample.spare[1]));
            Audited.Of(Case.Of(supply, sample.rows.Select(row => row.Item1)), bundles).AssertExact();
        });

    [Fact]
    public void Verify_AnyValuesAndHugeCohorts_HaveTrueWitnesses() =>
        (from instance in Cases.Any(12)
         from parts in Gen.Select(Gen.OneOf(Gen.ULong[0, 3], Gen.ULong[0, 1UL << 58]), Gen.OneOf(Cases.Huge, Gen.ULong[0, 9]).Array[2])
             .Array[2 * instance.Rows]
         where parts.Any(part => part.Item1 > 0)
         select (instance, parts)).ForAll(500, sample =>
        {
            Share[] shares =
                [.. sample.parts.Select((part, i) => new Share(i / 2, new(part.Item2[0], part.Item2[1]), part.Item1))];
            ulong[] counts = [.. shares.Chunk(2).Select(pair => pair[0].Count + pair[1].Count)];
            new Audited(sample.instance with { Counts = counts }, shares).AssertSound();
        });

    [Fact]
    public void Verify_BundlesNearACircle_FindsEveryEnviousAgent() =>
        Gen.Select(Gen.Double[0.01, 1.56], Gen.Int[0, 1]).Array[2, 30].ForAll(300, points =>
        {
            (ulong, ulong) At(double angle, double radius) => ((ulong)(radius * Math.Cos(angle)), (ulong)(radius * Math.Sin(angle)));
            Bundle[] bundles = [.. points.Select(p => At(p.Item1, 300 + p.Item2)).Select(p => new Bundle(p.Item1, p.Item2))];
            var supply = new Bundle((ulong)bundles.Sum(b => (long)b.First), (ulong)bundles.Sum(b => (long)b.Second));
            Audited.Of(Case.Of(supply, points.Select(point => At(point.Item1, 50))), bundles).AssertSound();
        });

    [Fact]
    public void Verify_SolversAnswers_HoldByCertificate()
    {
        Gen<Case> crowds = Gen.Select(Cases.Cohorts, Cases.Huge, Cases.Huge, (instance, first, second) =>
            instance with { Supply = new(first, second), Counts = [.. instance.Counts!.Select(count => count << 54)] });
        foreach (Case instance in Gen.OneOf(Cases.Any(60), Cases.Cohorts, crowds).Seeded(3000)
            .Concat(TestVector.All.Select(vector => vector.Case)))
        {
            Audit audit = new Audited(instance, Share.ListOf(instance.Solve())).Audit;
            Assert.All(
                [audit.Complete, audit.Ef1, audit.Efx, audit.ParetoOptimal],
                finding => Assert.True(finding.Holds, $"{finding} on {instance}"));
            Assert.DoesNotContain("search", audit.ParetoOptimal.Reason);
        }
    }

    [Fact]
    public void Verify_AMillionDifferentBundles_GetsEveryVerdict()
    {
        // Row i's bundle lies where a parabola's slope is that row's ratio, so each is a corner of the hull.
        const ulong Rows = 1_000_000;
        ulong[] first = new ulong[Rows], second = new ulong[Rows];
        var shares = new Share[Rows];
        Bundle supply = default;
        for (ulong row = 0; row < Rows; row++)
        {
            ulong i = (row * 7919 % Rows) + 1;
            (first[row], second[row]) = (1, 2 * i);
            shares[row] = new Share((int)row, new Bundle((Rows * Rows) - (i * i), i));
            supply = new Bundle(supply.First + shares[row].Bundle.First, supply.Second + i);
        }

        Audit audit = Verifier.Verify(new Agents(first, second), supply, shares, TestContext.Current.CancellationToken);

        Assert.All([audit.Complete, audit.EnvyFree, audit.Efx, audit.Proportional], f => Assert.True(f.Holds));
        Assert.Equal(2, Assert.IsType<Witness.Trade>(audit.ParetoOptimal.Witness).Moves.Length);
    }

    [Theory]
    [InlineData(new[] { 0 }, "row 1 is missing")]
    [InlineData(new[] { 0, 1, 1 }, "row 1 is in the allocation twice")]
    [InlineData(new[] { 0, 2 }, "row 2 of the allocation is out of range")]
    [InlineData(new[] { -1, 0 }, "row -1 of the allocation is out of range")]
    public void Verify_MalformedRows_NamesTheRow(int[] rows, string message) => Assert.StartsWith(
        message,
        Assert.Throws<ArgumentException>(() => new Audited(Paper, [.. rows.Select(row => new Share(row, default))])).Message);

    [Theory]
    [InlineData(1UL, "2")]
    [InlineData(3UL, "4")]
    [InlineData(ulong.MaxValue, "18446744073709551616")]
    public void Verify_CohortThatDoesNotAddUp_NamesTheRow(ulong count, string total) => Assert.Equal(
        $"row 1 has a count of 3, but the allocation gives bundles to {total} of its agents",
        Assert.Throws<ArgumentException>(
            () => new Audited(Paper with { Counts = [0, 3] }, [new(1, default), new(1, new(1, 1), count)])).Message);

    [Fact]
    public void Verify_Cancelled_Throws() => Assert.Throws<OperationCanceledException>(() =>
        Verifier.Verify(Paper.ToAgents(), Paper.Supply, Share.ListOf(Paper.Solve()), new CancellationToken(true)));
}
