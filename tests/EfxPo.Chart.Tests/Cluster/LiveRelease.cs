using k8s;

namespace EfxPo.Chart.Tests.Cluster;

/// <summary>A release on the control plane, alone in its namespace. Each change waits as <c>--wait</c> does.</summary>
internal sealed class LiveRelease(Kubernetes api, string kubeconfig, int helm, string space, string name)
{
    public Task<Command> HelmAsync(string verb, params string[] arguments) =>
        Helm.RunAsync(helm, kubeconfig, [verb, name, $"--namespace={space}", "--timeout=80s", .. arguments]);

    public async Task InstallAsync(string chart, params string[] options) =>
        (await HelmAsync("install", [chart, "--wait", .. options])).Succeeded();

    public async Task UpgradeAsync(params string[] options) =>
        (await HelmAsync("upgrade", [Release.Chart, "--wait", .. options])).Succeeded();

    public async Task RollBackAsync(int revision, params string[] options) =>
        (await HelmAsync("rollback", [$"{revision}", "--wait", .. options])).Succeeded();

    public async Task<V1Deployment> DeploymentAsync() => (await api.AppsV1.ListNamespacedDeploymentAsync(space)).Items.Single();

    public async Task<string[]> PodsAsync() => [.. (await api.CoreV1.ListNamespacedPodAsync(space)).Items.Select(pod => pod.Name()).Order()];

    /// <summary>Sets the count as an autoscaler does, through the scale subresource.</summary>
    public async Task ScaleAsync(int replicas)
    {
        var patch = new V1Patch(new { spec = new { replicas } }, V1Patch.PatchType.MergePatch);
        await api.AppsV1.PatchNamespacedDeploymentScaleAsync(patch, (await DeploymentAsync()).Name(), space, fieldManager: "autoscaler");
        await ServesFromAsync(replicas);
    }

    /// <summary>Checks the count, and waits until both Services and the disruption budget have found just those pods.</summary>
    public async Task ServesFromAsync(int replicas)
    {
        Assert.Equal(replicas, (await DeploymentAsync()).Spec.Replicas);
        await Wait.UntilAsync(async () =>
        {
            string[] pods = await PodsAsync();
            ILookup<string, V1EndpointSlice> services = (await api.DiscoveryV1.ListNamespacedEndpointSliceAsync(space)).Items
                .ToLookup(slice => slice.GetLabel("kubernetes.io/service-name"));
            V1PodDisruptionBudget budget = (await api.PolicyV1.ListNamespacedPodDisruptionBudgetAsync(space)).Items.Single();
            return pods.Length == replicas && budget.Status.CurrentHealthy == replicas
                && services.Count == 2 && services.All(service => ReadyPods(service).SequenceEqual(pods));
        });
    }

    /// <summary>Uninstalls, and waits until no pod, Service or record of Helm's is left.</summary>
    public async Task UninstallAsync()
    {
        (await HelmAsync("uninstall", "--wait")).Succeeded();
        Assert.Empty((await api.CoreV1.ListNamespacedServiceAsync(space)).Items);
        Assert.Empty((await api.CoreV1.ListNamespacedSecretAsync(space)).Items);
        await Wait.UntilAsync(async () => await PodsAsync() is []);
    }

    private static IEnumerable<string> ReadyPods(IEnumerable<V1EndpointSlice> service) =>
        service.SelectMany(slice => slice.Endpoints ?? []).Where(end => end.Conditions.Ready == true).Select(end => end.TargetRef.Name).Order();
}
