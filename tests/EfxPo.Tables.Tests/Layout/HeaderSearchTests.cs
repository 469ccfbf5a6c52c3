namespace EfxPo.Tables.Tests.Layout;

public sealed class HeaderSearchTests
{
    private const string Rows = "Zoë,1.5,2\nBob,1200,4000.5\nCy,0.25,0.5\n";

    [Theory]
    [InlineData("GPU plan\n\n", 3)]
    [InlineData("GPU plan,,\nExported,2024-01-02\nRows,3\n", 4)]
    [InlineData(",Throughput,\n", 2)]
    public void Find_TitleAboveTheHeader_IsSkippedWithANote(string title, int line)
    {
        var read = Read.Of(title + Teams.Table);

        Assert.Equal(Teams.Agents, read.Agents);
        Assert.Contains($"line {line}: the table starts here", read.Notes);
    }

    [Fact]
    public void Find_NoHeader_KeepsTheFirstRowAndSaysSo()
    {
        var read = Read.Of(Rows);

        Assert.Equal((Teams.Agents, "name,first,second"), (read.Agents, read.Headings));
        Assert.Contains("line 1: this line holds numbers, so it is read as data; set Header 1", read.Notes);
    }

    [Theory]
    [InlineData("team,2023,2024", "")]
    [InlineData("StudentID,k80,3090", "")]
    [InlineData("crew,2023,2024", "Columns=2023,2024")]
    [InlineData("crew,2,3", "Header=1")]
    public void Find_NumbersAsHeadings_AreAHeaderGivenASign(string header, string options) =>
        Assert.Equal(header, Read.Of($"{header}\n{Rows}", options).Headings);

    [Fact]
    public void Find_PositionsThatEqualTheFirstRow_DoNotMakeItAHeader() =>
        Assert.StartsWith("Ann=2:3 ", Read.Of($"Ann,2,3\n{Rows}", "Columns=2,3").Agents);

    [Fact]
    public void Find_HeaderNone_KeepsARowThatLooksLikeOne() =>
        Assert.StartsWith("user=2:3 ", Read.Of($"user,2,3\n{Rows}", "Header=none").Agents);

    [Theory]
    [InlineData("Ann,n/a,3\n" + Rows, "line 1, column 2", "Header 1")]
    [InlineData("Ann,,3\n" + Rows, "line 1, column 2", "empty")]
    [InlineData("team,a,b\nAnn,n/a,n/a\n" + Rows, "line 2, column \"a\"", "\"n/a\" is not a number")]
    [InlineData("plan,GPU,GPU\nteam,a,b\n" + Rows, "line 2", "Header 2")]
    [InlineData("a,b\n1,\n", "line 2, column \"b\"", "empty")]
    [InlineData("team,a,b\n", "line 1", "no rows")]
    public void Find_BadFirstRow_IsRefusedAndNotSkipped(string table, string place, string problem) =>
        Read.Of(table).AssertRefused(place, problem);
}
