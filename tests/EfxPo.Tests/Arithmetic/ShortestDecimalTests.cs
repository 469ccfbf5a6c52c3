using System.Globalization;
using System.Numerics;
using CsCheck;
using EfxPo.Arithmetic;

namespace EfxPo.Tests.Arithmetic;

public class ShortestDecimalTests
{
    [Theory]
    [InlineData("0.1")]
    [InlineData("0.30000000000000004")]
    [InlineData("1e23")]
    [InlineData("5e-324")]
    [InlineData("1e-323")]
    [InlineData("5e-323")]
    [InlineData("2.2250738585072014e-308")]
    [InlineData("1.7976931348623157e308")]
    [InlineData("9007199254740994")]
    [InlineData("2.9802322387695312e-8")]
    [InlineData("1.8446744073709552e19")]
    public void Of_ShortestText_ComesBack(string text) =>
        Assert.Equal(Trim(Case.ParseDecimal(text)), Of(double.Parse(text, CultureInfo.InvariantCulture)));

    [Fact]
    public void Of_AnyDouble_MatchesTheRuntimesText() =>
        Gen.OneOf(Cases.AnyDouble, Gen.Double[0, 1000]).ForAll(200_000, value =>
            Assert.Equal(Trim(Case.ParseDecimal(value.ToString("R", CultureInfo.InvariantCulture))), Of(value)));

    [Fact]
    public void Of_PowerOfTwo_ReadsBackAndNothingShorterDoes()
    {
        for (int power = -1074; power <= 1023; power++)
        {
            double value = Math.ScaleB(1, power);
            (BigInteger digits, int exponent) = Of(value);

            Assert.Equal(value, Read(digits, exponent));
            Assert.True(digits < 10 || (Read(digits / 10, exponent + 1) != value && Read((digits / 10) + 1, exponent + 1) != value));
        }
    }

    private static double Read(BigInteger digits, int exponent) => double.Parse($"{digits}e{exponent}", CultureInfo.InvariantCulture);

    private static (BigInteger, int) Of(double value) => Trim(ShortestDecimal.Of(BitConverter.DoubleToUInt64Bits(value)));

    private static (BigInteger, int) Trim((BigInteger Digits, int Exponent) number) =>
        number.Digits == 0 ? (0, 0) : number.Digits % 10 == 0 ? Trim((number.Digits / 10, number.Exponent + 1)) : number;
}
