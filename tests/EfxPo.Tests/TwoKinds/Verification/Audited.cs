using System.Collections.Concurrent;
using System.Numerics;

namespace EfxPo.Tests.TwoKinds.Verification;

/// <summary>An allocation with its audit, and the means to check that audit's witnesses from the definitions.</summary>
internal sealed class Audited(Case instance, Share[] shares)
{
    // In units of 10^−Places, every value and every amount of goods is whole.
    private const int Places = 700;

    private static readonly ConcurrentDictionary<int, BigInteger> PowersOfTen = [];
    private static readonly BigInteger One = Scaled("1");

    private readonly Share[] _held = [.. shares.Where(share => share.Count > 0).OrderBy(share => share.Row)];

    private readonly Lazy<(BigInteger A, BigInteger B)[]> _values =
        new(() => [.. instance.First.Zip(instance.Second, (a, b) => (Scaled(a), Scaled(b)))]);

    public Audit Audit { get; } = Verifier.Verify(instance.ToAgents(), instance.Supply, instance.Rules, shares);

    private bool AreChores => instance.Rules.Chores;

    private bool HasCaps => (instance.FirstCaps ?? instance.SecondCaps ?? instance.TotalCaps) is not null;

    private (BigInteger First, BigInteger Second) Spare => (
        instance.Supply.First - Sum(_held, share => (BigInteger)share.Count * share.Bundle.First),
        instance.Supply.Second - Sum(_held, share => (BigInteger)share.Count * share.Bundle.Second));

    public static Audited Of(Case instance, IEnumerable<Bundle> byRow) =>
        new(instance, [.. byRow.Select((bundle, row) => new Share(row, bundle))]);

    /// <summary>Compares the verdicts that need no search with a test of all pairs, and checks every witness.</summary>
    public void AssertSound()
    {
        AssertEnvy(Audit.EnvyFree, _ => [default], needsAll: true);
        AssertEnvy(Audit.Ef1, Copies, needsAll: true);
        AssertEnvy(Audit.Efx, Copies, needsAll: false);
        AssertShortfall();
        AssertComplete();

        int? overCap = LowestRow(share => !Fits(share.Row, share.Bundle.First, share.Bundle.Second, 1));
        Assert.Equal(HasCaps ? overCap is null : null, Audit.WithinCaps?.Holds);
        Assert.Equal(overCap, (Audit.WithinCaps?.Witness as Witness.Excess)?.Row);
        if (overCap is not null || Spare.First < 0 || Spare.Second < 0 || (AreChores && Spare != (0, 0)))
        {
            Type kind = overCap is null ? typeof(Witness.Totals) : typeof(Witness.Excess);
            Assert.IsType(kind, Audit.ParetoOptimal.Witness);
            Assert.IsType(kind, Audit.FractionallyParetoOptimal.Witness);
            return;
        }

        Assert.True(HasCaps || AreChores || HasPrices() == Audit.FractionallyParetoOptimal.Holds);
        AssertTrade(Audit.ParetoOptimal, isWhole: true);
        AssertTrade(Audit.FractionallyParetoOptimal, isWhole: false);
    }

    /// <summary>Also compares Pareto optimality with brute force, agent by agent. For small supplies.</summary>
    public void AssertExact()
    {
        AssertSound();
        AssertOptimality(Audit.ParetoOptimal, parts: 1);
    }

    /// <summary>Compares a verdict with brute force on copies that are cut into so many parts.</summary>
    public void AssertOptimality(Finding finding, ulong parts)
    {
        if (finding.Witness is null or Witness.Trade)
        {
            Bundle Cut(Bundle bundle) => new(bundle.First * parts, bundle.Second * parts);
            ulong[]? CutCaps(ulong[]? caps) => caps?.Select(cap => Math.Min(cap, 1000) * parts).ToArray();

            Share[] singles = [.. shares.SelectMany(share => Enumerable.Repeat(share, (int)share.Count))];
            Case rows = instance.Pick([.. singles.Select(one => one.Row)]);
            Case cut = rows with
            {
                Supply = Cut(rows.Supply),
                FirstCaps = CutCaps(rows.FirstCaps),
                SecondCaps = CutCaps(rows.SecondCaps),
                TotalCaps = CutCaps(rows.TotalCaps),
            };
            Assert.Equal(new Fairness(cut, [.. singles.Select(one => Cut(one.Bundle))]).IsParetoOptimal(), finding.Holds);
        }
    }

    private static Bundle[] Copies(Bundle bundle) =>
        [.. new Bundle[] { new(Math.Min(bundle.First, 1), 0), new(0, Math.Min(bundle.Second, 1)) }.Where(copy => copy != default).DefaultIfEmpty()];

    private static BigInteger Sum<T>(IEnumerable<T> items, Func<T, BigInteger> term) =>
        items.Aggregate(BigInteger.Zero, (sum, item) => sum + term(item));

    private static BigInteger Scaled(string text, int places = Places)
    {
        (BigInteger digits, int exponent) = Case.ParseDecimal(text);
        return digits * PowersOfTen.GetOrAdd(exponent + places, power => BigInteger.Pow(10, power));
    }

    private static BigInteger Amount(string text, int places = Places)
    {
        Assert.Matches(@"^(0|-?(0\.\d*[1-9]|[1-9]\d*(\.\d*[1-9])?))$", text);
        return Scaled(text, places);
    }

    private static BigInteger Cut(BigInteger amount, ulong[]? caps, int row, BigInteger parts) =>
        caps is null || caps[row] == Agents.NoCap ? amount : BigInteger.Min(amount, caps[row] * parts);

    /// <summary>The welfare theorem: no wanted good is free or idle, and at some prices everyone buys best.</summary>
    private bool HasPrices()
    {
        (BigInteger A, BigInteger B)[] values = instance.ExactValues();
        var all = _held.Select(share => (share.Bundle, values[share.Row].A, values[share.Row].B)).ToArray();
        bool firstIsUsed = all.All(x => x.A == 0) || (Spare.First == 0 && all.All(x => x.A > 0 || x.Bundle.First == 0));
        bool secondIsUsed = all.All(x => x.B == 0) || (Spare.Second == 0 && all.All(x => x.B > 0 || x.Bundle.Second == 0));
        return firstIsUsed && secondIsUsed
            && all.All(x => x.Bundle.First == 0 || all.All(y => y.Bundle.Second == 0 || x.B * y.A <= y.B * x.A));
    }

    private int? LowestRow(Func<Share, bool> test) => _held.Where(test).Select(share => (int?)share.Row).FirstOrDefault();

    private BigInteger Weight(int row) => instance.Weights?[row] ?? 1;

    private bool Fits(int row, BigInteger x, BigInteger y, BigInteger parts) =>
        Cut(x, instance.FirstCaps, row, parts) == x && Cut(y, instance.SecondCaps, row, parts) == y
        && Cut(x + y, instance.TotalCaps, row, parts) == x + y;

    private BigInteger Worth(int row, BigInteger firsts, BigInteger seconds) =>
        (_values.Value[row].A * firsts) + (_values.Value[row].B * seconds);

    /// <summary>The worth within the caps of bundle · times / parts, multiplied by the parts: the better of two corners.</summary>
    private BigInteger Worth(int row, Bundle bundle, BigInteger times, BigInteger parts)
    {
        BigInteger x = Cut(bundle.First * times, instance.FirstCaps, row, parts), y = Cut(bundle.Second * times, instance.SecondCaps, row, parts);
        BigInteger both = Cut(x + y, instance.TotalCaps, row, parts);
        (x, y) = (BigInteger.Min(x, both), BigInteger.Min(y, both));
        return BigInteger.Max(Worth(row, x, both - x), Worth(row, both - y, y));
    }

    /// <summary>The envy after a drop, times the envied agent's weight.</summary>
    private BigInteger Envy(Share own, Share other, Bundle dropped)
    {
        Bundle Less(Bundle bundle) => new(bundle.First - dropped.First, bundle.Second - dropped.Second);
        (BigInteger mine, BigInteger theirs) = (Weight(own.Row), Weight(other.Row));
        return AreChores
            ? Worth(own.Row, Less(own.Bundle), theirs, theirs) - Worth(own.Row, other.Bundle, mine, theirs)
            : Worth(own.Row, Less(other.Bundle), mine, theirs) - Worth(own.Row, own.Bundle, theirs, theirs);
    }

    private BigInteger Holders(int row, Bundle bundle) =>
        Sum(shares.Where(share => share.Row == row && share.Bundle == bundle), share => share.Count);

    private void AssertEnvy(Finding finding, Func<Bundle, Bundle[]> drops, bool needsAll)
    {
        var pairs = new Fairness(instance.Pick([.. _held.Select(share => share.Row)]), [.. _held.Select(share => share.Bundle)]);
        Bundle[] Drops(Share own, Share other) => drops(AreChores ? own.Bundle : other.Bundle);
        bool Breaks(int i, int j) => needsAll
            ? Drops(_held[i], _held[j]).All(drop => pairs.Envies(i, j, drop))
            : Drops(_held[i], _held[j]).Any(drop => pairs.Envies(i, j, drop));

        int? row = LowestRow(own => Enumerable.Range(0, _held.Length).Any(j => Breaks(Array.IndexOf(_held, own), j)));
        Assert.Equal(row is null, finding.Holds);
        if (row is not null)
        {
            var envy = Assert.IsType<Witness.Envy>(finding.Witness);
            (Share own, Share envied) = (new(envy.Row, envy.Bundle), new(envy.EnviedRow, envy.EnviedBundle));
            BigInteger Remaining(Share other) =>
                Drops(own, other).Select(drop => Envy(own, other, drop)).Aggregate(needsAll ? BigInteger.Min : BigInteger.Max);

            Assert.Equal(row, envy.Row);
            Assert.True(Holders(envy.Row, envy.Bundle) > 0 && Holders(envy.EnviedRow, envy.EnviedBundle) > 0);
            Assert.Contains(envy.Dropped, Drops(own, envied));
            BigInteger amount = Envy(own, envied, envy.Dropped);
            Assert.True(amount > 0 && amount == Remaining(envied));
            Assert.Equal(amount * envy.Divisor, Amount(envy.Amount) * Weight(envied.Row));
            Assert.All(_held, other => Assert.True(Remaining(other) * Weight(envied.Row) <= amount * Weight(other.Row)));
        }
    }

    private void AssertShortfall()
    {
        BigInteger weights = Sum(_held, share => share.Count * Weight(share.Row));
        BigInteger Due(int row) => Worth(row, instance.Supply, Weight(row), weights);

        int? row = LowestRow(own => (Worth(own.Row, own.Bundle, weights, weights) - Due(own.Row)).Sign == (AreChores ? 1 : -1));
        Assert.Equal(row is null, Audit.Proportional.Holds);
        if (row is not null)
        {
            var gap = Assert.IsType<Witness.Shortfall>(Audit.Proportional.Witness);
            Assert.Equal((row, Sum(_held, share => share.Count), weights), (gap.Row, gap.AgentCount, gap.Divisor));
            Assert.True(Holders(gap.Row, gap.Bundle) > 0);
            Assert.Equal(Worth(gap.Row, gap.Bundle, 1, 1), Amount(gap.Worth));
            Assert.Equal(Worth(gap.Row, instance.Supply, 1, 1), Amount(gap.SupplyWorth));
            Assert.Equal(Due(gap.Row), Amount(gap.Due));
            Assert.Equal(AreChores ? 1 : -1, ((Amount(gap.Worth) * weights) - Amount(gap.Due)).Sign);
        }
    }

    private void AssertComplete()
    {
        bool HasRoom(Share share, ulong[]? caps, ulong held) =>
            Cut(held + BigInteger.One, caps, share.Row, 1) > held
            && share.Bundle.First + BigInteger.One + share.Bundle.Second is var all && Cut(all, instance.TotalCaps, share.Row, 1) == all;

        (BigInteger first, BigInteger second) = Spare;
        if (first < 0 || second < 0 || (Spare != (0, 0) && (AreChores || (!HasCaps && instance.Weights is null))))
        {
            var given = Assert.IsType<Witness.Totals>(Audit.Complete.Witness);
            Assert.Equal((instance.Supply.First - first, instance.Supply.Second - second), (given.First, given.Second));
            return;
        }

        int? taker = LowestRow(share =>
            (first > 0 && Worth(share.Row, 1, 0) > 0 && HasRoom(share, instance.FirstCaps, share.Bundle.First))
            || (second > 0 && Worth(share.Row, 0, 1) > 0 && HasRoom(share, instance.SecondCaps, share.Bundle.Second)));
        Assert.Equal(taker is null, Audit.Complete.Holds);
        Assert.Equal(taker, (Audit.Complete.Witness as Witness.Trade)?.Moves.Single().Row);
        if (Audit.WithinCaps is not { Holds: false })
        {
            AssertTrade(Audit.Complete, isWhole: true);
        }
    }

    private void AssertTrade(Finding finding, bool isWhole)
    {
        if (finding.Holds)
        {
            return;
        }

        var moves = Assert.IsType<Witness.Trade>(finding.Witness).Moves;
        foreach (Witness.Move move in moves)
        {
            (BigInteger first, BigInteger second) = (Amount(move.First), Amount(move.Second));
            (BigInteger x, BigInteger y) = ((move.Bundle.First * One) + first, (move.Bundle.Second * One) + second);
            Assert.True(moves.Count(m => (m.Row, m.Bundle) == (move.Row, move.Bundle)) <= Holders(move.Row, move.Bundle));
            Assert.True(x >= 0 && y >= 0 && Fits(move.Row, x, y, One));
            Assert.True(!isWhole || (first % One == 0 && second % One == 0));
            Assert.Equal(Worth(move.Row, first, second) * (AreChores ? -1 : 1), Amount(move.Gain, 2 * Places));
            Assert.DoesNotContain('-', move.Gain);
        }

        // Only caps make anyone put a good down.
        Assert.Contains(moves, move => move.Gain != "0");
        Assert.InRange(Sum(moves, move => Amount(move.First)), HasCaps ? -One * ulong.MaxValue : 0, Spare.First * One);
        Assert.InRange(Sum(moves, move => Amount(move.Second)), HasCaps ? -One * ulong.MaxValue : 0, Spare.Second * One);
    }
}
