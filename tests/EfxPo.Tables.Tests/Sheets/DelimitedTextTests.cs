namespace EfxPo.Tables.Tests.Sheets;

public sealed class DelimitedTextTests
{
    [Theory]
    [InlineData(Teams.Table)]
    [InlineData("team,k80,v100\r\nZoë,1.5,2\rBob,1200,4000.5\nCy,0.25,0.5")]
    [InlineData("team\tk80\tv100\nZoë\t1.5\t2\nBob\t1200\t4000.5\nCy\t0.25\t0.5\n")]
    [InlineData("team;k80;v100\nZoë;1,5;2\nBob;1200;4000,5\nCy;0,25;0,5\n")]
    [InlineData("team|k80|v100\nZoë|1.5|2\nBob|1200|4000.5\nCy|0.25|0.5\n")]
    [InlineData("sep=;\r\nteam;k80;v100\nZoë;1,5;2\nBob;1200;4000,5\nCy;0,25;0,5\n")]
    [InlineData("\"SEP=:\"\nteam:k80:v100\nZoë:1.5:2\nBob:1200:4000.5\nCy:0.25:0.5\n")]
    [InlineData("\"team\",\"k80\",\"v100\"\n\"Zoë\", \"1.5\" ,\"2\"\n\"Bob\",1200,4000.5\nCy,0.25,\"0.5\"\n")]
    [InlineData("\n\nteam,k80,v100\n \nZoë,1.5,2\n,,\n\nBob,1200,4000.5\nCy,0.25,0.5\n,,\n\n")]
    [InlineData(" team , k80 ,v100\u00a0\n\u200bZoë ,\t1.5, 2\nBob\0,1200 ,4000.5\nCy,0.25,0.5 \n")]
    [InlineData(",team,k80,v100,\n,Zoë,1.5,2,\n,Bob,1200,4000.5,,,\n,Cy,0.25,0.5\n")]
    public void Read_AsPeopleSaveIt_GivesTheCleanAnswerWithoutANote(string table)
    {
        var read = Read.Of(table);

        Assert.Equal((Teams.Agents, ""), (read.Agents, read.Notes));
    }

    [Fact]
    public void Read_UnclosedQuote_NamesTheLineWhereItOpens() =>
        Read.Of(Teams.Table.Replace("Bob", "\"Bob")).AssertRefused("t, line 3", "opens with a quote");

    [Theory]
    [InlineData("\n")]
    [InlineData("\r\n")]
    [InlineData("\r")]
    public void Read_LineNumbers_CountEveryLineOfTheFile(string end) =>
        Read.Of("sep=,\n\nteam,a,b\n\"two\nlines\",1,2\n\nBob,?,1\n".Replace("\n", end))
            .AssertRefused("line 7, column \"a\"");

    [Theory]
    [InlineData("")]
    [InlineData("\ufeff \n,,\n")]
    public void Read_NoCells_IsRefused(string table) => Read.Of(table).AssertRefused("t is empty");
}
