using System.Text.RegularExpressions;

namespace EfxPo.Chart.Tests;

/// <summary>Values that would not work stop helm, with a message that names them.</summary>
public sealed partial class ValuesTests
{
    [Theory]
    [InlineData("replicas: 3", "replicas")]
    [InlineData("tls: {secret: a}", "secret")]
    [InlineData("tls: null", "missing property 'tls'")]
    [InlineData("server: {limits: {maxRow: 5}}", "maxRow")]
    [InlineData("server: {limits: {maxRows: 0}}", "maxRows")]
    [InlineData("server: {timeouts: {drainSeconds: 30s}}", "drainSeconds")]
    [InlineData("otlp: {endpoint: 'collector:4317'}", "endpoint")]
    [InlineData("otlp: {samplingRatio: 5}", "samplingRatio")]
    [InlineData("resources: {limits: {memory: 2GB}}", "memory")]
    [InlineData("resources: {limits: {memory: null}}", "memory")]
    [InlineData("resources: {limits: {memory: 1Gi}}", "resources.requests.memory is 2Gi")]
    [InlineData("resources: {limits: {cpu: 500m}}", "resources.requests.cpu is 1: it must be at most resources.limits.cpu, 500m")]
    [InlineData("resources: {requests: {cpu: 251m}, limits: {cpu: 0.25}}", "resources.requests.cpu is 251m")]
    [InlineData("resources: {requests: {ephemeral-storage: 1Gi}, limits: {ephemeral-storage: 1G}}", "ephemeral-storage is 1Gi")]
    [InlineData("replicaCount: 3000000000", "replicaCount")]
    [InlineData("podLabels: {tier: two words}", "podLabels/tier")]
    [InlineData("nodeSelector: {disk: a/b}", "nodeSelector/disk")]
    [InlineData("podAnnotations: {two words: a}", "two words")]
    [InlineData("serviceAccountName: a..b", "serviceAccountName")]
    [InlineData("ingress: {http: {host: Example.com}}", "ingress/http/host")]
    [InlineData("ingress: {http: {host: 192.0.2.1}}", "ingress/http/host")]
    [InlineData("extraEnv: [{name: A=B}]", "extraEnv/0/name")]
    [InlineData("extraEnv: [{name: A, value: b, valueFrom: {}}]", "extraEnv/0/value")]
    [InlineData("{tls: {secretName: a}, extraVolumes: [{name: tls}]}", "extraVolumes has tls")]
    [InlineData("extraVolumeMounts: [{name: data}]", "data, which is no volume")]
    [InlineData("prometheusRule: {enabled: true}", "needs serviceMonitor.enabled")]
    [InlineData("tls: {clientCa: {secretName: callers}}", "needs tls.secretName")]
    [InlineData("service: {grpcPort: 8080}", "must differ")]
    [InlineData("autoscaling: {enabled: true, minReplicas: 11}", "at most autoscaling.maxReplicas")]
    [InlineData("{autoscaling: {enabled: true}, resources: {requests: null, limits: {cpu: null}}}", "requests.cpu")]
    [InlineData("grpcRoute: {enabled: true}", "needs grpcRoute.parentRefs")]
    [InlineData("ingress: {enabled: true}", "needs ingress.grpc.host")]
    [InlineData("networkPolicy: {clients: [{podSelectors: {}}]}", "podSelectors")]
    [InlineData("extraEnv: [{name: EFXPO__TIMEOUTS__DRAIN, value: '01:00:00'}]", "which the chart sets")]
    [InlineData("podLabels: {app.kubernetes.io/component: mine}", "which the chart sets")]
    public async Task Values_ThatWouldNotWorkAreRefused(string values, string message) =>
        (await Release.HelmAsync(["template"], values)).FailedWith(message);

    [Theory]
    [InlineData("default", "up to 768 MiB", false)]
    [InlineData("settings", "up to 1024 MiB", false)]
    [InlineData("ingress", "http://demo-efxpo.default:50051", true)]
    [InlineData("ingress client-certificates", "https://demo-efxpo.default:50051", false)]
    public async Task Notes_DescribeTheReleaseAndWarnOfAnOpenOne(string features, string text, bool warns)
    {
        string notes = (await Release.HelmAsync(["install", "demo", "--dry-run=client"], "", features.Split(' '))).Succeeded();

        Assert.Contains(text, notes);
        Assert.Equal(warns, notes.Contains("WARNING"));
    }

    [Fact]
    public async Task Limits_MayBeLeftBlank()
    {
        Command install = await Release.HelmAsync(["install", "demo", "--dry-run=client"], "server:\n  limits:\n");

        Assert.Contains("up to 768 MiB", install.Succeeded());
    }

    [Fact]
    public async Task Examples_OfTheManualRender()
    {
        MatchCollection examples = YamlBlock().Matches(File.ReadAllText($"{Release.Chart}/../../docs/deployment.md"));

        Assert.NotEmpty(examples);
        await Assert.AllAsync(examples, example => Release.RenderAsync(example.Groups[1].Value));
    }

    [GeneratedRegex("```yaml\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex YamlBlock();
}
