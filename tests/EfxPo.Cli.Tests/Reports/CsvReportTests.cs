using static EfxPo.Cli.Tests.Invocation;

namespace EfxPo.Cli.Tests.Reports;

public sealed class CsvReportTests
{
    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("+x", "'+x")]
    [InlineData("-7", "'-7")]
    [InlineData("\t@ann", "'@ann")]
    [InlineData("'=x", "''=x")]
    [InlineData("'tis", "'tis")]
    [InlineData("a;=1+1", "\"a;=1+1\"")]
    public async Task Write_NameOrHeadingLikeAFormula_StaysText(string text, string written)
    {
        Printed printed = await SolveAsync(Teams.Table.Replace("Bob", text).Replace("team", text));

        Assert.Equal(Teams.Answer.Replace("Bob", written).Replace("team", written), printed.Answer());
    }

    [Fact]
    public async Task Write_NameWithQuotes_DoublesThem() => Assert.Contains(
        "\n\"a \"\"b\"\"\",0,3\n", (await SolveAsync(Teams.Table.Replace("Bob", "\"a \"\"b\"\"\""))).Answer());

    [Fact]
    public async Task Write_CohortWithTwoBundles_HasARowForEach() =>
        Assert.Equal(
            "team,a,b,size\nAnn,3,0,1\nAnn,2,0,2\nNobody,0,0,0\n",
            (await SolveAsync("team,a,b,size\nAnn,1,0,3\nNobody,1,1,0\n", "--supply 7,0 --count-column size")).Answer());
}
