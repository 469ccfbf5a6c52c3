using System.Numerics;
using CsCheck;
using EfxPo.Arithmetic;

namespace EfxPo.Tests.Arithmetic;

public class IntegerTests
{
    private static readonly Gen<BigInteger> NearEdges = Gen.Select(
        Gen.OneOf(Gen.Int[0, 5], Gen.Int[31, 32], Gen.Int[61, 64], Gen.Int[126, 300]), Gen.Int[-2, 2], Gen.Int[-1, 1], (bits, miss, sign) => sign * ((BigInteger.One << bits) + miss));

    [Fact]
    public void Operators_AroundTheEdgeOf63Bits_AgreeWithBigInteger() => Gen.Select(NearEdges, NearEdges, NearEdges, Gen.Int[-70, 70]).ForAll(20_000, sample =>
    {
        (BigInteger a, BigInteger b, BigInteger c, int bits) = sample;
        (Integer x, Integer y) = (a, b);

        // Equality of Integers also shows that a result which fits is kept small.
        Assert.Equal<Integer>([a + b, a - b, a * b, -a, a << bits, BigInteger.GreatestCommonDivisor(a, b)], [x + y, x - y, x * y, -x, x << bits, Integer.Gcd(x, y)]);
        Assert.True(b.IsZero || (BigInteger)(x / y) == a / b);
        Assert.Equal((a, a.Sign, BigInteger.Abs(a).GetBitLength(), a < b, a == b), ((BigInteger)x, x.Sign, x.Bits, x < y, x == y));
        Assert.Equal(((a * b) - (c * a)).Sign, Math.Sign(Integer.CompareProducts(x, y, c, x)));
        Assert.Equal(Math.ScaleB((double)a, -bits), x.Approximate(bits), Math.Abs(Math.ScaleB((double)a, -bits - 50)));
        Assert.Equal<Integer>(Int128.CreateSaturating(a), (BigInteger)Int128.CreateSaturating(a));
    });

    [Fact]
    public void Fraction_OfNumbersPastTheRangeOfADouble_IsStillApproximated() => Gen.Select(NearEdges, NearEdges.Where(b => b > 0), Gen.Int[0, 2000]).ForAll(2_000, sample =>
    {
        (BigInteger a, BigInteger b, int bits) = sample;
        double quotient = (double)a / (double)b;

        Assert.Equal(quotient, new Fraction(a << bits, b << bits).Approximate(), Math.Abs(Math.ScaleB(quotient, -50)));
    });
}
