using CsCheck;

namespace EfxPo.Tests.TwoKinds.Verification;

public class ParetoCheckTests
{
    // Close ratios leave little room between them, so that swaps are rare and the search has to decide.
    private static readonly Gen<(ulong, ulong)> Close = Gen.Select(Gen.ULong[17, 23], Gen.ULong[26, 35]);

    [Fact]
    public void Judge_WhereNoCertificateDecides_AgreesWithBruteForce()
    {
        var reasons = new List<string>();
        Gen.Select(Gen.Select(Close, Gen.ULong[0, 4], Gen.ULong[0, 2], Gen.ULong[1, 2]).Array[2, 4], Gen.Bool)
            .ForAll(1500, sample =>
            {
                Audited audited = Complete(sample.Item1.Select(row => sample.Item2
                    ? (row.Item1, new Bundle(row.Item2, row.Item3), row.Item4)
                    : ((row.Item1.Item2, row.Item1.Item1), new Bundle(row.Item3, row.Item2), row.Item4)));
                reasons.Add(audited.Audit.ParetoOptimal.Reason);
                audited.AssertExact();
            });

        Assert.All(
            ["is proper", "can swap", "exact search"],
            path => Assert.InRange(reasons.Count(reason => reason.Contains(path, StringComparison.Ordinal)), 50, 1500));
    }

    [Fact]
    public void Judge_LargerBundles_AgreeWithBruteForce() =>
        Gen.Select(Gen.ULong[135, 149], Gen.ULong[0, 9], Gen.ULong[0, 6]).Array[3, 4].ForAll(60, rows =>
            Complete(rows.Select(row => ((100UL, row.Item1), new Bundle(row.Item2, row.Item3), 1UL))).AssertExact());

    [Fact]
    public void Judge_FiftyAgentsAndTwoHundredOfEach_HasTrueWitnessesAtAnyScale()
    {
        Gen<(double, double)[]> values = Gen.OneOf(
            Gen.Select(Cases.AnyDouble, Cases.AnyDouble).Array[50],
            Gen.Select(Gen.Int[-1, 1].Select(i => Math.Pow(1e300, i)), Gen.Double[1.6180, 1.6181], (a, v) => (a, a * v)).Array[50],
            Gen.Select(Gen.Double[0.00501, 0.00502], v => (1.0, v)).Array[50]);
        Gen.Select(values, Gen.Int[3, 50].SelectMany(owners => Gen.Int[0, owners - 1].Array[400])).ForAll(60, sample =>
        {
            Audited audited = Audited.Of(
                Case.Of(new Bundle(200, 200), sample.Item1),
                Enumerable.Range(0, 50).Select(row => new Bundle(
                    (ulong)sample.Item2.AsSpan(..200).Count(row), (ulong)sample.Item2.AsSpan(200..).Count(row))));
            audited.AssertSound();
        });
    }

    [Fact]
    public void Judge_OneSwapAmongHugeBundles_FindsIt()
    {
        const ulong Big = 1UL << 60;
        Audited Pair(ulong firsts) => Complete([((Big, Big + 1), new(0, Big), 1), ((Big - 1, Big), new(firsts, 0), 1)]);

        Pair(Big).AssertSound();
        Assert.False(Pair(Big).Audit.ParetoOptimal.Holds);
        Assert.True(Pair(Big - 1).Audit.ParetoOptimal.Holds);
    }

    [Fact]
    public void Judge_HugeCohortsThatJustCannotSwap_HoldsBySearch()
    {
        // The simplest rate between 1.4 and 1.45 is 7 for 5.
        Audited Crowd(ulong seconds) => Complete([((10, 14), new(9, seconds), 1UL << 59), ((20, 29), new(7, 9), 1UL << 59)]);

        Assert.Contains("search", Crowd(4).Audit.ParetoOptimal.Reason);
        var trade = Assert.IsType<Witness.Trade>(Crowd(5).Audit.ParetoOptimal.Witness);
        Assert.Equal([("7", "-5", "0"), ("-7", "5", "5")], trade.Moves.Select(move => (move.First, move.Second, move.Gain)));
    }

    private static Audited Complete(IEnumerable<((ulong, ulong) Values, Bundle Bundle, ulong Count)> rows)
    {
        Share[] shares = [.. rows.Select((row, i) => new Share(i, row.Bundle, row.Count))];
        Bundle supply = shares.Aggregate(default(Bundle), (sum, share) =>
            new Bundle(sum.First + (share.Count * share.Bundle.First), sum.Second + (share.Count * share.Bundle.Second)));
        return new Audited(
            Case.Of(supply, rows.Select(row => row.Values)) with { Counts = [.. shares.Select(share => share.Count)] }, shares);
    }
}
