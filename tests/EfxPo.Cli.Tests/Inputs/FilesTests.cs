using System.IO.Pipelines;
using static EfxPo.Cli.Tests.Invocation;

namespace EfxPo.Cli.Tests.Inputs;

public sealed class FilesTests
{
    [Theory]
    [InlineData("crew,=k80,+v100\n=x,1,2\n'=x,5,1\n-7,1,9\n@a,3,3\n\"two\r\nlines\",2,1\nTotal,1,1\n", "--total-row keep")]
    [InlineData("Pupil,7,8,21\n8.0,0,1,0\n21.0,0,0.5,1\n8,0,1,1\n", "--columns 8,21")]
    [InlineData("crew,1,2\n1,3,4\n2,4,3\n", "--header 1")]
    [InlineData("1,2\n3,1\n", "")]
    [InlineData("team,a,b\nAnn,1,2\n(reserve),2,1\n* and one more name,1,1\n---,1,3\nann,1,1\n", "")]
    [InlineData("team,a,b\nAnn,1,2\nBob,2,1\n", "--goods b,a")]
    [InlineData("team,v,v\nAnn,1,2\nBob,2,1\n", "")]
    [InlineData("team,2\u00a0GB,4 GB\nAnn,1,2\nBob,2,1\n", "")]
    [InlineData("team,a,b,size\nAnn,1,0,3\nBob,0,1,2\nNobody,1,1,0\n", "--count-column size")]
    public async Task Read_WhatSolveWrote_IsAccepted(string table, string options)
    {
        string allocation = (await SolveAsync(table, options)).Answer();
        string json = (await new Invocation($"solve t --supply 9,5 --format json {options}") { Files = { ["t"] = Utf8(table) } }.RunAsync()).Answer();

        Assert.Contains("Accepted", (await VerifyAsync(table, allocation, $"--supply 9,5 {options}")).Answer());
        Assert.Contains("Accepted", (await VerifyAsync(table, json, $"--supply 9,5 {options}")).Answer());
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
}
