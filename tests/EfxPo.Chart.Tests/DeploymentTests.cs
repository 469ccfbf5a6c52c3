using System.Net;
using System.Reflection;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using System.Text.Json.Nodes;

namespace EfxPo.Chart.Tests;

/// <summary>The real server, started as the rendered Deployment would start it.</summary>
public sealed class DeploymentTests : IDisposable
{
    private readonly Secrets _secrets = new();

    [Theory]
    [InlineData("http", "default")]
    [InlineData("http", "settings", "api-keys")]
    [InlineData("https", "tls")]
    [InlineData("https", "client-certificates", "api-keys", "network-policy", "grpc-route")]
    public async Task Server_PassesItsProbesAndHelmTest(string scheme, params string[] features)
    {
        await using Installation pod = await StartAsync("", features);

        Assert.Equal([scheme, scheme, "http"], [pod.Server.Grpc.Scheme, pod.Server.Http.Scheme, pod.Server.Management.Scheme]);
        foreach (V1Probe probe in new[] { pod.Container.StartupProbe, pod.Container.ReadinessProbe, pod.Container.LivenessProbe })
        {
            Assert.Equal(HttpStatusCode.OK, await pod.ProbeAsync(probe));
        }

        Assert.Contains("the right answer", (await pod.HelmTestAsync()).Succeeded());
        await Wait.UntilAsync(async () => await pod.Server.MetricAsync("efxpo_instances_total", "\"solved\"") == 1);
        Assert.All(pod.Server.Output, line => Assert.Equal("Information", (string?)JsonNode.Parse(line)!["LogLevel"]));
    }

    [Fact]
    public async Task ClientCertificates_AreDemandedOnBothPorts()
    {
        await using Installation pod = await StartAsync("", "client-certificates");
        using X509Certificate2 caller = _secrets.Callers.Issue(), stranger = _secrets.Servers.Issue();

        foreach ((Uri url, Version version) in new[] { (pod.Server.Grpc, HttpVersion.Version20), (pod.Server.Http, HttpVersion.Version11) })
        {
            async Task GetAsync(X509Certificate2? certificate)
            {
                using var http = new HttpClient(_secrets.Servers.Client(certificate)) { DefaultRequestVersion = version };
                using HttpResponseMessage response = await http.GetAsync(url);
            }

            await GetAsync(caller);
            await Assert.ThrowsAsync<HttpRequestException>(() => GetAsync(null));
            await Assert.ThrowsAsync<HttpRequestException>(() => GetAsync(stranger));
        }
    }

    [Theory]
    [InlineData("default", HttpStatusCode.OK)]
    [InlineData("settings", HttpStatusCode.NotFound)]
    public async Task Page_FollowsItsValue(string feature, HttpStatusCode expected)
    {
        await using Installation pod = await StartAsync("", feature);

        Assert.Equal(expected, await pod.ProbeAsync(new V1Probe { HttpGet = new() { Port = "http", Path = "/" } }));
    }

    [Fact]
    public async Task Sigterm_FailsReadinessAloneWhileCallsAreServed()
    {
        await using Installation pod = await StartAsync("server: {timeouts: {drainDelaySeconds: 600}}");

        await pod.Server.TerminateAsync();

        await Wait.UntilAsync(async () => await pod.ProbeAsync(pod.Container.ReadinessProbe) == HttpStatusCode.ServiceUnavailable);
        Assert.Equal(HttpStatusCode.OK, await pod.ProbeAsync(pod.Container.LivenessProbe));
        (await pod.HelmTestAsync()).Succeeded();
    }

    [Theory]
    [InlineData("1", true)]
    [InlineData("0", false)]
    public async Task Otlp_ExportsMetricsAndTheSampledTraces(string ratio, bool hasTraces)
    {
        await using OtlpCollector collector = await OtlpCollector.StartAsync();
        await using Installation pod = await StartAsync($$$"""
            otlp: {endpoint: "{{{collector.Url}}}", samplingRatio: {{{ratio}}}}
            server: {timeouts: {drainDelaySeconds: 0}}
            """);

        (await pod.HelmTestAsync()).Succeeded();
        await pod.Server.TerminateAsync();

        Assert.Equal(0, await pod.Server.ExitAsync());
        Assert.Contains(collector.Metrics, export => Encoding.Latin1.GetString(export).Contains("efxpo.instances"));
        Assert.Equal(hasTraces, collector.Traces.Any(export => Encoding.Latin1.GetString(export).Contains("efxpo.solve")));
    }

    [Theory]
    [InlineData("2Gi", 1_207_959_552)]
    [InlineData("2.5G", 1_406_250_000)]
    [InlineData("3221225472", 1_811_939_328)]
    public async Task Budget_IsRefusedByTheChartExactlyWhereTheServerRefusesIt(string memory, long most)
    {
        string resources = $"resources: {{limits: {{memory: {memory}}}}}\n";
        string Budget(long bytes) => $"{resources}server: {{limits: {{maxBytesInFlight: {bytes}}}}}";

        await using Installation fits = await StartAsync(Budget(most));
        (await Release.HelmAsync(["template"], Budget(most + 1))).FailedWith($"at most {most}");
        var refusal = await Assert.ThrowsAsync<InvalidOperationException>(() =>
            StartAsync($"{resources}extraEnv: [{{name: EfxPo__Limits__MaxBytesInFlight, value: '{most + 1}'}}]"));
        Assert.Contains("three quarters", refusal.Message);
    }

    [Theory]
    [InlineData("minimum")]
    [InlineData("maximum")]
    public async Task Schema_AllowsEverySettingAndOnlyValuesThatTheServerTakes(string bound)
    {
        JsonNode schema = JsonNode.Parse(File.ReadAllText($"{Release.Chart}/values.schema.json"))!["properties"]!["server"]!["properties"]!;
        JsonObject AtBound(string group) => new(schema[group]!["properties"]!.AsObject().Select(value =>
            KeyValuePair.Create(value.Key, value.Value![value.Key == "maxBytesInFlight" ? "minimum" : bound]?.DeepClone())));

        await using Installation pod = await StartAsync(
            $$$"""{"server": {"workers": {{{schema["workers"]![bound]}}}, "limits": {{{AtBound("limits")}}}, "timeouts": {{{AtBound("timeouts")}}} }}""");

        string[] settings = [.. SettingsOf("Limits", "LimitSettings"), .. SettingsOf("Timeouts", "TimeoutSettings")];
        Assert.Empty(settings.Except(pod.Container.Env.Select(variable => variable.Name)));
        Assert.Equal(HttpStatusCode.OK, await pod.ProbeAsync(pod.Container.ReadinessProbe));
    }

    public void Dispose() => _secrets.Dispose();

    private static IEnumerable<string> SettingsOf(string group, string type) =>
        Type.GetType($"EfxPo.Grpc.Settings.{type}, EfxPo.Grpc", throwOnError: true)!
            .GetProperties(BindingFlags.Instance | BindingFlags.Public)
            .Select(property => $"EfxPo__{group}__{property.Name}");

    private async Task<Installation> StartAsync(string values, params string[] features) =>
        await Installation.StartAsync(await Release.RenderAsync(values, features), _secrets);
}
