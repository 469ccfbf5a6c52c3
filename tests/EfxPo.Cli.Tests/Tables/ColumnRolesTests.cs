using static EfxPo.Cli.Tests.Invocation;

namespace EfxPo.Cli.Tests.Tables;

public sealed class ColumnRolesTests
{
    private const string Wide = "team,p100,k80,note,v100\nZoë,9,1.5,,2\nBob,n/a,1200,late,4000.5\nCy,1,0.25,,0.5\n";

    [Theory]
    [InlineData(Wide, "--columns k80,v100")]
    [InlineData(Wide, "--columns K80,V100")]
    [InlineData(Wide, "--columns 3,5")]
    [InlineData("k80,v100,team\n1.5,2,Zoë\n1200,4000.5,Bob\n0.25,0.5,Cy\n", "")]
    [InlineData("team,k80,note,v100\nZoë,1.5,,2\nBob,1200,late,4000.5\nCy,0.25,,0.5\n", "")]
    [InlineData(",team,k80,v100\n0,Zoë,1.5,2\n1,Bob,1200,4000.5\n2,Cy,0.25,0.5\n", "--columns k80,v100")]
    [InlineData("site,team,k80,v100\nx,Zoë,1.5,2\nx,Bob,1200,4000.5\ny,Cy,0.25,0.5\n", "--name-column TEAM")]
    public async Task Choose_AnyLayout_GivesTheCleanAnswer(string table, string options) =>
        Assert.Equal(Teams.Answer, (await SolveAsync(table, options)).Answer());

    [Fact]
    public async Task Choose_HeadingWithAComma_IsQuotedAsInCsv() =>
        Assert.Equal(
            Teams.Answer.Replace("k80", "\"k,80\""),
            (await SolveAsync(Wide.Replace("k80", "\"k,80\""), "--columns \"k,80\",v100")).Answer());

    [Theory]
    [InlineData("k80,v100\n1.5,2\n1200,4000.5\n0.25,0.5\n", "")]
    [InlineData("team,k80,v100\nx,1.5,2\nx,1200,4000.5\n,0.25,0.5\n", "--name-column none")]
    public async Task Choose_NoNames_NumbersTheRows(string table, string options) =>
        Assert.Equal(
            Teams.Answer.Replace("team", "name").Replace("Zoë", "1").Replace("Bob", "2").Replace("Cy", "3"),
            (await SolveAsync(table, options)).Answer());

    [Theory]
    [InlineData("student", "")]
    [InlineData("Pupil \\ CentreID", "--columns 8,21")]
    public async Task Choose_NumericIds_AreNamesKeptAsWritten(string heading, string options)
    {
        string Numbered(string text) =>
            text.Replace("team,k80,v100", $"{heading},8,21").Replace("Zoë", "1.0").Replace("Bob", "007").Replace("Cy", "1");

        Assert.Equal(Numbered(Teams.Answer), (await SolveAsync(Numbered(Teams.Table), options)).Answer());
    }

    [Theory]
    [InlineData(Wide, "", "\"p100\", \"k80\", \"v100\"); pass --columns")]
    [InlineData(Wide, "--columns k80,a100", "no column \"a100\" for --columns; the columns are \"team\", \"p100\"")]
    [InlineData(Wide, "--columns k80,3", "\"k80\" is asked for twice")]
    [InlineData("id,1,2,3\n1,5,6,7\n", "--columns 1,4", "no column \"4\"")]
    [InlineData("team,a,A,b\nx,1,2,3\n", "--columns a,b", "columns 2 and 3 are both called")]
    [InlineData("a,b,c\n0.5,1,2\n1.5,2,2\n", "", "3 columns hold numbers")]
    [InlineData("a,b,count\n1,2,3\n4,5,6\n", "", "--count-column count")]
    [InlineData("id,score\n1,5\n2,6\n", "", "each of the two goods")]
    [InlineData("team a b\nx 1 2\n", "", "commas, semicolons or tabs")]
    public async Task Choose_NoSingleWay_IsRefused(string table, string options, string problem) =>
        (await SolveAsync(table, options)).AssertRefused("t.csv, line 1", problem);
}
