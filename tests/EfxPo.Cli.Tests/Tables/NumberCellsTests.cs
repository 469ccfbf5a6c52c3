using static EfxPo.Cli.Tests.Invocation;

namespace EfxPo.Cli.Tests.Tables;

public sealed class NumberCellsTests
{
    [Theory]
    [InlineData("team,k80,v100\nZoë,150%,2\nBob,1200,4000.5\nCy,0.25,50 %\n", "")]
    [InlineData("team,k80,v100\nZoë,1.5,2\nBob,\"1,200\",\"4,000.5\"\nCy,0.25,0.5\n", "")]
    [InlineData("team;k80;v100\nZoë;1,5;2\nBob;1.200;4.000,5\nCy;0,25;0,5\n", "")]
    [InlineData("team;k80;v100\nZoë;1,500;2\nBob;1\u00a0200;4 000,5\nCy;0,25;0,5\n", "")]
    [InlineData("team,k80,v100\nZoë,1.500,2\nBob,1200,4000\nCy,1,2\n", "")]
    [InlineData("team,k80,v100\nZoë,3,4\nBob,\"1,200\",4000\nCy,1,2\n", "--decimal-mark point")]
    [InlineData("team,k80,v100\nZoë,3,4\nBob,\"1,200\",4\nCy,1,2\n", "--decimal-mark ,")]
    public async Task Value_AsSpreadsheetsShowIt_GivesTheCleanAnswer(string table, string options) =>
        Assert.Equal(Teams.Answer, (await SolveAsync(table, options)).Answer());

    [Fact]
    public async Task Value_ThousandsSettledByAnotherCell_AreNoted() =>
        Assert.Contains(
            "line 3, column \"k80\": \"1,200\" is read as 1200, since \"1.5\" on line 2 implies a decimal point",
            (await SolveAsync(Teams.Table.Replace("1200", "\"1,200\""))).Errors);

    [Theory]
    [InlineData(",", "", "the cell is empty; write a number")]
    [InlineData(",", "\"1,234\"", "\"1,234\" could be 1234 or 1.234; pass --decimal-mark")]
    [InlineData(";", "1.234", "\"1.234\" could be 1234 or 1.234; pass --decimal-mark comma or")]
    [InlineData("\t", "1,234", "could be 1234 or 1.234")]
    [InlineData(",", "-2.5", "\"-2.5\" is negative")]
    [InlineData(",", "NaN", "\"NaN\" is not a number")]
    [InlineData(",", "1e999", "out of range")]
    [InlineData(",", "0.12345678901234567890123", "\"0.12345678901234567890123\" has more digits")]
    public async Task Value_AmbiguousOrWrong_NamesLineColumnAndWayOut(string separator, string cell, string problem) =>
        (await SolveAsync("team,k80,v100\nAnn,1,2\nBob,3,".Replace(",", separator) + cell))
            .AssertRefused("t.csv, line 3, column \"v100\": ", problem);

    [Fact]
    public async Task Value_TwoDecimalMarks_NamesBothCells() =>
        (await SolveAsync("team;a;b\nAnn;1.5;2\nBob;3;2,5\n")).AssertRefused("line 3, column \"b\"", "\"1.5\" on line 2");

    [Theory]
    [InlineData("1.5", "must be a whole number")]
    [InlineData("0", "every count is 0")]
    [InlineData("9223372036854775808", "pass their limit")]
    public async Task Count_Unusable_IsRefused(string count, string problem) =>
        (await SolveAsync($"team,a,b,size\nAnn,1,2,{count}\n", "--count-column size"))
            .AssertRefused("line 2, column \"size\"", problem);
}
