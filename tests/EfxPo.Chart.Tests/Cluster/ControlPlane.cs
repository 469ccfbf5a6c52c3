using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using EfxPo.Chart.Tests.Cluster;
using k8s;
using k8s.Autorest;

[assembly: AssemblyFixture(typeof(ControlPlane))]

namespace EfxPo.Chart.Tests.Cluster;

/// <summary>
/// Real etcd, kube-apiserver and kube-controller-manager on loopback, started by the first test that needs them. No
/// container runs: the pods are on a <see cref="PretendNode"/>.
/// </summary>
public sealed class ControlPlane : IAsyncDisposable
{
    private readonly string _folder = Directory.CreateTempSubdirectory("efxpo-cluster-").FullName;
    private readonly List<Process> _programs = [];
    private readonly CancellationTokenSource _stopping = new();
    private readonly Lazy<Task<Kubernetes>> _api;
    private Task _node = Task.CompletedTask;

    public ControlPlane() => _api = new(StartAsync);

    private string Kubeconfig => $"{_folder}/kubeconfig";

    /// <summary>A release that is yet to be installed, in a new namespace that enforces the restricted standard.</summary>
    internal async Task<LiveRelease> NewReleaseAsync(int helm, string name = "demo")
    {
        Kubernetes api = await _api.Value;
        var labels = new Dictionary<string, string> { ["pod-security.kubernetes.io/enforce"] = "restricted" };
        V1Namespace space = await api.CoreV1.CreateNamespaceAsync(new() { Metadata = new() { GenerateName = "test-", Labels = labels } });
        foreach (string account in new[] { "default", "divider" })
        {
            await api.CoreV1.CreateNamespacedServiceAccountAsync(new() { Metadata = new() { Name = account } }, space.Name());
        }

        return new LiveRelease(api, Kubeconfig, helm, space.Name(), name);
    }

    public async ValueTask DisposeAsync()
    {
        Exception? fault = _node.Exception;
        await _stopping.CancelAsync();
        await Task.WhenAny(_node);
        foreach (Process program in _programs)
        {
            program.Kill();
            await program.WaitForExitAsync();
            program.Dispose();
        }

        _stopping.Dispose();
        Directory.Delete(_folder, recursive: true);
        Assert.Null(fault);
    }

    private static int[] FreePorts(int count)
    {
        List<TcpListener> listeners = [.. Enumerable.Range(0, count).Select(_ => new TcpListener(IPAddress.Loopback, 0))];
        listeners.ForEach(listener => listener.Start());
        int[] ports = [.. listeners.Select(listener => ((IPEndPoint)listener.LocalEndpoint).Port)];
        listeners.ForEach(listener => listener.Dispose());
        return ports;
    }

    /// <summary>Lets the API server store a kind. It takes any content: tools/validate.js has the schemas.</summary>
    private static async Task DefineAsync(Kubernetes api, string group, string kind)
    {
        string plural = $"{kind.ToLowerInvariant()}s";
        await api.ApiextensionsV1.CreateCustomResourceDefinitionAsync(KubernetesYaml.Deserialize<V1CustomResourceDefinition>($$"""
            metadata:
              name: {{plural}}.{{group}}
              annotations: {api-approved.kubernetes.io: unapproved}
            spec:
              group: {{group}}
              names: {kind: {{kind}}, plural: {{plural}} }
              scope: Namespaced
              versions:
                - name: v1
                  served: true
                  storage: true
                  schema:
                    openAPIV3Schema: {type: object, x-kubernetes-preserve-unknown-fields: true}
            """));
    }

    private async Task<Kubernetes> StartAsync()
    {
        int[] ports = FreePorts(3);
        string etcd = $"http://127.0.0.1:{ports[0]}", token = RandomNumberGenerator.GetHexString(32);
        using (var authority = new Authority())
        using (var accounts = RSA.Create())
        {
            authority.WriteSecret(_folder);
            await File.WriteAllTextAsync($"{_folder}/accounts.key", accounts.ExportRSAPrivateKeyPem());
        }

        await File.WriteAllTextAsync($"{_folder}/tokens", $"{token},admin,admin,system:masters\n");
        await File.WriteAllTextAsync(Kubeconfig, $$"""
            apiVersion: v1
            kind: Config
            current-context: test
            contexts: [{name: test, context: {cluster: test, user: admin} }]
            clusters: [{name: test, cluster: {server: "https://127.0.0.1:{{ports[2]}}", certificate-authority: "{{_folder}}/ca.crt"} }]
            users: [{name: admin, user: {token: "{{token}}"} }]
            """);

        Start("etcd", $"--listen-client-urls={etcd} --advertise-client-urls={etcd} --listen-peer-urls=http://127.0.0.1:{ports[1]}");
        Start("kube-apiserver", $"""
            --etcd-servers={etcd} --bind-address=127.0.0.1 --advertise-address=127.0.0.1 --secure-port={ports[2]}
            --endpoint-reconciler-type=none --service-cluster-ip-range=10.96.0.0/16 --token-auth-file=tokens
            --anonymous-auth=false --tls-cert-file=tls.crt --tls-private-key-file=tls.key --service-account-issuer=test
            --service-account-key-file=accounts.key --service-account-signing-key-file=accounts.key
            """);
        var configuration = KubernetesClientConfiguration.BuildConfigFromConfigFile(Kubeconfig);
        configuration.FirstMessageHandlerSetup = handler => handler.UseProxy = false;
        var api = new Kubernetes(configuration);
        await Wait.UntilAsync(() => IsUpAsync(api));

        // With no metrics an autoscaler could only hide a wrong count, so the tests scale in its place.
        Start("kube-controller-manager", """
            --kubeconfig=kubeconfig --secure-port=0 --leader-elect=false --kube-api-qps=500 --kube-api-burst=500
            --controllers=deployment,replicaset,endpointslice,disruption,garbagecollector
            """);
        await api.SchedulingV1.CreatePriorityClassAsync(new() { Metadata = new() { Name = "high" }, Value = 1000 });
        await DefineAsync(api, "gateway.networking.k8s.io", "GRPCRoute");
        await DefineAsync(api, "monitoring.coreos.com", "PrometheusRule");
        await DefineAsync(api, "monitoring.coreos.com", "ServiceMonitor");
        await Wait.UntilAsync(async () => (await api.ApiextensionsV1.ListCustomResourceDefinitionAsync()).Items
            .All(kind => kind.Status.Conditions?.Any(state => state is { Type: "Established", Status: "True" }) == true));
        _node = new PretendNode(api).RunAsync(_stopping.Token);
        return api;
    }

    private async Task<bool> IsUpAsync(Kubernetes api)
    {
        if (_programs.Any(program => program.HasExited))
        {
            Assert.Fail(string.Join('\n', Directory.GetFiles(_folder, "*.log").SelectMany(log => File.ReadLines(log).TakeLast(10))));
        }

        try
        {
            return await api.CoreV1.ReadNamespaceAsync("default") is not null;
        }
        catch (Exception error) when (error is HttpRequestException or HttpOperationException)
        {
            return false;
        }
    }

    private void Start(string program, string flags) => _programs.Add(Process.Start(
        new ProcessStartInfo("sh", ["-c", $"exec {program} {flags.ReplaceLineEndings(" ")} >{program}.log 2>&1"])
        {
            WorkingDirectory = _folder,
        })!);
}
