using System.Diagnostics;
using System.Net;
using System.Text.RegularExpressions;

namespace EfxPo.Chart.Tests;

/// <summary>
/// Does a kubelet's work on loopback: starts the real server with the rendered environment, files and limits, and
/// follows rendered names and ports to it. Only addresses and the root of the mounts differ from a pod's.
/// </summary>
internal sealed partial class Installation(Release release, Secrets secrets, ServerProcess server) : IAsyncDisposable
{
    public ServerProcess Server => server;

    public V1Container Container => release.Server.Spec.Containers.Single();

    public static async Task<Installation> StartAsync(Release release, Secrets secrets)
    {
        V1Container container = release.Server.Spec.Containers.Single();
        Assert.Null(container.Command ?? container.Args);
        Func<string, string> moved = secrets.Mount(release.Server.Spec);
        return new Installation(release, secrets, await ServerProcess.StartAsync(
        [
            .. container.Env.Select(variable => (variable.Name, EveryAddress().Replace(moved(variable.Value), "127.0.0.1:0"))),
            .. RuntimeOf(container),
        ]));
    }

    public async Task<HttpStatusCode> ProbeAsync(V1Probe probe)
    {
        V1HTTPGetAction get = probe.HttpGet;
        using var http = new HttpClient { Timeout = Wait.Patience };
        using HttpResponseMessage response = await http.GetAsync($"{get.Scheme ?? "http"}://{AddressOf(get.Port.Value)}{get.Path}");
        return response.StatusCode;
    }

    /// <summary>Runs the command of the test's pod, with its files and limits.</summary>
    /// <param name="overrides">Arguments that win over the rendered ones.</param>
    public Task<Command> HelmTestAsync(params string[] overrides)
    {
        V1Container container = release.Test.Spec.Containers.Single();
        Assert.Null(container.Command);
        Assert.Equal(Container.Image, container.Image);
        IEnumerable<string> args = container.Args
            .Select(secrets.Mount(release.Test.Spec))
            .Select(arg => ServiceAddress().Replace(arg, Route));
        var start = new ProcessStartInfo("dotnet", [Path.Combine(AppContext.BaseDirectory, "EfxPo.Grpc.dll"), .. args, .. overrides]);
        foreach ((string name, string value) in RuntimeOf(container))
        {
            start.Environment[name] = value;
        }

        return Command.RunAsync(start);
    }

    public ValueTask DisposeAsync() => server.DisposeAsync();

    /// <summary>What the image sets, and what .NET would read from the container's control group.</summary>
    private static (string, string)[] RuntimeOf(V1Container container) =>
    [
        ("DOTNET_RUNNING_IN_CONTAINER", "true"),
        ("DOTNET_GCTotalPhysicalMemory", $"0x{container.Resources.Limits["memory"].ToInt64():X}"),
        ("DOTNET_PROCESSOR_COUNT", $"{Math.Ceiling(container.Resources.Limits["cpu"].ToDouble())}"),
    ];

    [GeneratedRegex(@"\*:\d+$")]
    private static partial Regex EveryAddress();

    [GeneratedRegex(@"(?<=//)([\w-]+):(\d+)$")]
    private static partial Regex ServiceAddress();

    private string Route(Match address)
    {
        V1ServiceSpec service = release.Named<V1Service>(address.Groups[1].Value).Spec;
        Assert.True(Release.Selects(service.Selector, release.Server.Metadata));
        return AddressOf(service.Ports.Single(port => $"{port.Port}" == address.Groups[2].Value).TargetPort.Value);
    }

    /// <summary>Where the endpoint listens that the environment had put on this port of the container.</summary>
    private string AddressOf(string portName)
    {
        int port = Container.Ports.Single(port => port.Name == portName).ContainerPort;
        string setting = Container.Env.Single(variable => variable.Value.EndsWith($"//*:{port}", StringComparison.Ordinal)).Name;
        return setting switch
        {
            "Kestrel__Endpoints__Grpc__Url" => server.Grpc.Authority,
            "Kestrel__Endpoints__Http__Url" => server.Http.Authority,
            "Kestrel__Endpoints__Management__Url" => server.Management.Authority,
            _ => throw new InvalidOperationException($"{setting} is not an endpoint"),
        };
    }
}
