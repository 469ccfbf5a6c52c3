using System.Numerics;
using CsCheck;

namespace EfxPo.Tests.Arithmetic;

public class ValuationTests
{
    private static readonly Gen<ulong> Amounts = Gen.OneOf(Cases.Huge, Gen.ULong[0, 40], Gen.ULong[0, 1UL << 50]);

    [Fact]
    public void FirstsWorth_AnyAmount_IsTheExactCeiling() => Gen.Select(Cases.Any(1), Amounts.Where(k => k > 0)).ForAll(50_000, sample =>
    {
        (Case instance, ulong k) = sample;
        (BigInteger a, BigInteger b) = instance.ExactValues()[0];
        BigInteger expected = a == 0 ? UInt128.MaxValue : BigInteger.Min(((k * b) + a - 1) / a, UInt128.MaxValue);

        Assert.Equal(expected, instance.ToAgents().Values[0].FirstsWorth(k));
    });

    [Fact]
    public void Compare_NearATie_IsExact() => Gen.Select(Cases.Any(1), Amounts, Gen.Int[-1, 1]).ForAll(50_000, sample =>
    {
        (Case instance, ulong seconds, int miss) = sample;
        (BigInteger a, BigInteger b) = instance.ExactValues()[0];
        ulong firsts = (ulong)BigInteger.Clamp((seconds * b / BigInteger.Max(a, 1)) + miss, 0, ulong.MaxValue);

        Assert.Equal(((firsts * a) - (seconds * b)).Sign, Math.Sign(instance.ToAgents().Values[0].Compare(firsts, seconds)));
    });

    [Fact]
    public void StronglyEnvies_AnyBundles_MatchesTheDefinition() =>
        Gen.Select(Cases.Any(1), Cases.Supplies(6, 3), Cases.Supplies(6, 3)).ForAll(50_000, sample =>
        {
            (Case instance, Bundle own, Bundle other) = sample;

            Assert.Equal(
                Definitions.StronglyEnvies(instance.ExactValues()[0], own, other),
                instance.ToAgents().Values[0].StronglyEnvies(own, other));
        });
}
