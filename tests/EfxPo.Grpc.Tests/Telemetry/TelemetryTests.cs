using System.Text;
using System.Text.Json;
using EfxPo.Grpc.Telemetry;
using Grpc.Core;

namespace EfxPo.Grpc.Tests.Telemetry;

public class TelemetryTests
{
    private const string TraceId = "0af7651916cd43dd8448eb211c80319c", ParentId = "b7ad6b7169203331";

    private static readonly (string, string) Promptly = ("OTEL_BSP_SCHEDULE_DELAY", "50");

    [Theory]
    [InlineData(Construction.FewGoods, "preprocess encode")]
    [InlineData(Construction.LeftmostSplit, "preprocess check_extremes encode")]
    [InlineData(Construction.SplitInSearchT, "preprocess check_extremes search_t encode")]
    [InlineData(Construction.ReallocationWithinT, "preprocess check_extremes search_t search_k reallocate encode")]
    public async Task Solve_HasASpanForEachPhaseThatRan(Construction exit, string phases)
    {
        await using OtlpCollector collector = await OtlpCollector.StartAsync();
        await using TestServer server = await TestServer.StartAsync(("OTEL_EXPORTER_OTLP_ENDPOINT", collector.Url), Promptly);

        await server.Client.SolveAsync(
            new V1.SolveRequest { Instance = TestVector.All.First(vector => vector.Exit == exit).Case.ToWire() },
            new Metadata { { "traceparent", $"00-{TraceId}-{ParentId}-01" } });

        ExportedSpan call = await CallSpanAsync(collector);
        ExportedSpan solve = Assert.Single(collector.Spans(), span => span.Parent == call.Id && span.Name == "efxpo.solve");
        Assert.Equal((TraceId, ParentId), (call.TraceId, call.Parent));
        Assert.Equal(["efxpo.rows", "efxpo.agents", "efxpo.construction", "efxpo.swapped", "efxpo.probes"], solve.Attributes);
        Assert.Equal(phases.Split(' ').Select(phase => $"efxpo.{phase}"), collector.Spans().Where(s => s.Parent == solve.Id).Select(s => s.Name));
    }

    [Theory]
    [InlineData(2, "receive solve send")]
    [InlineData(10_000, "receive wait solve send")]
    public async Task Solve_HasSpansAroundItsSolve(int rows, string steps)
    {
        await using OtlpCollector collector = await OtlpCollector.StartAsync();
        await using TestServer server = await TestServer.StartAsync(("OTEL_EXPORTER_OTLP_ENDPOINT", collector.Url), Promptly);

        await server.Client.SolveAsync(new V1.SolveRequest { Instance = Messages.RandomInstance(rows) });

        ExportedSpan call = await CallSpanAsync(collector);
        Assert.Equal(steps.Split(' ').Select(step => $"efxpo.{step}"), collector.Spans().Where(s => s.Parent == call.Id).Select(s => s.Name));
    }

    [Theory]
    [InlineData(null, "INVALID_ARGUMENT", false)]
    [InlineData("zstd", "UNIMPLEMENTED", true)]
    public async Task Call_ThatFails_IsAnErrorOnlyIfTheConventionsSaySo(string? encoding, string status, bool isError)
    {
        await using OtlpCollector collector = await OtlpCollector.StartAsync();
        await using TestServer server = await TestServer.StartAsync(("OTEL_EXPORTER_OTLP_ENDPOINT", collector.Url), Promptly);

        await RawCall.SendAsync(server.Process.Grpc, "Solve", [0], encoding);

        ExportedSpan call = await CallSpanAsync(collector);
        Dictionary<string, string?> attributes = call.Attributes.Zip(call.Texts).ToDictionary();
        Assert.Equal((isError, isError ? status : null), (call.IsError, attributes.GetValueOrDefault("error.type")));
        Assert.Equal(("grpc", status, "127.0.0.1"), (attributes["rpc.system.name"], attributes["rpc.response.status_code"], attributes["server.address"]));
        Assert.Equal(("grpc", "efxpo.v1.AllocationService", "Solve"), (attributes["rpc.system"], attributes["rpc.service"], attributes["rpc.method"]));
        Assert.Contains("rpc.grpc.status_code", call.Attributes);
    }

    [Theory]
    [InlineData("00", "", true)]
    [InlineData("01", "", true)]
    [InlineData("cc", "-what-comes-next", true)]
    [InlineData("cc", "x", false)]
    [InlineData("00", "-more", false)]
    [InlineData("ff", "", false)]
    public void Parse_Traceparent_TakesLaterVersions(string version, string rest, bool isValid) =>
        Assert.Equal(isValid, Traces.Parse($"{version}-{TraceId}-{ParentId}-01{rest}").TraceId.ToString() == TraceId);

    [Fact]
    public async Task SolveStream_EachMessage_IsABatchLinkedToTheCall()
    {
        await using OtlpCollector collector = await OtlpCollector.StartAsync();
        await using TestServer server = await TestServer.StartAsync(
            ("OTEL_EXPORTER_OTLP_TRACES_ENDPOINT", collector.Url), ("EfxPo__Tracing__InstancesPerBatch", "3"), Promptly);
        string[] parents = [$"00-{TraceId}-{ParentId}-01", "", "nonsense", $"00-{TraceId}-{ParentId}-00"];

        using SolveStream stream = server.Client.SolveStream();
        await stream.ExchangeAsync(parents.Select(parent =>
            new V1.SolveStreamRequest { Traceparent = parent, Instances = { Enumerable.Repeat(Messages.RandomInstance(1000), 10) } }));

        ExportedSpan call = await CallSpanAsync(collector);
        ExportedSpan[] batches = [.. collector.Spans().Where(span => span.Name == "efxpo.batch")];
        Assert.Equal([ParentId, "", ""], batches.Select(batch => batch.Parent));
        Assert.Equal(TraceId, batches[0].TraceId);
        Assert.Equal(4, batches.Append(call).DistinctBy(span => span.TraceId).Count());
        Assert.All(batches, batch =>
        {
            Assert.Equal([call.Id], batch.Links);
            Assert.Equal(
                ["efxpo.receive", "efxpo.solve", "efxpo.solve", "efxpo.solve", "efxpo.wait"],
                collector.Spans().Where(s => s.Parent == batch.Id).Select(s => s.Name).Order());
        });
    }

    [Fact]
    public async Task Sweep_PreprocessesOnce()
    {
        await using OtlpCollector collector = await OtlpCollector.StartAsync();
        await using TestServer server = await TestServer.StartAsync(("OTEL_EXPORTER_OTLP_ENDPOINT", collector.Url), Promptly);
        V1.Instance example = Messages.Example.ToWire();

        using var sweep = server.Client.Sweep(new V1.SweepRequest { Agents = example.Agents, Supplies = { example.Supply, example.Supply } });
        await sweep.ResponseStream.ReadAllAsync().ToListAsync();

        ExportedSpan call = await CallSpanAsync(collector);
        ExportedSpan batch = Assert.Single(collector.Spans(), span => span.Parent == call.Id && span.Name == "efxpo.batch");
        Assert.Equal(["efxpo.preprocess", "efxpo.solve", "efxpo.solve"], collector.Spans().Where(s => s.Parent == batch.Id).Select(s => s.Name));
    }

    [Fact]
    public async Task Metrics_ByScrapeAndOtlp_CountOutcomes()
    {
        await using OtlpCollector collector = await OtlpCollector.StartAsync();
        await using TestServer server = await TestServer.StartAsync(("OTEL_EXPORTER_OTLP_ENDPOINT", collector.Url), ("OTEL_METRIC_EXPORT_INTERVAL", "200"));
        using SolveStream open = await server.Client.SolveStream().PingAsync();

        await server.Client.SolveBatchAsync(new V1.SolveBatchRequest
        {
            Instances = { Messages.Example.ToWire(), new V1.Instance(), Messages.Example.ToWire(new string('x', 300)) },
        });

        await Wait.UntilAsync(async () => await server.Process.MetricAsync("efxpo_calls_total", "method=\"SolveBatch\",status=\"ok\"") == 1);
        Assert.Equal(2, await server.Process.MetricAsync("efxpo_instances_total", "construction=\"reallocation_between_t\",outcome=\"solved\""));
        Assert.Equal(1, await server.Process.MetricAsync("efxpo_instances_total", "invalid_instance"));
        Assert.Equal(1, await server.Process.MetricAsync("efxpo_refusals_total", "limit=\"MaxIdBytes\""));
        Assert.Equal(4, await server.Process.MetricAsync("efxpo_instance_agents_sum"));
        Assert.Equal(2, await server.Process.MetricAsync("efxpo_solve_duration_seconds_count"));
        Assert.Equal(1, await server.Process.MetricAsync("efxpo_streams_open"));
        await Wait.UntilAsync(() => collector.MetricNames().Where(name => name.StartsWith("efxpo.", StringComparison.Ordinal)).Distinct().Count() >= 8);
    }

    [Fact]
    public async Task Logs_InAContainer_AreJsonWithTraceIdsAndNoValuesOrKeys()
    {
        await using OtlpCollector collector = await OtlpCollector.StartAsync();
        await using TestServer server = await TestServer.StartAsync(
            ("OTEL_EXPORTER_OTLP_ENDPOINT", collector.Url), Promptly, ("DOTNET_RUNNING_IN_CONTAINER", "true"),
            ("EfxPo__Security__ApiKeys__0", "private-key"), ("Logging__LogLevel__Grpc", "Trace"), ("Logging__LogLevel__Microsoft", "Trace"));
        var request = new V1.SolveRequest { Instance = new Case(default, ["-31337.5"], ["1"]).ToWire("private-id") };

        (await server.Client.SolveAsync(request, new Metadata { { "authorization", "Bearer private-key" } }).RefusalAsync())
            .AssertIs(StatusCode.InvalidArgument, "-31337.5");
        await CallSpanAsync(collector);
        await server.Client.SolveAsync(request, new Metadata { { "traceparent", $"00-{TraceId}-{ParentId}-01" } }).RefusalAsync();

        await Wait.UntilAsync(() => server.Process.Output.Any(line => line.Contains("by ApiKeys") && line.Contains($"\"TraceId\":\"{TraceId}\"")));
        Assert.All(server.Process.Output, line => Assert.True(JsonElement.Parse(line).TryGetProperty("Timestamp", out _)));
        Assert.All(server.Process.Output.Concat(collector.Traces.Select(Encoding.Latin1.GetString)), text => Assert.DoesNotMatch(@"31337\.5|private-", text));
    }

    [Fact]
    public async Task Logs_WithTracingOff_StillHaveTheCallersTraceId()
    {
        await using TestServer server = await TestServer.StartAsync(("DOTNET_RUNNING_IN_CONTAINER", "true"), ("EfxPo__Security__ApiKeys__0", "key"));

        await server.Client.SolveAsync(new V1.SolveRequest(), new Metadata { { "traceparent", $"00-{TraceId}-{ParentId}-01" } }).RefusalAsync();

        await Wait.UntilAsync(() => server.Process.Output.Any(line => line.Contains($"\"TraceId\":\"{TraceId}\"")));
    }

    /// <summary>The call's span ends last, so the others have been exported too.</summary>
    private static async Task<ExportedSpan> CallSpanAsync(OtlpCollector collector)
    {
        await Wait.UntilAsync(() => collector.Spans().Any(span => span.Name.Contains("AllocationService")));
        return collector.Spans().First(span => span.Name.Contains("AllocationService"));
    }
}
