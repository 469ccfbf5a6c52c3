using System.Numerics;

namespace EfxPo.Tests.Verification;

/// <summary>An allocation with its audit, and the means to check that audit's witnesses from the definitions.</summary>
internal sealed class Audited(Case instance, Share[] shares)
{
    // In units of 10^−Places, every value and every amount of goods is whole.
    private const int Places = 700;

    public Audit Audit { get; } = Verifier.Verify(instance.ToAgents(), instance.Supply, shares);

    public static Audited Of(Case instance, IEnumerable<Bundle> byRow) =>
        new(instance, [.. byRow.Select((bundle, row) => new Share(row, bundle))]);

    /// <summary>Compares the verdicts that need no search with a test of all pairs, and checks every witness.</summary>
    public void AssertSound()
    {
        (BigInteger A, BigInteger B)[] values = instance.ExactValues();
        Share[] held = [.. shares.Where(share => share.Count > 0).OrderBy(share => share.Row)];
        BigInteger agents = Sum(held, share => share.Count);
        BigInteger Envy(Share own, Share other) =>
            Definitions.Worth(values[own.Row], other.Bundle) - Definitions.Worth(values[own.Row], own.Bundle);
        int? FirstEnvious(Func<Share, Share, bool> envies) =>
            held.Where(own => held.Any(other => envies(own, other))).Select(own => (int?)own.Row).FirstOrDefault();

        AssertEnvy(Audit.EnvyFree, FirstEnvious((own, other) => Envy(own, other) > 0), dropped: 0);
        AssertEnvy(
            Audit.Ef1,
            FirstEnvious((own, other) => Envy(own, other) > BigInteger.Max(
                other.Bundle.First > 0 ? values[own.Row].A : 0, other.Bundle.Second > 0 ? values[own.Row].B : 0)),
            dropped: 1);
        AssertEnvy(
            Audit.Efx,
            FirstEnvious((own, other) => Definitions.StronglyEnvies(values[own.Row], own.Bundle, other.Bundle)),
            dropped: 1);
        AssertShortfall(agents, FirstEnvious((own, _) =>
            Definitions.Worth(values[own.Row], own.Bundle) * agents < Definitions.Worth(values[own.Row], instance.Supply)));

        BigInteger firsts = Sum(held, share => (BigInteger)share.Count * share.Bundle.First);
        BigInteger seconds = Sum(held, share => (BigInteger)share.Count * share.Bundle.Second);
        (BigInteger First, BigInteger Second) spare = (instance.Supply.First - firsts, instance.Supply.Second - seconds);
        Assert.Equal(spare == (0, 0), Audit.Complete.Holds);
        Assert.True(Audit.Complete.Witness is not Witness.Totals given || (given.First, given.Second) == (firsts, seconds));
        if (spare.First < 0 || spare.Second < 0)
        {
            Assert.IsType<Witness.Totals>(Audit.ParetoOptimal.Witness);
            Assert.IsType<Witness.Totals>(Audit.FractionallyParetoOptimal.Witness);
            return;
        }

        Assert.Equal(HasPrices(values, held, spare), Audit.FractionallyParetoOptimal.Holds);
        AssertTrade(Audit.ParetoOptimal, spare, isWhole: true);
        AssertTrade(Audit.FractionallyParetoOptimal, spare, isWhole: false);
    }

    /// <summary>Also compares Pareto optimality with brute force, agent by agent. For small supplies.</summary>
    public void AssertExact()
    {
        AssertSound();
        if (Audit.ParetoOptimal.Witness is not Witness.Totals)
        {
            (BigInteger, BigInteger)[] values = instance.ExactValues();
            Share[] singles = [.. shares.SelectMany(share => Enumerable.Repeat(share, (int)share.Count))];
            bool isOptimal = Definitions.IsParetoOptimal(
                [.. singles.Select(one => values[one.Row])], instance.Supply, [.. singles.Select(one => one.Bundle)]);
            Assert.Equal(isOptimal, Audit.ParetoOptimal.Holds);
        }
    }

    private static BigInteger Sum<T>(IEnumerable<T> items, Func<T, BigInteger> term) =>
        items.Aggregate(BigInteger.Zero, (sum, item) => sum + term(item));

    private static BigInteger Scaled(string text, int places = Places)
    {
        (BigInteger digits, int exponent) = Case.ParseDecimal(text);
        return digits * BigInteger.Pow(10, exponent + places);
    }

    private static BigInteger Amount(string text, int places = Places)
    {
        Assert.Matches(@"^(0|-?(0\.\d*[1-9]|[1-9]\d*(\.\d*[1-9])?))$", text);
        return Scaled(text, places);
    }

    /// <summary>The welfare theorem: no wanted good is free or idle, and at some prices everyone buys best.</summary>
    private static bool HasPrices((BigInteger A, BigInteger B)[] values, Share[] held, (BigInteger, BigInteger) spare)
    {
        var all = held.Select(share => (share.Bundle, values[share.Row].A, values[share.Row].B)).ToArray();
        bool firstIsUsed = all.All(x => x.A == 0) || (spare.Item1 == 0 && all.All(x => x.A > 0 || x.Bundle.First == 0));
        bool secondIsUsed = all.All(x => x.B == 0) || (spare.Item2 == 0 && all.All(x => x.B > 0 || x.Bundle.Second == 0));
        return firstIsUsed && secondIsUsed
            && all.All(x => x.Bundle.First == 0 || all.All(y => y.Bundle.Second == 0 || x.B * y.A <= y.B * x.A));
    }

    private BigInteger Worth(int row, BigInteger firsts, BigInteger seconds) =>
        (Scaled(instance.First[row]) * firsts) + (Scaled(instance.Second[row]) * seconds);

    private BigInteger Holders(int row, Bundle bundle) =>
        Sum(shares.Where(share => share.Row == row && share.Bundle == bundle), share => share.Count);

    private void AssertEnvy(Finding finding, int? row, ulong dropped)
    {
        Assert.Equal(row is null, finding.Holds);
        if (row is not null)
        {
            var envy = Assert.IsType<Witness.Envy>(finding.Witness);
            Assert.Equal(row, envy.Row);
            Assert.True(Holders(envy.Row, envy.Bundle) > 0 && Holders(envy.EnviedRow, envy.EnviedBundle) > 0);
            Assert.Equal(dropped, envy.Dropped.First + envy.Dropped.Second);
            BigInteger amount = Worth(
                envy.Row,
                (BigInteger)(envy.EnviedBundle.First - envy.Dropped.First) - envy.Bundle.First,
                (BigInteger)(envy.EnviedBundle.Second - envy.Dropped.Second) - envy.Bundle.Second);
            Assert.True(amount > 0);
            Assert.Equal(amount, Amount(envy.Amount));
        }
    }

    private void AssertShortfall(BigInteger agents, int? row)
    {
        Assert.Equal(row is null, Audit.Proportional.Holds);
        if (row is not null)
        {
            var gap = Assert.IsType<Witness.Shortfall>(Audit.Proportional.Witness);
            Assert.Equal((row, agents), (gap.Row, gap.AgentCount));
            Assert.True(Holders(gap.Row, gap.Bundle) > 0);
            Assert.Equal(Worth(gap.Row, gap.Bundle.First, gap.Bundle.Second), Amount(gap.Worth));
            Assert.Equal(Worth(gap.Row, instance.Supply.First, instance.Supply.Second), Amount(gap.SupplyWorth));
            Assert.True(Amount(gap.Worth) * agents < Amount(gap.SupplyWorth));
        }
    }

    private void AssertTrade(Finding finding, (BigInteger First, BigInteger Second) spare, bool isWhole)
    {
        if (finding.Holds)
        {
            return;
        }

        var moves = Assert.IsType<Witness.Trade>(finding.Witness).Moves;
        BigInteger one = Scaled("1");
        foreach (Witness.Move move in moves)
        {
            (BigInteger first, BigInteger second) = (Amount(move.First), Amount(move.Second));
            Assert.True(moves.Count(m => (m.Row, m.Bundle) == (move.Row, move.Bundle)) <= Holders(move.Row, move.Bundle));
            Assert.True((move.Bundle.First * one) + first >= 0 && (move.Bundle.Second * one) + second >= 0);
            Assert.True(!isWhole || (first % one == 0 && second % one == 0));
            Assert.Equal(Worth(move.Row, first, second), Amount(move.Gain, 2 * Places));
            Assert.DoesNotContain('-', move.Gain);
        }

        Assert.Contains(moves, move => move.Gain != "0");
        Assert.InRange(Sum(moves, move => Amount(move.First)), 0, spare.First * one);
        Assert.InRange(Sum(moves, move => Amount(move.Second)), 0, spare.Second * one);
    }
}
