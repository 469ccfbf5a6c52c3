using System.Text;
using CsCheck;

namespace EfxPo.Grpc.Tests.Http;

public class JsonEdgeTests(DefaultServer fixture) : IClassFixture<DefaultServer>
{
    private static readonly (string, string) Chunked = ("transfer-encoding", "chunked");

    private readonly TestServer _server = fixture.Server;

    [Fact]
    public async Task Post_EachRoute_AnswersAsGrpcDoes()
    {
        V1.Instance large = Messages.RandomInstance(30_000);
        var solve = new V1.SolveRequest { Instance = large, Options = new() { IncludeCertificate = true } };
        var verify = new V1.VerifyRequest { Instance = large, Allocation = Messages.Expected(large) };
        var batch = new V1.SolveBatchRequest
        {
            Instances = { Gen.OneOf(Cases.Any(20), Cases.Cohorts).Seeded(1500).Select(one => one.ToWire("ü")), new V1.Instance() },
        };

        Assert.Equal($"{await _server.Client.SolveAsync(solve)}\n", await _server.PostAsync("/v1/solve", $"{solve}").JsonAsync());
        Assert.Equal($"{await _server.Client.VerifyAsync(verify)}\n", await _server.PostAsync("/v1/verify", $"{verify}", Chunked).JsonAsync());
        Assert.Equal($"{await _server.Client.SolveBatchAsync(batch)}\n", await _server.PostAsync("/v1/solve-batch", $"{batch}").JsonAsync());
        await _server.WaitUntilIdleAsync();
    }

    [Fact]
    public async Task Post_PastKestrelsOwnLimitWithAByteOrderMark_IsServed() => Assert.Contains(
        "\"agentCount\": \"2\"", await _server.PostAsync("/v1/solve", $"\uFEFF{Web.Example}{new string(' ', 31 << 20)}").JsonAsync());

    [Fact]
    public async Task Post_Mistakes_AreProblems()
    {
        Assert.Contains("at least one agent", await _server.PostAsync("/v1/solve", "{}").ProblemAsync(400));
        Assert.Contains("not valid JSON", await _server.PostAsync("/v1/verify", "").ProblemAsync(400));
        Assert.Contains("uncompressed", await _server.PostAsync("/v1/solve", "{}", ("content-encoding", "br")).ProblemAsync(415));
        Assert.Contains("/v1/solve-batch", await _server.PostAsync("/v1/batch", "{}").ProblemAsync(404));
        var solve = new Uri(_server.Process.Http, "/v1/solve");
        Assert.Contains("POST", await Web.Client.GetAsync(solve).ProblemAsync(405));
        using var text = new StringContent(Web.Example);
        Assert.Contains("application/json", await Web.Client.PostAsync(solve, text).ProblemAsync(415));
        using StreamReader broken = await _server.BeginAsync("transfer-encoding: chunked", "zz\r\n");
        Assert.Equal("400", await broken.StatusAsync());
    }

    [Fact]
    public async Task Post_PastALimit_NamesIt()
    {
        const int MostBytes = 1_000_000;
        await using TestServer server = await TestServer.StartAsync(
            ("EfxPo__Limits__MaxMessageBytes", $"{MostBytes}"), ("EfxPo__Limits__MaxRows", "200000"),
            ("EfxPo__Limits__MaxInstances", "3"), ("EfxPo__Limits__MaxBytesInFlight", "8000000"));
        static string Rows(int count)
        {
            string ones = string.Join(',', Enumerable.Repeat('1', count));
            return $$"""{"instance":{"agents":{"firstValues":[{{ones}}],"secondValues":[{{ones}}]} } }""";
        }

        await server.PostAsync("/v1/solve", Web.Example.PadRight(MostBytes), Chunked).JsonAsync();
        Assert.Contains("MaxMessageBytes", await server.PostAsync("/v1/solve", Web.Example.PadRight(MostBytes + 1), Chunked).ProblemAsync(413));
        Assert.Contains("MaxMessageBytes", await server.PostAsync("/v1/solve", Web.Example.PadRight(MostBytes + 1)).ProblemAsync(413));
        Assert.Contains("MaxInstances", await server.PostAsync("/v1/solve-batch", """{"instances":[{},{},{},{}]}""").ProblemAsync(413));
        Assert.Contains("MaxRows", await server.PostAsync("/v1/solve", Rows(200_001)).ProblemAsync(413));
        Assert.Contains("MaxBytesInFlight", await server.PostAsync("/v1/solve", Rows(200_000)).ProblemAsync(413));
        await server.WaitUntilIdleAsync();
        Assert.Equal(5, await server.Process.MetricAsync("efxpo_calls_total", "resource_exhausted"));
    }

    [Fact]
    public async Task Post_WhileAnotherUploadHoldsTheBudget_IsToldToRetry()
    {
        await using TestServer server = await TestServer.StartAsync(("EfxPo__Limits__MaxBytesInFlight", "8000000"));
        using (await server.BeginAsync("content-length: 5000000", "{"))
        {
            await Wait.UntilAsync(async () => await server.Process.MetricAsync("efxpo_in_flight_bytes") > 5_000_000);
            Task<HttpResponseMessage> call = server.PostAsync("/v1/solve", Web.Example.PadRight(4_000_000));
            Assert.NotNull((await call).Headers.RetryAfter);
            Assert.Contains("busy", await call.ProblemAsync(503));
        }

        await server.WaitUntilIdleAsync();
    }

    [Fact]
    public async Task Post_SilentOrUnread_TimesOut()
    {
        await using (TestServer server = await ServerPool.BorrowAsync(Setups.ShortRead))
        {
            using StreamReader silent = await server.BeginAsync("content-length: 100", "{");
            Assert.Equal("503", await silent.StatusAsync());
            await server.WaitUntilIdleAsync();
        }

        await using (TestServer server = await ServerPool.BorrowAsync(Setups.ShortWrite))
        {
            string ones = string.Join(',', Enumerable.Repeat('1', 1_500_000));
            string json = $$"""{"instance":{"agents":{"firstIntegers":[{{ones}}],"secondIntegers":[{{ones}}]} } }""";
            using StreamReader unread = await server.BeginAsync($"content-length: {json.Length}", json);
            await Wait.UntilAsync(async () => await server.Process.MetricAsync("efxpo_refusals_total", "Write") == 1);
            await server.WaitUntilIdleAsync();
        }
    }

    [Fact]
    public async Task Post_WhenTheServerStops_IsStillAnswered()
    {
        await using TestServer server = await TestServer.StartAsync(("EfxPo__Timeouts__Drain", "00:01:00"));
        using StreamReader call = await server.BeginAsync($"content-length: {Web.Example.Length}", Web.Example[..9]);
        await Wait.UntilAsync(async () => await server.Process.MetricAsync("efxpo_in_flight_bytes") > 0);

        await server.Process.TerminateAsync();
        await Wait.UntilAsync(() => server.Process.Output.Any(line => line.Contains("Stopping", StringComparison.Ordinal)));
        await call.BaseStream.WriteAsync(Encoding.UTF8.GetBytes(Web.Example[9..]));

        Assert.Equal("200", await call.StatusAsync());
        Assert.Equal(0, await server.Process.ExitAsync());
    }

    [Fact]
    public async Task Post_WithACollector_IsTraced()
    {
        await using OtlpCollector collector = await OtlpCollector.StartAsync();
        await using TestServer server = await TestServer.StartAsync(
            ("OTEL_EXPORTER_OTLP_ENDPOINT", collector.Url), ("OTEL_BSP_SCHEDULE_DELAY", "50"));
        V1.Instance instance = Messages.Example.ToWire();
        const string TraceId = "0123456789abcdef0123456789abcdef";

        await server.PostAsync("/v1/solve", Web.Example, ("traceparent", $"00-{TraceId}-0123456789abcdef-01")).JsonAsync();
        await server.PostAsync("/v1/verify", $"{new V1.VerifyRequest { Instance = instance, Allocation = Messages.Expected(instance) }}").JsonAsync();

        byte[][] expected = ["efxpo.solve"u8.ToArray(), "efxpo.verify"u8.ToArray(), Convert.FromHexString(TraceId)];
        await Wait.UntilAsync(() => expected.All(part => collector.Traces.Any(export => export.AsSpan().IndexOf(part) >= 0)));
    }
}
