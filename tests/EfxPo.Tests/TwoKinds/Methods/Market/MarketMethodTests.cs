using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using CsCheck;

namespace EfxPo.Tests.TwoKinds.Methods.Market;

public class MarketMethodTests
{
    private static readonly Construction[] Endings = [.. Enum.GetValues<Construction>().Where(ending => ending >= Construction.FreeChore)];

    private static readonly Gen<Case> Small = Gen.Select(
        Gen.OneOf(Cases.Supplies(14, 7), Cases.Supplies(4, 4)),
        Gen.OneOf(
            Cases.SmallIntegers.Array[1, 7],
            Cases.PositiveIntegers.Array[1, 7],
            Gen.Select(Gen.ULong[1, 3], Gen.ULong[1, 3]).Array[1, 7],
            Gen.Select(Gen.Bool, Gen.Bool, (a, b) => (a ? 1UL : 20UL, b ? 1UL : 20UL)).Array[2, 5]),
        Case.Of).WithTerms();

    private static readonly Gen<ulong> AnyWeight = Gen.OneOf(Gen.ULong[1, 9], Gen.ULong[1, 1000], Cases.Huge.Select(w => Math.Max(w, 1)));

    [Fact]
    public void Solve_WeightsOfThreeAndOne_GivesTheHeavierAllTheSeconds()
    {
        Allocation allocation = Solver.Solve(new Agents([1, 1], [4, 3]) { Weights = [3, 1] }, new Bundle(16, 8));

        Assert.Equal([new Bundle(4, 8), new Bundle(12, 0)], allocation.ByRow(2));
        Assert.Equal(Guarantee.Ef1, allocation.Guarantee);
    }

    [Fact]
    public void Solve_Vectors_KeepTheirAnswers() => Assert.All(TestVector.Market, vector =>
    {
        Allocation allocation = vector.Case.Solve();

        AssertFair(vector.Case, allocation);
        Assert.Equal(vector.Bundles, allocation.ByRow(vector.Case.Rows));
        Assert.Equal(vector.Exit, allocation.Certificate.Construction);
    });

    /// <summary>CONTRIBUTING.md says how to run it on millions.</summary>
    [Fact]
    public void Solve_SmallInstances_KeepsItsPromiseAtEveryEnding()
    {
        var endings = new HashSet<(bool Chores, Construction)>();
        int samples = int.Parse(Environment.GetEnvironmentVariable("EFXPO_SAMPLES") ?? "20000", CultureInfo.InvariantCulture);
        Small.ForAll(samples, instance =>
        {
            Allocation allocation = instance.Solve();

            Assert.True(AssertFair(instance, allocation).IsParetoOptimal());
            endings.Add((instance.Rules.Chores, allocation.Certificate.Construction));
        });

        Assert.Superset(Endings[1..].Select(ending => (false, ending)).ToHashSet(), endings);
        Assert.All(Endings.Except([Construction.MarketRunsOut, Construction.MarketClearsBetween]), ending => Assert.Contains((true, ending), endings));
    }

    [Theory]
    [InlineData(6, 6000)]
    [InlineData(40, 300)]
    public void Solve_ExtremeNumbers_KeepsItsPromiseAtEveryEnding(int mostRows, int samples)
    {
        var endings = new HashSet<Construction>();
        Gen<ulong> cap = Gen.OneOf(Gen.ULong[0, 30], Cases.Huge, Gen.ULong[0, 1UL << 62]);
        Gen.OneOf(Cases.Any(mostRows).WithTerms(AnyWeight, cap), Cases.Any(mostRows).WithTerms(cap: cap)).ForAll(samples, instance =>
        {
            Allocation allocation = instance.Solve();

            AssertFair(instance, allocation);
            Assert.True(Verifier.Verify(instance.ToAgents(), instance.Supply, instance.Rules, Share.ListOf(allocation)).ParetoOptimal.Holds);
            endings.Add(allocation.Certificate.Construction);
        });

        Assert.Superset(Endings.ToHashSet(), endings);
    }

    [Fact]
    public void Solve_EqualWeightsAndCapsThatFit_IsThePlainAnswer() => Small.ForAll(3000, instance =>
    {
        Case equal = instance with { Weights = [.. Enumerable.Repeat(7UL, instance.Rows)] };
        Allocation plain = (equal with { Weights = null, FirstCaps = null, SecondCaps = null, TotalCaps = null }).Solve();

        Allocation allocation = equal.Solve();

        bool fits = new Fairness(equal, plain.ByRow(equal.Rows)).IsWithinCaps;
        Assert.Equal(fits ? Guarantee.Efx : Guarantee.Ef1, allocation.Guarantee);
        Assert.Equal(fits, plain.Describe().SequenceEqual(allocation.Describe()));
    });

    [Fact]
    public void Solve_OtherUnitsOfValueAndWeight_GiveTheSameAnswer() => Gen.Select(Small, Gen.Int[-320, 300]).ForAll(3000, sample =>
    {
        (Case instance, int exponent) = sample;
        string[] Scale(string[] column) => [.. column.Select(value => $"{value}e{exponent}")];
        Case scaled = instance with
        {
            First = Scale(instance.First),
            Second = Scale(instance.Second),
            Weights = instance.Weights?.Select(weight => weight * 1_000_003).ToArray(),
        };

        Assert.Equal(instance.Solve().Describe(), scaled.Solve().Describe());
    });

    [Fact]
    public void Solve_CohortsAndExpandedRows_Agree() => Cases.Cohorts.WithTerms().ForAll(2000, cohorts =>
    {
        (int Row, ulong Member)[] agents =
            [.. cohorts.Counts!.SelectMany((count, row) => Enumerable.Range(0, (int)count).Select(i => (row, (ulong)i)))];
        Allocation expanded = cohorts.Pick([.. agents.Select(agent => agent.Row)]).Solve();

        Allocation allocation = cohorts.Solve();

        Assert.Equal((expanded.Certificate, expanded.Guarantee), (allocation.Certificate, allocation.Guarantee));
        Assert.Equal(expanded.ByRow(agents.Length), agents.Select(agent => allocation.BundleOf(agent.Row, agent.Member)));
        Assert.Equal(allocation.Describe(), new Population(cohorts.ToAgents(), cohorts.Rules).Solve(cohorts.Supply).Describe());
    });

    [Fact]
    public void Solve_MostAgents_PassesTheAudit() =>
        Gen.Select(Cases.Any(4).WithTerms(AnyWeight), Gen.ULong[1, long.MaxValue / 4].Array[4])
            .ForAll(500, sample => AssertAudited(sample.Item1 with { Counts = sample.Item2[..sample.Item1.Rows] }));

    [Fact]
    public void Solve_NeedsThatAddUpPast128Bits_PassesTheAudit() => AssertAudited(
        new Case(new Bundle(1715, ulong.MaxValue), ["1", "2"], ["2", "2"], [(1UL << 62) - 1, (1UL << 62) - 1]) { Weights = [1, 2] });

    /// <summary>The counts add up to nearly the most agents, and every other number is often at its own limit.</summary>
    [Fact]
    public void Solve_EveryLimitAtOnce_PassesTheAudit()
    {
        Gen<ulong> edge = Gen.OneOf(Cases.Huge, Gen.ULong[ulong.MaxValue - 2, ulong.MaxValue], Gen.ULong[(1UL << 31) - 3, (1UL << 31) + 1]);
        Gen<Case> cases =
            from instance in Cases.Any(4).WithTerms(edge.Select(weight => Math.Max(weight, 1)), edge)
            from supply in Gen.Select(edge, edge, (first, second) => new Bundle(first, second))
            from cuts in Gen.OneOf(Gen.ULong[0, long.MaxValue], Gen.ULong[0, 2]).Array[instance.Rows - 1]
            let ends = cuts.Order().Append((ulong)long.MaxValue).ToArray()
            select instance with { Supply = supply, Counts = [.. ends.Select((end, row) => end - (row == 0 ? 0 : ends[row - 1]))] };

        cases.ForAll(1000, AssertAudited);
    }

    [Fact]
    public void Solve_NearlyEqualHugeWeights_TakesFewProbes()
    {
        Certificate[] certificates = [.. Enumerable.Range(0, 12).Select(seed => Slivers(seed, rows: 1000, hasCaps: false).Solve().Certificate)];

        Assert.Contains(certificates, certificate => certificate.Construction == Construction.MarketClearsBetween);
        Assert.All(certificates, certificate => Assert.InRange(certificate.Probes, 1, 30));
    }

    /// <summary>The digest is that of version 0.2.0, which bisected all the way to each price.</summary>
    [Fact]
    public void Solve_PricesThatAreSolvedFor_KeepTheAnswersOfTheBisection()
    {
        IEnumerable<Bundle> bundles =
            Enumerable.Range(0, 400).SelectMany(seed => Slivers(seed, rows: 12, hasCaps: seed % 4 > 0).Solve().ByRow(12));

        byte[] digest = SHA256.HashData(Encoding.ASCII.GetBytes(string.Concat(bundles.Select(b => $"{b.First},{b.Second};"))));

        Assert.Equal("BD5396CE0DD86D68", Convert.ToHexString(digest)[..16]);
    }

    [Fact]
    public void Solve_CancelledWhileItSearches_Stops()
    {
        using var cancellation = new CancellationTokenSource();
        Case instance = Slivers(seed: 0, rows: 5000, hasCaps: true);

        Assert.Throws<OperationCanceledException>(() => Spans.Record(
            () => Solver.Solve(instance.ToAgents(), instance.Supply, instance.Rules, cancellation.Token),
            onEnd: span => (span.OperationName == "efxpo.check_extremes" ? cancellation : null)?.Cancel()));
    }

    /// <summary>Weights within 256 of 2^64 and supplies near 10^18, which only a sliver of prices clears.</summary>
    private static Case Slivers(int seed, int rows, bool hasCaps)
    {
        var random = new Random(seed);
        ulong[] Column(long least, long most) => [.. Enumerable.Range(0, rows).Select(_ => (ulong)random.NextInt64(least, most))];
        const long Scale = 1_000_000_000_000_000_000;
        ulong[] supply = Column(Scale, 2 * Scale);
        return Case.Of(new Bundle(supply[0], supply[1]), Column(1, 100).Zip(Column(1, 100)).ToArray()) with
        {
            Weights = [.. Column(0, 256).Select(less => ulong.MaxValue - less)],
            FirstCaps = hasCaps ? Column(Scale / rows, 9 * (Scale / rows)) : null,
            TotalCaps = hasCaps ? Column(Scale / rows, 9 * (Scale / rows)) : null,
        };
    }

    private static void AssertAudited(Case instance)
    {
        Audit audit = Verifier.Verify(instance.ToAgents(), instance.Supply, instance.Rules, Share.ListOf(instance.Solve()));

        Assert.True(audit.Complete.Holds && audit.Ef1.Holds && audit.ParetoOptimal.Holds);
    }

    private static Fairness AssertFair(Case instance, Allocation allocation)
    {
        var fairness = new Fairness(instance, allocation.ByRow(instance.Rows));
        Assert.True(fairness.IsWithinCaps && fairness.IsComplete);
        Assert.True(allocation.Guarantee == Guarantee.Efx ? fairness.IsEfx : fairness.IsEf1);
        Assert.Equal(fairness.LeftOver, (allocation.LeftOver.First, allocation.LeftOver.Second));
        return fairness;
    }
}
