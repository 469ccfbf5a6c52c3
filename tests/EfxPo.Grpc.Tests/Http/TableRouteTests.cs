using System.Text;
using System.Text.Json;
using EfxPo.Grpc.Tests.Telemetry;

namespace EfxPo.Grpc.Tests.Http;

/// <summary>The route of the page for two kinds, and what it shares with that of today's page.</summary>
public class TableRouteTests(DefaultServer fixture) : IClassFixture<DefaultServer>
{
    private const string Route = "/page/table";

    private readonly TestServer _server = fixture.Server;

    [Fact]
    public async Task Read_GivesCellsAsWrittenAndAgentsAsSolveTakesThem()
    {
        string body = Body("Team,A,B,FTE,Cap\nAda,0.5,2,0.8,\nBen,3,1,1,2", ("weightColumn", "FTE"), ("capColumn", "Cap"));

        Assert.Equal(
            """
            {"notes":[],"columns":[["Team","Team"],["A","A"],["B","B"],["FTE","FTE"],["Cap","Cap"]],"table":{
            "headings":{"name":"Team","first":"A","second":"B","count":"count"},"names":["Ada","Ben"],
            "firsts":["5e-1","3e0"],"seconds":["2e0","1e0"],"weights":["8e-1","10e-1"],"agents":{
            "firstIntegers":["5","3"],"secondIntegers":["20","1"],"weights":["8","10"],
            "totalCaps":["18446744073709551615","2"]}}}
            """.ReplaceLineEndings(""),
            await _server.PostAsync(Route, body).JsonAsync());
        await _server.WaitUntilIdleAsync();
    }

    [Fact]
    public async Task Read_Refusal_HasItsCulpritAndWaysOut() => Assert.Equal(
        """
        {"notes":[],"columns":[],"refusal":{"text":"\u0022top\u0022 cannot be used for","line":0,"culprit":"header",
        "waysOut":[{"advice":"it must be a line number, or none"}]}}
        """.ReplaceLineEndings(""),
        await _server.PostAsync(Route, Body("1,2", ("header", "top"))).JsonAsync());

    [Theory]
    [InlineData("")]
    [InlineData("null")]
    [InlineData("{}")]
    [InlineData("""{"content":"!","settings":{}}""")]
    [InlineData("""{"content":null,"settings":{}}""")]
    [InlineData("""{"content":"","settings":{"header":null}}""")]
    [InlineData("""{"content":"","settings":{"header":"\ud800"}}""")]
    [InlineData("""{"content":"","settings":{"colour":"red"}}""")]
    public async Task Read_MalformedBody_IsTheCallersMistake(string body) =>
        Assert.Contains("reload the page", await _server.PostAsync(Route, body).ProblemAsync(400));

    [Theory]
    [InlineData("MaxRows", "100", 101)]
    [InlineData("MaxMessageBytes", "1024", 200)]
    [InlineData("MaxBytesInFlight", "4000000", 20_000)]
    public async Task Read_PastALimit_NamesItAndFreesItsMemory(string limit, string value, int rows)
    {
        await using TestServer server = await TestServer.StartAsync(($"EfxPo__Limits__{limit}", value));

        Assert.Contains(limit, await server.PostAsync(Route, Body(Rows(rows))).ProblemAsync(413));
        await server.PostAsync(Route, Body(Rows(10))).JsonAsync();
        await server.WaitUntilIdleAsync();
    }

    [Fact]
    public async Task Read_CallerLeaves_IsCancelled()
    {
        await using TestServer server = await ServerPool.BorrowAsync();
        string body = Body(Rows(1_000_000));
        using (await server.BeginAsync($"content-length: {body.Length}", body, Route))
        {
            // The body alone is charged far less than this, so the reading has begun.
            await Wait.UntilAsync(async () => await server.Process.MetricAsync("efxpo_in_flight_bytes") > 10 * body.Length);
        }

        await server.WaitUntilIdleAsync();
        await Wait.UntilAsync(async () => await server.Process.MetricAsync("efxpo_calls_total", "cancelled") == 1);
    }

    [Theory]
    [InlineData(Route, "ReadTable", "")]
    [InlineData("/page/answer", "AnswerTable", """ "goal":"divide", """)]
    public async Task Read_NeedsAKey_AndTellsNoLogOrSpanAName(string route, string call, string goal)
    {
        const string Name = "Quillfeather";
        await using OtlpCollector collector = await OtlpCollector.StartAsync();
        await using TestServer server = await TestServer.StartAsync(
            ("EfxPo__Security__ApiKeys__0", "made-up"),
            ("Logging__LogLevel__Default", "Debug"),
            ("Logging__LogLevel__Microsoft.AspNetCore", "Debug"),
            ("OTEL_EXPORTER_OTLP_ENDPOINT", collector.Url),
            ("OTEL_BSP_SCHEDULE_DELAY", "50"));
        string[] bodies =
        [
            Body($"N,A,B\n{Name},1,2", ("supply", "1,1")).Insert(1, goal),
            Body($"N,A,B\n{Name},1,2\n{Name},2,1"),
            Body("1,2", ("header", Name)),
        ];

        await server.PostAsync(route, bodies[0]).ProblemAsync(401);
        await server.PostAsync(route, $$"""{"{{Name}}":1}""", ("authorization", "Bearer made-up")).ProblemAsync(400);
        foreach (string body in bodies)
        {
            Assert.Contains(Name, await server.PostAsync(route, body, ("authorization", "Bearer made-up")).JsonAsync());
        }

        await Wait.UntilAsync(() => Task.FromResult(collector.Spans().Count(span => span.Name == call) == 5));
        Assert.Contains(server.Process.Output, line => line.Contains(route, StringComparison.Ordinal));
        Assert.All(collector.Traces.Select(Encoding.UTF8.GetString).Concat(server.Process.Output), text => Assert.DoesNotContain(Name, text));
    }

    [Fact]
    public async Task Read_PageTurnedOff_IsNoRoute()
    {
        await using TestServer server = await ServerPool.BorrowAsync(Setups.NoPage);

        await server.PostAsync(Route, Body(Rows(1))).ProblemAsync(404);
        await server.PostAsync("/page/answer", Body(Rows(1))).ProblemAsync(404);
    }

    private static string Rows(int count) =>
        "Name,A,B" + string.Concat(Enumerable.Range(0, count).Select(row => $"\nn{row},{1 + (row % 7)},{1 + (row % 5)}"));

    private static string Body(string table, params (string Name, string Value)[] settings) =>
        JsonSerializer.Serialize(new { content = Encoding.UTF8.GetBytes(table), settings = settings.ToDictionary() });
}
