using System.Globalization;
using EfxPo.Tables.Numbers;
using EfxPo.Testing;

namespace EfxPo.Tables.Tests.Numbers;

public sealed class NumberTextTests
{
    [Theory]
    [InlineData("0.10", '.', 1, -1)]
    [InlineData("+.5", '.', 5, -1)]
    [InlineData("5.", '.', 5, 0)]
    [InlineData("-0.0", '.', 0, 0)]
    [InlineData("007", '.', 7, 0)]
    [InlineData("12,5 %", ',', 125, -3)]
    [InlineData("1.5E+03", '.', 15, 2)]
    [InlineData("1,234,000.5", '.', 12340005, -1)]
    [InlineData("12,34,567", '.', 1234567, 0)]
    [InlineData("1.234,5", ',', 12345, -1)]
    [InlineData("1\u202f234,5", ',', 12345, -1)]
    [InlineData("1’234.5", '.', 12345, -1)]
    [InlineData("9007199254740993", '.', 9007199254740993, 0)]
    [InlineData("18446744073709551615.0", '.', ulong.MaxValue, 0)]
    [InlineData("1.0000000000000000001", '.', 10000000000000000001, -19)]
    [InlineData("0.10000000000000001", '.', 1, -1)]
    [InlineData("1.000000000000000056e-01", '.', 1, -1)]
    [InlineData("0.1000000000000000055511151231257827021181583404541015625", '.', 1, -1)]
    public void Read_Number_IsExact(string text, char mark, ulong digits, int exponent)
    {
        Assert.Equal(NumberFault.None, NumberText.Read(text, mark, out ExactNumber number));
        Assert.Equal(new ExactNumber(digits, exponent), number);
    }

    [Theory]
    [InlineData(nameof(NumberFault.NotANumber), "", ".", "-", "%", "e5", "1e", "NaN", "inf", "0x10", "$5", "1/2", "--1")]
    [InlineData(nameof(NumberFault.NotANumber), "1,23", "0,123", "1234,567", "1,234,", "1 2", "1.2.3", "1,234 567")]
    [InlineData(nameof(NumberFault.Negative), "-1", "−0.5", "-1e-999")]
    [InlineData(nameof(NumberFault.OutOfRange), "1e401", "1e-2147483648", "10e2147483647")]
    [InlineData(nameof(NumberFault.TooManyDigits), "18446744073709551617", "0.3333333333333333333333333")]
    public void Read_Other_NamesTheFault(string fault, params string[] texts) =>
        Assert.All(texts, text => Assert.Equal(fault, NumberText.Read(text, '.', out _).ToString()));

    [Theory]
    [InlineData("R")]
    [InlineData("e16")]
    [InlineData("e18")]
    [InlineData("e60")]
    public void Read_AnyDoubleWrittenOut_IsThatDouble(string format)
    {
        // Written out, a whole number below 2^64 is an exact integer instead.
        foreach (double value in Cases.AnyDouble.Seeded(3000).Where(value => value is < 1e15 or > 2e19))
        {
            string text = value.ToString(format, CultureInfo.InvariantCulture);

            Assert.Equal(NumberFault.None, NumberText.Read(text, '.', out ExactNumber number));
            Assert.True(number.TryGetDouble(out double read), text);
            Assert.Equal(value, read);
        }
    }
}
