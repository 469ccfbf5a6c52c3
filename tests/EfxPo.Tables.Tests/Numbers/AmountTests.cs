using EfxPo.Tables.Numbers;

namespace EfxPo.Tables.Tests.Numbers;

public sealed class AmountTests
{
    [Theory]
    [InlineData(0, -3, "0")]
    [InlineData(1500, -3, "1.5")]
    [InlineData(15, -4, "0.0015")]
    [InlineData(15, 2, "1500")]
    [InlineData(15, 300, "1.5e301")]
    [InlineData(1, -300, "1e-300")]
    public void ToString_AnySize_IsExact(int units, int exponent, string text) =>
        Assert.Equal(text, new Amount(units, exponent).ToString());

    [Fact]
    public void Writer_LongAmounts_AreRoundedButStayApart()
    {
        Amount third = new(3333333333, -10), close = new(3333333433, -10), whole = new(123456789, 0);

        Assert.Equal(["≈0.333333", "123456789"], new[] { third, whole }.Select(Amount.Writer(third, whole)));
        Assert.Equal(["≈0.33333333", "≈0.33333334"], new[] { third, close }.Select(Amount.Writer(third, close)));
    }
}
