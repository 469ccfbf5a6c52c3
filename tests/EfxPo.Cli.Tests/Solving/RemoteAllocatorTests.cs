using System.Net;
using System.Net.Sockets;
using EfxPo.Cli.Terminals;
using static EfxPo.Cli.Tests.Invocation;

namespace EfxPo.Cli.Tests.Solving;

public sealed class RemoteAllocatorTests(RunningServer server) : IClassFixture<RunningServer>
{
    [Theory]
    [InlineData("solve t.csv --supply 9,5")]
    [InlineData("solve t.csv --supply 9,5 --format json --explain Bob")]
    [InlineData("verify t.csv a.csv --supply 9,5")]
    [InlineData("verify t.csv a.csv --supply 9,6")]
    [InlineData("divide t.csv --supply 9,5 --cap 4 --rounds 3")]
    [InlineData("verify t.csv a.csv --supply 9,6 --divide")]
    public async Task Call_AnyCommand_PrintsWhatThisProcessWould(string arguments)
    {
        static Task<Printed> RunAsync(string arguments) => new Invocation(arguments)
        {
            Files = { ["t.csv"] = Utf8(Teams.Table), ["a.csv"] = Utf8(Teams.Answer) },
        }.RunAsync();

        Printed local = await RunAsync(arguments);

        Assert.NotEmpty(local.Output);
        Assert.Equal(local, await RunAsync($"{arguments} {server.Options}"));
    }

    [Theory]
    [InlineData(RunningServer.Key + "\n", "", true)]
    [InlineData("stale", "--api-key " + RunningServer.Key, true)]
    [InlineData("stale", "", false)]
    [InlineData("", "", false)]
    public async Task Call_Key_ComesFromTheOptionOrElseTheEnvironment(string variable, string option, bool accepted)
    {
        Printed printed = await new Invocation($"solve - --supply 9,5 --format csv --server {server.Url} {option}")
        {
            Input = new MemoryStream(Utf8(Teams.Table)),
            Environment = { ["EFXPO_API_KEY"] = variable },
        }.RunAsync();

        const string Refusal = "error: the server wants a valid API key; pass --api-key or set EFXPO_API_KEY\n";
        Assert.Equal(accepted ? new(ExitCode.Success, Teams.Answer, "") : new(ExitCode.Unavailable, "", Refusal), printed);
    }

    [Fact]
    public async Task Call_PastTheServersLimit_NamesIt() =>
        (await SolveAsync("a,b\n" + string.Concat(Enumerable.Repeat("1,2\n", RunningServer.MostRows + 1)), server.Options))
            .AssertRefused("MaxRows");

    [Theory]
    [InlineData("solve - --supply 9,5")]
    [InlineData("batch")]
    public async Task Call_NoGrpcAtTheUrl_SaysWhatItMustBe(string command)
    {
        // The port is ours, but nothing listens on it.
        using var closed = new Socket(SocketType.Stream, ProtocolType.Tcp);
        closed.Bind(new IPEndPoint(IPAddress.Loopback, 0));

        foreach (string url in new[] { server.HttpUrl, $"http://127.0.0.1:{((IPEndPoint)closed.LocalEndPoint!).Port}" })
        {
            Printed printed = await new Invocation($"{command} --server {url}")
            {
                Input = new MemoryStream(Utf8(Teams.Table)),
            }.RunAsync();

            Assert.Equal((ExitCode.Unavailable, ""), (printed.ExitCode, printed.Output));
            Assert.Matches("^error: the server cannot be reached .* must be its gRPC endpoint.*\n$", printed.Errors);
        }
    }
}
