using System.IO.Pipelines;
using static EfxPo.Cli.Tests.Invocation;

namespace EfxPo.Cli.Tests.Sheets;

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
    public async Task Read_AsPeopleSaveIt_GivesTheCleanAnswerWithoutANote(string table)
    {
        Printed printed = await SolveAsync(table);

        Assert.Equal((Teams.Answer, ""), (printed.Answer(), printed.Errors));
    }

    [Theory]
    [InlineData("\"Bob, \"\"B\"\"\nJr\"", "\"Bob, \"\"B\"\"\nJr\"")]
    [InlineData("27\" screen", "\"27\"\" screen\"")]
    [InlineData("a;1;2", "\"a;1;2\"")]
    public async Task Read_PunctuationInAName_IsKept(string cell, string written) =>
        Assert.Equal(Teams.Answer.Replace("Bob", written), (await SolveAsync(Teams.Table.Replace("Bob", cell))).Answer());

    [Theory]
    [InlineData(80)]
    [InlineData(null)]
    public async Task Read_SlowInput_ShowsProgressOnlyOnAScreenAndErasesIt(int? width)
    {
        // The writer cannot get past the first block until the tool is reading, so the pause falls within the read.
        var pipe = new Pipe();
        Task<Printed> run = new Invocation("solve - --supply 0,0 --format csv") { Input = pipe.Reader.AsStream(), ErrorWidth = width }.RunAsync();
        CancellationToken cancellation = TestContext.Current.CancellationToken;
        byte[] rows = Utf8(string.Concat(Enumerable.Repeat("1,2\n", 70_000)));
        await pipe.Writer.WriteAsync(rows, cancellation);
        await Task.Delay(TimeSpan.FromSeconds(0.6), cancellation);
        await pipe.Writer.WriteAsync(rows, cancellation);
        await pipe.Writer.CompleteAsync();

        Assert.Matches(width is null ? "^note: [^\r]*$" : "rows read[^\r]*\r +\rnote: ", (await run).Errors);
    }

    [Fact]
    public async Task Read_UnclosedQuote_NamesTheLineWhereItOpens() =>
        (await SolveAsync(Teams.Table.Replace("Bob", "\"Bob"))).AssertRefused("t.csv, line 3", "opens with a quote");

    [Theory]
    [InlineData("\n")]
    [InlineData("\r\n")]
    [InlineData("\r")]
    public async Task Read_LineNumbers_CountEveryLineOfTheFile(string end) =>
        (await SolveAsync("sep=,\n\nteam,a,b\n\"two\nlines\",1,2\n\nBob,x,1\n".Replace("\n", end)))
            .AssertRefused("line 7, column \"a\"");

    [Theory]
    [InlineData("")]
    [InlineData("\ufeff \n,,\n")]
    public async Task Read_NoCells_IsRefused(string table) => (await SolveAsync(table)).AssertRefused("t.csv is empty");
}
