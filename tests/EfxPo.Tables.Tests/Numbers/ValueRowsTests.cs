using System.Numerics;
using EfxPo.Tables.Numbers;

namespace EfxPo.Tables.Tests.Numbers;

public sealed class ValueRowsTests
{
    [Fact]
    public void HaveOneRatio_AnyTwoRows_AgreesWithCrossMultiplying()
    {
        ExactNumber[] numbers = [default, new(1, 0), new(2, -1), new(5, 0), new(4, 40), new(ulong.MaxValue, 0), new(ulong.MaxValue, -3)];
        ExactNumber[][] rows = [.. from a in numbers from b in numbers from c in numbers[..4] select new[] { a, b, c }];
        var values = new ValueRows([.. rows.SelectMany(row => row)], kinds: 3);
        BigInteger[][] wholes = [.. rows.Select(row => row.Select(number => number.Digits * BigInteger.Pow(10, number.Exponent + 3)).ToArray())];

        foreach (((int one, BigInteger[] x), (int other, BigInteger[] y)) in from x in wholes.Index() from y in wholes.Index() select (x, y))
        {
            bool same = x[0] * y[1] == x[1] * y[0] && x[0] * y[2] == x[2] * y[0] && x[1] * y[2] == x[2] * y[1] && x.Max().IsZero == y.Max().IsZero;
            Assert.Equal((one, other, same), (one, other, values.HaveOneRatio(one, other)));
        }
    }
}
