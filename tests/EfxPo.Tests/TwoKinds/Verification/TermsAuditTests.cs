using CsCheck;

namespace EfxPo.Tests.TwoKinds.Verification;

/// <summary>The audit under weights, caps and chores.</summary>
public class TermsAuditTests
{
    private const ulong None = Agents.NoCap;

    private static readonly Rules Chores = new() { Chores = true };

    // What a cap leaves above a bundle: mostly little, so that it binds.
    private static readonly Gen<ulong?> Slack = Among<ulong?>(0, 0, 0, 1, 1, 2, 3, null, null);

    [Fact]
    public void Verify_AnyBundlesOfAnyInstance_HaveTrueWitnesses() =>
        (from instance in Gen.OneOf(
            Cases.Tiny.WithTerms(),
            Cases.Any(8).WithTerms(),
            Cases.Any(8).WithTerms(Cases.Huge.Where(weight => weight > 0), Cases.Huge))
         from amount in Among(Gen.ULong[0, 3], Gen.ULong[0, 9], Cases.Huge)
         from parts in Gen.Select(Among(0UL, 1UL, 1UL, 1UL << 58), amount, amount).Array[2 * instance.Rows]
         where parts.Any(part => part.Item1 > 0)
         select (instance, parts)).ForAll(700, sample =>
        {
            Share[] shares = [.. sample.parts.Select((part, i) => new Share(i / 2, new(part.Item2, part.Item3), part.Item1))];
            ulong[] counts = [.. shares.Chunk(2).Select(pair => pair[0].Count + pair[1].Count)];
            new Audited(sample.instance with { Counts = counts }, shares).AssertSound();
        });

    [Fact]
    public void Verify_TightCaps_AgreesWithBruteForceAlsoOnCutGoods()
    {
        var reasons = new List<string>();
        Tight(Gen.Select(Gen.ULong[0, 3], Gen.ULong[0, 3]), most: 1, spare: 1).ForAll(2500, audited =>
        {
            audited.AssertExact();
            audited.AssertOptimality(audited.Audit.FractionallyParetoOptimal, parts: 3);
            reasons.Add(audited.Audit.FractionallyParetoOptimal.Reason);
        });

        AssertReaches(reasons, "left over", "worthless", "parts of goods", "a price");
    }

    [Fact]
    public void Verify_TightCapsAndCloseRatios_AgreesWithBruteForce()
    {
        var reasons = new List<string>();
        Gen<(ulong, ulong)> close = Gen.Select(Gen.ULong[17, 23], Gen.ULong[20, 40]);
        Gen.OneOf(Tight(close, most: 3, spare: 0), Tight(close.Select(row => (row.Item2, row.Item1)), most: 3, spare: 0))
            .ForAll(2500, audited =>
            {
                audited.AssertExact();
                reasons.Add(audited.Audit.ParetoOptimal.Reason);
            });

        AssertReaches(reasons, "is proper", "can swap", "exact search", "could be cut");
    }

    [Fact]
    public void Verify_Chores_AgreeWithBruteForce()
    {
        var reasons = new List<string>();
        (from values in Among(Gen.Select(Gen.ULong[0, 3], Gen.ULong[0, 3]), Gen.Select(Gen.ULong[17, 23], Gen.ULong[26, 35]))
         from rows in Gen.Select(values, Gen.ULong[0, 3], Gen.ULong[0, 2], Gen.ULong[1, 3]).Array[1, 3]
         select rows).ForAll(1200, rows =>
        {
            Bundle[] bundles = [.. rows.Select(row => new Bundle(row.Item2, row.Item3))];
            Case instance = Case.Of(Total(bundles), rows.Select(row => row.Item1));
            var audited = Audited.Of(instance with { Rules = Chores, Weights = [.. rows.Select(row => row.Item4)] }, bundles);
            audited.AssertExact();
            if (rows.All(row => row.Item1.Item1 <= 3))
            {
                audited.AssertOptimality(audited.Audit.FractionallyParetoOptimal, parts: 3);
            }

            reasons.Add(audited.Audit.ParetoOptimal.Reason);
        });

        AssertReaches(reasons, "cost nothing", "can swap chores", "exact search", "could be cut");
    }

    [Fact]
    public void Verify_LongStaircases_FindEveryEnviousAgent() =>
        // One agent is tested against a ring of bundles, whose own holders value nothing.
        (from radius in Among(4.0, 30.0, 1e18)
         from ring in Gen.Select(Gen.Double[0, Math.PI / 2], Gen.Double[0.95, 1], Gen.ULong[1, 4]).Array[2, 40]
         from values in Gen.Select(Gen.ULong[0, 9], Gen.ULong[0, 9])
         from caps in Gen.OneOf(Gen.Double[0.1, 1.4].Select(part => (ulong)(part * radius * ring[0].Item3)), Gen.Const(None)).Array[3]
         from areChores in Gen.Int[0, 3].Select(i => i == 0)
         select (radius, ring, values, caps, areChores)).ForAll(1000, sample =>
        {
            ulong At(double unit, double length) => (ulong)(sample.radius * length * (sample.areChores ? 1 - unit : unit));
            ulong[]? Caps(int which) => sample.areChores ? null : [.. sample.ring.Select(_ => sample.caps[which])];
            Case instance = Case.Of(default, sample.ring.Select((_, row) => row == 0 ? sample.values : (0UL, 0UL))) with
            {
                Weights = [.. sample.ring.Select(point => point.Item3)],
                FirstCaps = Caps(0),
                SecondCaps = Caps(1),
                TotalCaps = Caps(2),
                Rules = new Rules { Chores = sample.areChores },
            };
            Audited.Of(instance, sample.ring.Select(p =>
                new Bundle(At(Math.Cos(p.Item1), p.Item2 * p.Item3), At(Math.Sin(p.Item1), p.Item2 * p.Item3)))).AssertSound();
        });

    [Fact]
    public void Verify_SolversAnswers_HaveWhatTheyPromise()
    {
        Gen<ulong> heavy = Cases.Huge.Where(weight => weight > 0);
        Gen.OneOf(Cases.Tiny.WithTerms(), Cases.Any(40).WithTerms(), Cases.Any(12).WithTerms(heavy, Cases.Huge), Cases.Cohorts.WithTerms())
            .ForAll(3000, AssertKeepsItsPromise);
    }

    [Theory]
    [InlineData(0.3, false)]
    [InlineData(4, false)]
    [InlineData(9, false)]
    [InlineData(4, true)]
    public void Verify_LargeAnswersWithAllWeightsDifferent_NeedNoBudget(double copiesEach, bool areChores)
    {
        const int Rows = 20_000;
        var random = new Random(1);
        ulong[] Column(int least, int most) => [.. Enumerable.Range(0, Rows).Select(_ => (ulong)random.Next(least, most))];
        ulong[]? Caps(int most) => areChores ? null : Column(1, most);
        var supply = new Bundle((ulong)(copiesEach * Rows), (ulong)(copiesEach * Rows / 2));

        AssertKeepsItsPromise(Case.Of(supply, Column(1, 1000).Zip(Column(1, 1000))) with
        {
            Weights = Column(1_000_000, 4_000_000),
            FirstCaps = Caps(20),
            SecondCaps = Caps(10),
            TotalCaps = Caps(30),
            Rules = new Rules { Chores = areChores },
        });
    }

    [Fact]
    public void Verify_SpareGoodThatSetsAnotherFree_NamesAllThreeMoves()
    {
        Case instance = Case.Of(new Bundle(1, 1), [(0UL, 0UL), (2UL, 2UL), (0UL, 1UL)]) with { TotalCaps = [None, 1, None] };
        var audited = Audited.Of(instance, [new(1, 0), new(0, 1), default]);

        audited.AssertExact();
        Assert.StartsWith("rows 0, 1 and 2 can pass on", audited.Audit.ParetoOptimal.Reason);
    }

    [Fact]
    public void Verify_UnequalWeights_GivesEnvyAsAFraction() => Assert.Equal(
        "row 0 envies row 1 by 1/3",
        Audited.Of(Case.Of(new Bundle(3, 0), [(1UL, 1UL), (1UL, 1UL)]) with { Weights = [2, 3] }, [new(1, 0), new(2, 0)]).Audit.EnvyFree.Reason);

    [Theory]
    [InlineData(0UL, true)]
    [InlineData(1UL, false)]
    public void Verify_TieBeyond64Bits_IsSettledExactly(ulong more, bool isEnvyFree)
    {
        // Row 0 sees (w + 1) · w / (w + 1) seconds against its own w firsts, or w / (w + 1) of a second more.
        const ulong Weight = 1UL << 63;
        Case instance = Case.Of(default, [(3UL, 3UL), (0UL, 0UL)]) with { Weights = [Weight, Weight + 1] };
        var audited = Audited.Of(instance, [new(Weight, 0), new(0, Weight + 1 + more)]);

        audited.AssertSound();
        Assert.Equal(isEnvyFree, audited.Audit.EnvyFree.Holds);
    }

    [Theory]
    [InlineData(2_000, false)]
    [InlineData(5_000, true)]
    public void Verify_EnvyThatNoOneDropEnds_IsUnknownOnlyPastTheBudget(int rows, bool isUnknown)
    {
        (Case instance, Bundle[] bundles) = CostlyAudit.Of(rows);
        Finding ef1 = Audited.Of(instance, bundles).Audit.Ef1;

        Assert.Equal((isUnknown, !isUnknown), (ef1.IsUnknown, ef1.Holds));
        Assert.StartsWith(isUnknown ? "unknown: " : "holds: ", ef1.ToString());
    }

    [Fact]
    public void Verify_CapsOnChores_Throws() => Assert.Throws<ArgumentException>(() =>
        Audited.Of(Case.Of(default, [(1UL, 1UL)]) with { TotalCaps = [1], Rules = Chores }, [default]));

    private static void AssertKeepsItsPromise(Case instance)
    {
        Allocation allocation = instance.Solve();
        Audit audit = new Audited(instance, Share.ListOf(allocation)).Audit;
        Finding?[] promised =
            [audit.WithinCaps, audit.Complete, audit.Ef1, audit.ParetoOptimal, allocation.Guarantee == Guarantee.Efx ? audit.Efx : null];

        Assert.All(promised.OfType<Finding>(), finding => Assert.True(finding.Holds, $"{finding}"));
    }

    private static Gen<T> Among<T>(params T[] choices) => Gen.Int[0, choices.Length - 1].Select(i => choices[i]);

    private static Bundle Total(Bundle[] bundles) =>
        bundles.Aggregate((sum, bundle) => new Bundle(sum.First + bundle.First, sum.Second + bundle.Second));

    private static void AssertReaches(List<string> reasons, params string[] paths) =>
        Assert.All(paths, path => Assert.InRange(reasons.Count(reason => reason.Contains(path, StringComparison.Ordinal)), 20, reasons.Count));

    /// <summary>Allocations within caps that are close above them.</summary>
    private static Gen<Audited> Tight(Gen<(ulong, ulong)> values, ulong most, int spare) =>
        from rows in Gen.Select(values, Gen.ULong[0, most], Gen.ULong[0, most], Slack.Array[3], Gen.ULong[1, 3]).Array[1, 4]
        from left in Gen.Int[-2 * spare, spare].Select(copies => (ulong)Math.Max(copies, 0)).Array[2]
        let bundles = rows.Select(row => new Bundle(row.Item2, row.Item3)).ToArray()
        select Audited.Of(
            Case.Of(Total([.. bundles, new(left[0], left[1])]), rows.Select(row => row.Item1)) with
            {
                Weights = [.. rows.Select(row => row.Item5)],
                FirstCaps = [.. rows.Select(row => (row.Item2 + (2 * row.Item4[0])) ?? None)],
                SecondCaps = [.. rows.Select(row => (row.Item3 + (2 * row.Item4[1])) ?? None)],
                TotalCaps = [.. rows.Select(row => (row.Item2 + row.Item3 + row.Item4[2]) ?? None)],
            },
            bundles);
}
