using static EfxPo.Cli.Tests.Invocation;

namespace EfxPo.Cli.Tests.Tables;

public sealed class HeaderSearchTests
{
    private const string Rows = "Zoë,1.5,2\nBob,1200,4000.5\nCy,0.25,0.5\n";

    [Theory]
    [InlineData("GPU plan\n\n", 3)]
    [InlineData("GPU plan,,\nExported,2024-01-02\nRows,3\n", 4)]
    [InlineData(",Throughput,\n", 2)]
    public async Task Find_TitleAboveTheHeader_IsSkippedWithANote(string title, int line)
    {
        Printed printed = await SolveAsync(title + Teams.Table);

        Assert.Equal(Teams.Answer, printed.Answer());
        Assert.Contains($"line {line}: the table starts here", printed.Errors);
    }

    [Fact]
    public async Task Find_NoHeader_KeepsTheFirstRowAndSaysSo()
    {
        Printed printed = await SolveAsync(Rows);

        Assert.Equal(Teams.Answer.Replace("team,k80,v100", "name,first,second"), printed.Answer());
        Assert.Contains("line 1: this line holds numbers, so it is read as data; pass --header 1", printed.Errors);
    }

    [Theory]
    [InlineData("team,2023,2024", "")]
    [InlineData("StudentID,k80,3090", "")]
    [InlineData("crew,2023,2024", "--columns 2023,2024")]
    [InlineData("crew,2,3", "--header 1")]
    public async Task Find_NumbersAsHeadings_AreAHeaderGivenASign(string header, string options) =>
        Assert.Equal(Teams.Answer.Replace("team,k80,v100", header), (await SolveAsync($"{header}\n{Rows}", options)).Answer());

    [Fact]
    public async Task Find_PositionsThatEqualTheFirstRow_DoNotMakeItAHeader() =>
        Assert.StartsWith("name,first,second\nAnn,", (await SolveAsync($"Ann,2,3\n{Rows}", "--columns 2,3")).Answer());

    [Fact]
    public async Task Find_HeaderNone_KeepsARowThatLooksLikeOne() =>
        Assert.StartsWith("name,first,second\nuser,", (await SolveAsync($"user,2,3\n{Rows}", "--header none")).Answer());

    [Theory]
    [InlineData("Ann,n/a,3\n" + Rows, "line 1, column 2", "--header 1")]
    [InlineData("Ann,,3\n" + Rows, "line 1, column 2", "empty")]
    [InlineData("team,a,b\nAnn,n/a,n/a\n" + Rows, "line 2, column \"a\"", "\"n/a\" is not a number")]
    [InlineData("plan,GPU,GPU\nteam,a,b\n" + Rows, "line 2", "--header 2")]
    [InlineData("a,b\n1,\n", "line 2, column \"b\"", "empty")]
    [InlineData("team,a,b\n", "line 1", "no rows")]
    public async Task Find_BadFirstRow_IsRefusedAndNotSkipped(string table, string place, string problem) =>
        (await SolveAsync(table)).AssertRefused(place, problem);
}
