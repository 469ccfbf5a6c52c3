namespace EfxPo.Chart.Tests;

/// <summary>What the manifests say, and that they agree with each other.</summary>
public sealed class ManifestTests
{
    [Fact]
    public async Task Pods_GetNoTokenAndCannotWrite()
    {
        Release release = await Release.RenderAsync();

        Assert.All([release.Server.Spec, release.Test.Spec], pod =>
        {
            Assert.True(pod is { AutomountServiceAccountToken: false, EnableServiceLinks: false });
            Assert.True(pod.SecurityContext is { RunAsUser: 1654, FsGroup: 1654 });
            Assert.True(pod.Containers.Single().SecurityContext.ReadOnlyRootFilesystem);
        });
    }

    [Fact]
    public async Task Selectors_TakeTheServersAndNotTheTest()
    {
        Release release = await Release.RenderAsync("", "network-policy");

        IDictionary<string, string>[] selectors =
        [
            release.One<V1Deployment>().Spec.Selector.MatchLabels,
            release.One<V1PodDisruptionBudget>().Spec.Selector.MatchLabels,
            release.Named<V1Service>("demo-efxpo").Spec.Selector,
            release.Named<V1Service>("demo-efxpo-headless").Spec.Selector,
            release.Named<V1NetworkPolicy>("demo-efxpo").Spec.PodSelector.MatchLabels,
            release.Server.Spec.TopologySpreadConstraints.Single().LabelSelector.MatchLabels,
        ];
        Assert.All(selectors, selector => Assert.True(Release.Selects(selector, release.Server.Metadata)));
        Assert.All(selectors, selector => Assert.False(Release.Selects(selector, release.Test.Metadata)));
    }

    [Fact]
    public async Task Services_KeepManagementOffTheOneThatCanBePublished()
    {
        Release release = await Release.RenderAsync("service: {type: LoadBalancer, grpcPort: 443}");

        Assert.Equal(["grpc", "http"], release.Named<V1Service>("demo-efxpo").Spec.Ports.Select(port => port.TargetPort.Value));
        V1ServiceSpec headless = release.Named<V1Service>("demo-efxpo-headless").Spec;
        Assert.Equal("None", headless.ClusterIP);
        Assert.Subset(
            release.Server.Spec.Containers[0].Ports.Select(port => (port.Name, port.ContainerPort)).ToHashSet(),
            headless.Ports.Select(port => (port.TargetPort.Value, port.Port)).ToHashSet());
    }

    [Fact]
    public async Task NetworkPolicy_WithNoPeersLetsInTheTestAlone()
    {
        Release release = await Release.RenderAsync("networkPolicy: {enabled: true, clients: [], scrapers: []}");

        V1NetworkPolicySpec server = release.Named<V1NetworkPolicy>("demo-efxpo").Spec;
        V1NetworkPolicyIngressRule rule = Assert.Single(server.Ingress);
        Assert.True(Release.Selects(rule.FromProperty.Single().PodSelector.MatchLabels, release.Test.Metadata));
        Assert.Equal("grpc", rule.Ports.Single().Port.Value);
        Assert.True(server is { PolicyTypes: ["Ingress", "Egress"], Egress: null });

        V1NetworkPolicySpec test = release.Named<V1NetworkPolicy>("demo-efxpo-test").Spec;
        Assert.True(Release.Selects(test.PodSelector.MatchLabels, release.Test.Metadata));
        Assert.True(Release.Selects(test.Egress[^1].To.Single().PodSelector.MatchLabels, release.Server.Metadata));
        Assert.Equal(["53", "53", "5353", "5353", "grpc"], PortsOf(test));
    }

    [Theory]
    [InlineData("http://collector:4317", "4317")]
    [InlineData("http://$(HOST_IP):4318/otlp", "4318")]
    [InlineData("https://collector.example.com/a:1", "443")]
    [InlineData("http://[fd00::1]", "80")]
    public async Task NetworkPolicy_OpensDnsAndTheCollectorsPort(string endpoint, string port)
    {
        Release release = await Release.RenderAsync($"{{networkPolicy: {{enabled: true}}, otlp: {{endpoint: '{endpoint}'}}}}");

        Assert.Equal(["53", "53", "5353", "5353", port], PortsOf(release.Named<V1NetworkPolicy>("demo-efxpo").Spec));
    }

    [Theory]
    [InlineData("default", "00:00:05", "00:00:10", 30)]
    [InlineData("settings", "00:00:10", "00:01:00", 85)]
    public async Task GracePeriod_OutlastsTheDrain(string feature, string delay, string drain, long grace)
    {
        V1PodSpec pod = (await Release.RenderAsync("", feature)).Server.Spec;

        var settings = pod.Containers[0].Env.ToDictionary(variable => variable.Name, variable => variable.Value);
        Assert.Equal((delay, drain), (settings["EfxPo__Timeouts__DrainDelay"], settings["EfxPo__Timeouts__Drain"]));
        Assert.Equal(grace, pod.TerminationGracePeriodSeconds);
    }

    [Fact]
    public async Task Autoscaling_WithNoClusterToAskStatesNoCount()
    {
        Release release = await Release.RenderAsync("", "autoscaling");

        V1Deployment scaled = release.Named<V1Deployment>(release.One<V2HorizontalPodAutoscaler>().Spec.ScaleTargetRef.Name);
        Assert.Null(scaled.Spec.Replicas);
    }

    [Fact]
    public async Task Ingress_LeadsEachHostToItsPort()
    {
        Release release = await Release.RenderAsync("", "ingress");

        Assert.Equal(
            ["grpc.efxpo.example.com demo-efxpo:grpc", "efxpo.example.com demo-efxpo:http"],
            from ingress in release.Objects.OfType<V1Ingress>()
            from rule in ingress.Spec.Rules
            let backend = rule.Http.Paths.Single().Backend.Service
            select $"{rule.Host} {backend.Name}:{backend.Port.Name}");
    }

    [Fact]
    public async Task Image_DefaultsToTheServersVersion()
    {
        Version version = System.Reflection.Assembly.Load("EfxPo.Grpc").GetName().Version!;

        Assert.Equal($"efxpo:{version.ToString(3)}", (await Release.RenderAsync()).Server.Spec.Containers[0].Image);
    }

    [Fact]
    public async Task Image_TakesANumberAsItsTagAndPrefersADigest()
    {
        string digest = $"sha256:{new string('a', 64)}";

        Assert.Equal("efxpo:20260101", (await Release.RenderAsync("image: {tag: 20260101}")).Test.Spec.Containers[0].Image);
        Assert.Equal($"efxpo@{digest}", (await Release.RenderAsync($"image: {{digest: '{digest}'}}")).Test.Spec.Containers[0].Image);
    }

    private static IEnumerable<string> PortsOf(V1NetworkPolicySpec policy) =>
        policy.Egress.SelectMany(rule => rule.Ports).Select(port => port.Port.Value);
}
