using System.Text;
using System.Text.Json;
using Grpc.Core;

namespace EfxPo.Grpc.Tests.Telemetry;

public class TelemetryTests
{
    private const string TraceId = "0af7651916cd43dd8448eb211c80319c", ParentId = "b7ad6b7169203331";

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
            ("OTEL_EXPORTER_OTLP_ENDPOINT", collector.Url), ("OTEL_BSP_SCHEDULE_DELAY", "50"), ("DOTNET_RUNNING_IN_CONTAINER", "true"),
            ("EfxPo__Security__ApiKeys__0", "private-key"), ("Logging__LogLevel__Grpc", "Trace"), ("Logging__LogLevel__Microsoft", "Trace"));
        var request = new V1.SolveRequest { Instance = new Case(default, ["-31337.5"], ["1"]).ToWire("private-id") };

        (await server.Client.SolveAsync(request, new Metadata { { "authorization", "Bearer private-key" } }).RefusalAsync())
            .AssertIs(StatusCode.InvalidArgument, "-31337.5");
        await collector.CallSpanAsync();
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
}
