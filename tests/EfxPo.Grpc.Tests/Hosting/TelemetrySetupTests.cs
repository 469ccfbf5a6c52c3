using EfxPo.Grpc.Tests.Telemetry;

namespace EfxPo.Grpc.Tests.Hosting;

public class TelemetrySetupTests
{
    private const string Endpoint = "OTEL_EXPORTER_OTLP_ENDPOINT";

    [Theory]
    [InlineData("OTEL_EXPORTER_OTLP_TIMEOUT=0", "OTEL_EXPORTER_OTLP_TRACES_PROTOCOL=GRPC", "OTEL_TRACES_EXPORTER=console, OTLP")]
    [InlineData(
        "OTEL_EXPORTER_OTLP_TRACES_TIMEOUT=0", "OTEL_BSP_EXPORT_TIMEOUT=0", "OTEL_METRIC_EXPORT_TIMEOUT=0",
        "OTEL_EXPORTER_OTLP_HEADERS=authorization=Bearer%20eA==, x-team=a")]
    public async Task Variables_AsTheSpecificationAllows_ExportWithoutAWarning(params string[] variables)
    {
        await using OtlpCollector collector = await OtlpCollector.StartAsync();
        await using TestServer server = await TestServer.StartAsync(
            [(Endpoint, collector.Url), .. variables.Select(variable => variable.Split('=', 2)).Select(parts => (parts[0], parts[1]))]);

        await ServeAndStopAsync(server);

        Assert.NotEmpty(collector.Spans());
        Assert.Contains("efxpo.instances", collector.MetricNames());
        await server.LoggedAsync($"Traces go to {collector.Url}/ by grpc");
        Assert.False(server.Process.Output.Any(line => line.Contains("warn: ")), string.Join('\n', server.Process.Output));
    }

    [Theory]
    [InlineData("OTEL_EXPORTER_OTLP_HEADERS", "authorization: Bearer secret")]
    [InlineData("OTEL_EXPORTER_OTLP_HEADERS", "authorization: Bearer secret==")]
    [InlineData("OTEL_EXPORTER_OTLP_METRICS_HEADERS", "key=secret,key=secret")]
    [InlineData("OTEL_EXPORTER_OTLP_TRACES_ENDPOINT", "secret:4317")]
    [InlineData("OTEL_EXPORTER_OTLP_TRACES_TIMEOUT", "-5")]
    [InlineData("OTEL_METRIC_EXPORT_INTERVAL", "0")]
    public async Task Variable_Malformed_StopsTheStartByNameAlone(string name, string value)
    {
        await using OtlpCollector collector = await OtlpCollector.StartAsync();

        var failure = await Assert.ThrowsAsync<InvalidOperationException>(() => ServerProcess.StartAsync((Endpoint, collector.Url), (name, value)));

        Assert.StartsWith("exit code 2", failure.Message);
        Assert.Contains(name, failure.Message);
        Assert.DoesNotContain("secret", failure.Message);
    }

    [Theory]
    [InlineData("OTEL_TRACES_EXPORTER", "None")]
    [InlineData("OTEL_TRACES_EXPORTER", "zipkin")]
    [InlineData("OTEL_SDK_DISABLED", "TRUE")]
    public async Task Traces_SwitchedOff_AreNotExportedAndMetricsAreStillServed(string name, string value)
    {
        await using OtlpCollector collector = await OtlpCollector.StartAsync();
        await using TestServer server = await TestServer.StartAsync((Endpoint, collector.Url), (name, value));

        await ServeAndStopAsync(server);

        Assert.Empty(collector.Traces);
        Assert.Equal(name == "OTEL_SDK_DISABLED", collector.Metrics.IsEmpty);
        await server.LoggedAsync($"Traces are not exported: {name}");
    }

    [Theory]
    [InlineData("HTTP/Protobuf", "Metrics go to http://127.0.0.1:[0-9]+/ by http/protobuf")]
    [InlineData("http", "OTEL_EXPORTER_OTLP_PROTOCOL must be grpc or http/protobuf, and is taken as grpc")]
    public async Task Export_ToAPortThatIsWrongOrClosed_WarnsAtABoundedRate(string protocol, string announced)
    {
        OtlpCollector collector = await OtlpCollector.StartAsync();
        await using TestServer server = await TestServer.StartAsync(
            (Endpoint, collector.Url.Replace("//", "//user:secret@")), ("OTEL_EXPORTER_OTLP_PROTOCOL", protocol), ("OTEL_METRIC_EXPORT_INTERVAL", "50"));
        string port = $":{new Uri(collector.Url).Port}";
        int Warnings() => server.Process.Output.Count(line => line.Contains("OpenTelemetry: ") && line.Contains(port));

        await using (collector)
        {
            // The collector speaks only gRPC.
            await Wait.UntilAsync(() => protocol == "http" ? !collector.Metrics.IsEmpty : Warnings() > 0);
        }

        await Wait.UntilAsync(() => Warnings() > 0);
        await Task.Delay(TimeSpan.FromSeconds(2));

        Assert.InRange(Warnings(), 1, 6);
        Assert.Matches(announced, string.Join('\n', server.Process.Output));
        Assert.DoesNotContain(server.Process.Output, line => line.Contains("secret"));
    }

    [Fact]
    public async Task Variables_MisspeltOrNotHonoured_AreWarnedOf()
    {
        await using OtlpCollector collector = await OtlpCollector.StartAsync();
        await using TestServer server = await TestServer.StartAsync(
            (Endpoint, collector.Url),
            ("OTEL_TRACES_SAMPLER", "now_and_then"),
            ("OTEL_PROPAGATORS", "b3"),
            ("OTEL_LOGS_EXPORTER", "otlp"),
            ("OTEL_EXPORTER_OTLP_TRACES_CERTIFICATE", "ca.crt"),
            ("OTEL_EXPORTER_OTLP_METRICS_CLIENT_KEY", "tls.key"));

        await server.LoggedAsync("now_and_then");
        await server.LoggedAsync("OTEL_PROPAGATORS is ignored");
        await server.LoggedAsync("OTEL_LOGS_EXPORTER is ignored");
        await server.LoggedAsync("TRACES_CERTIFICATE is ignored: set OTEL_EXPORTER_OTLP_CERTIFICATE,");
        await server.LoggedAsync("METRICS_CLIENT_KEY is ignored: set OTEL_EXPORTER_OTLP_CLIENT_KEY,");
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Collector_IssuedByAnIntermediate_IsTrustedOnlyIfThatIsListedFirst(bool isFirst)
    {
        using Authority root = new(), intermediate = new("Intermediate", root);
        await using OtlpCollector collector = await OtlpCollector.StartAsync(intermediate.Issue());
        Authority[] listed = isFirst ? [intermediate, root] : [root, intermediate];
        string file = Path.GetTempFileName();
        await File.WriteAllLinesAsync(file, listed.Select(authority => authority.Root.ExportCertificatePem()));
        await using TestServer server = await TestServer.StartAsync((Endpoint, collector.Url), ("OTEL_EXPORTER_OTLP_CERTIFICATE", file));

        await ServeAndStopAsync(server);
        File.Delete(file);

        Assert.Equal(isFirst, !collector.Traces.IsEmpty);
    }

    /// <summary>A stop exports whatever is left.</summary>
    private static async Task ServeAndStopAsync(TestServer server)
    {
        await server.AssertServesAsync();
        await Wait.UntilAsync(async () => await server.Process.MetricAsync("efxpo_calls_total") == 1);
        await server.Process.TerminateAsync();
        Assert.Equal(0, await server.Process.ExitAsync());
    }
}
