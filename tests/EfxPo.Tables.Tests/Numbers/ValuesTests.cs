using System.Numerics;
using EfxPo.Tables.Numbers;

namespace EfxPo.Tables.Tests.Numbers;

public sealed class ValuesTests
{
    [Fact]
    public void HasRatioOf_AnyTwoRows_AgreesWithCrossMultiplying()
    {
        ExactNumber[] numbers = [default, new(1, 0), new(2, -1), new(5, 0), new(25, 1), new(1, 40), new(4, 40), new(ulong.MaxValue, 0), new(ulong.MaxValue, -3)];
        Values[] rows = [.. from first in numbers from second in numbers select new Values(first, second)];
        static BigInteger Whole(ExactNumber number) => number.Digits * BigInteger.Pow(10, number.Exponent + 3);

        foreach ((Values x, Values y) in from x in rows from y in rows select (x, y))
        {
            bool same = Whole(x.First) * Whole(y.Second) == Whole(x.Second) * Whole(y.First) && (x == default) == (y == default);
            Assert.True(same == x.HasRatioOf(y), $"{x} {y}");
        }
    }
}
