using System.IO.Pipelines;
using System.IO.Pipes;
using System.Text;
using EfxPo.Cli.Batches;
using EfxPo.Cli.Terminals;
using EfxPo.V1;
using static EfxPo.Cli.Tests.Invocation;

namespace EfxPo.Cli.Tests.Batches;

/// <summary>Each test runs in this process, and again over a real server.</summary>
public abstract class BatchTests(string server)
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public async Task Run_ManyLines_AnswersEachInOrder()
    {
        string[] ids = [.. Enumerable.Range(0, 5000).Select(id => $"{id}")];

        Printed printed = await RunAsync(Utf8(string.Join('\n', ids.Select(id => Line(id, supply: id)))));

        Assert.Equal((ExitCode.Success, ""), (printed.ExitCode, printed.Errors));
        Assert.Equal(ids, Results(printed).Select(result => result.Id));
        Assert.Equal(ids, Results(printed).Select(result => $"{result.Allocation.Segments[0].Bundle.First}"));
    }

    [Theory]
    [InlineData("""{"id":"b","supply":}""", "b", "the JSON breaks at byte 20")]
    [InlineData("""{"id":"b"} {"id":"c"}""", "b", "the JSON breaks")]
    [InlineData("""{"suply":{},"id":"b"}""", "b", "suply")]
    [InlineData("""{"id":"b","supply":{"first":-1}}""", "b", "supply.first is -1")]
    [InlineData("""{"id":"b","agents":{"firstValues":[1,-2],"secondValues":[1,1]}}""", "b", "first_values[1] is -2")]
    [InlineData("""{"id":"\ud800"}""", "", "not valid Unicode")]
    [InlineData("""{"id":"b","agents":{"firstValues":[NaN]}}""", "b", "a bare NaN is not JSON")]
    [InlineData("[1]", "", "must be an object")]
    [InlineData("null", "", "must be an object")]
    public async Task Run_BadLine_IsNamedAndItsNeighboursAreAnswered(string line, string id, string problem)
    {
        Printed printed = await RunAsync(Utf8($"{Line("a")}\r\n \r\n{line}\r\n{Line("c")}\r\n"));

        Result[] results = Results(printed);
        Assert.Equal(ExitCode.Rejected, printed.ExitCode);
        Assert.Equal([("a", true), (id, false), ("c", true)], results.Select(result => (result.Id, result.Allocation is not null)));
        Assert.StartsWith("line 3: ", results[1].Error.Message);
        Assert.Contains(problem, results[1].Error.Message);
    }

    [Fact]
    public async Task Run_OverlongOrUndecodableLine_IsSkipped()
    {
        byte[] overlong = new byte[JsonLines.MostBytes + 1];
        Array.Fill(overlong, (byte)'1');

        Result[] results = Results(await RunAsync([.. overlong, .. "\n\""u8, 0xE9, .. "\"\n"u8, .. Utf8(Line("c"))]));

        Assert.Equal([ErrorCode.LimitExceeded, ErrorCode.InvalidInstance, null], results.Select(result => result.Error?.Code));
    }

    [Theory]
    [InlineData("9007199254740993")]
    [InlineData("18446744073709551615")]
    public async Task Run_BareInteger_KeepsEveryDigit(string supply) => Assert.Equal(
        $$"""{ "id": "a", "allocation": { "segments": [ { "bundle": { "first": "{{supply}}" }, """
        + """
          "agentCount": "1", "lastRowCount": "1" } ] } }

          """,
        (await RunAsync(Utf8(Line("a", supply)), "--omit-rows")).Answer());

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    public async Task Run_ByteOrderMark_IsRead(string encoding)
    {
        Printed printed = await RunAsync(Encoding.GetEncoding(encoding).GetBytes($"\ufeff{Line("é")}\r\n"), "--include-certificate");

        Result result = Assert.Single(Results(printed));
        Assert.Equal("é", result.Id);
        Assert.NotNull(result.Allocation.Certificate);
    }

    [Fact]
    public async Task Run_InputStaysOpen_AnswersEachLineAtOnce()
    {
        (Pipe input, Pipe output) = (new Pipe(), new Pipe());
        using var answers = new StreamReader(output.Reader.AsStream());
        Task<Printed> run = new Invocation($"batch {server}")
        {
            Input = input.Reader.AsStream(),
            Output = output.Writer.AsStream(),
        }.RunAsync();

        foreach (string line in new[] { Line("a"), """{"id":"b",""", Line("c") })
        {
            await input.Writer.WriteAsync(Utf8(line + "\n"), Cancellation);
            string? answer = await answers.ReadLineAsync(Cancellation).AsTask().WaitAsync(Patience, Cancellation);
            Assert.Equal(line[7..8], Result.Parser.ParseJson(answer).Id);
        }

        await input.Writer.CompleteAsync();
        Assert.Equal(ExitCode.Rejected, (await run).ExitCode);
    }

    [Fact]
    public async Task Run_OutputFailsWhileInputStaysOpen_Ends()
    {
        var input = new Pipe();
        await input.Writer.WriteAsync(Utf8(Line("a") + "\n"), Cancellation);
        using var output = new AnonymousPipeServerStream(PipeDirection.Out);
        output.DisposeLocalCopyOfClientHandle();

        Printed printed = await new Invocation($"batch {server}") { Input = input.Reader.AsStream(), Output = output }
            .RunAsync();

        Assert.Equal(ExitCode.Unavailable, printed.ExitCode);
    }

    [Fact]
    public async Task Run_OnAScreen_ShowsProgressAndErasesIt()
    {
        Printed printed = await new Invocation($"batch in.jsonl {server}")
        {
            Files = { ["in.jsonl"] = Utf8(Line("a")) },
            ErrorWidth = 80,
        }.RunAsync();

        Assert.Single(Results(printed));
        Assert.Matches("^\r█+ 100%  1 answered .*\r +\rnote: 1 of 1 lines were solved\n$", printed.Errors);
    }

    private static string Line(string id, string supply = "1") =>
        $$$"""{"id":"{{{id}}}","supply":{"first":{{{supply}}}},"agents":{"first_values":[1.5e0],"secondValues":[2]}}""";

    private static Result[] Results(Printed printed) => [.. printed.Lines.Select(Result.Parser.ParseJson)];

    private Task<Printed> RunAsync(byte[] input, string options = "") =>
        new Invocation($"batch {options} {server}") { Input = new MemoryStream(input) }.RunAsync();

    public sealed class InProcess() : BatchTests("");

    public sealed class Remote(RunningServer running) : BatchTests(running.Options), IClassFixture<RunningServer>;
}
