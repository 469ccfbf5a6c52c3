using System.Net;
using System.Net.Sockets;
using Grpc.Core;

namespace EfxPo.Clients.Check;

/// <summary>A real proxy that ends TLS, with the replicas behind it. Its configuration is the file of its name.</summary>
internal sealed class Proxy : IAsyncDisposable
{
    public const int ReplicaCount = 2;

    private Child? _program;

    private Proxy() => Authority.WriteSecret(Folder);

    public Authority Authority { get; } = new();

    /// <summary>It has tls.crt, tls.key and ca.crt.</summary>
    public string Folder { get; } = Directory.CreateTempSubdirectory("efxpo").FullName;

    public Uri Address { get; } = new($"https://127.0.0.1:{FreePort()}");

    public List<ServerProcess> Replicas { get; } = [];

    /// <summary>A way to the first replica, which a configuration can name as ${LINK}.</summary>
    public Link Link { get; private set; } = null!;

    public string Log => _program is null ? "" : string.Join('\n', _program.Output.Concat(_program.Errors).TakeLast(40));

    public static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    /// <param name="name">nginx, traefik or haproxy.</param>
    /// <param name="changes">Texts of its configuration, each with what replaces it.</param>
    public static async Task<Proxy> StartAsync(string name, params (string Text, string Instead)[] changes)
    {
        var proxy = new Proxy();
        try
        {
            await proxy.RunAsync(name, changes);
            return proxy;
        }
        catch
        {
            Console.Error.WriteLine(proxy.Log);
            await proxy.DisposeAsync();
            throw;
        }
    }

    /// <summary>Writes a configuration into the folder with the changes made, and gives its path.</summary>
    public string Configure(string file, params (string Text, string Instead)[] changes)
    {
        string path = Path.Combine(Folder, file), original = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, file));
        File.WriteAllText(path, changes.Aggregate(original, (text, change) => text.Replace(change.Text, change.Instead, StringComparison.Ordinal)));
        return path;
    }

    /// <summary>Starts a caller that trusts the proxy's authority.</summary>
    public Child Call(string[] command, params (string, string)[] environment) =>
        new(command, [("SSL_CERT_FILE", $"{Folder}/ca.crt"), ("GRPC_DEFAULT_SSL_ROOTS_FILE_PATH", $"{Folder}/ca.crt"), .. environment]);

    /// <summary>A client with the default settings, which trusts the proxy's authority and has a certificate of it.</summary>
    public EfxPoClient Client(Uri address, int streams = 1) => EfxPoClient.Create($"{address}", new()
    {
        Streams = streams,
        ConfigureChannel = channel => ((SocketsHttpHandler)channel.HttpHandler!).SslOptions = Authority.Client(Authority.Issue()).SslOptions,
    });

    public async Task StopAsync(int index, bool isKilled)
    {
        ServerProcess replica = Replicas[index];
        if (!isKilled)
        {
            await replica.TerminateAsync();
            Require.That(await replica.ExitAsync() == 0 && !replica.LoggedErrors.Any(), string.Join('\n', replica.Output));
        }

        Replicas.RemoveAt(index);
        await replica.DisposeAsync();
    }

    public async Task RestartAsync(int index, bool isKilled)
    {
        ServerProcess replica = Replicas[index];
        await StopAsync(index, isKilled);
        Replicas.Insert(index, await ServerProcess.StartAsync(
            ("Kestrel__Endpoints__Grpc__Url", $"{replica.Grpc}"), ("Kestrel__Endpoints__Management__Url", $"{replica.Management}")));
    }

    public async ValueTask DisposeAsync()
    {
        _program?.Dispose();
        Link?.Dispose();
        await Task.WhenAll(Replicas.Select(replica => replica.DisposeAsync().AsTask()));
        Authority.Dispose();
        Directory.Delete(Folder, recursive: true);
    }

    private async Task RunAsync(string name, (string Text, string Instead)[] changes)
    {
        while (Replicas.Count < ReplicaCount)
        {
            Replicas.Add(await ServerProcess.StartAsync());
        }

        Link = new Link(Replicas[0].Grpc);
        (string, string)[] all =
        [
            .. changes,
            ("${FOLDER}", Folder),
            ("${LINK}", Link.Address.Authority),
            ("${FRONTEND}", Address.Authority),
            .. Replicas.Select((replica, i) => ($"${{GRPC_{i}}}", replica.Grpc.Authority)),
            .. Replicas.Select((replica, i) => ($"${{MANAGEMENT_PORT_{i}}}", $"{replica.Management.Port}")),
        ];
        Directory.CreateDirectory($"{Folder}/var/tmp/nginx"); // It does not make this itself.
        _program = new Child(name switch
        {
            "nginx" => ["nginx", "-p", Folder, "-e", "stderr", "-c", Configure("nginx.conf", all)],
            "traefik" => ["traefik", "--configFile", Configure("traefik.yml", all)],
            _ => ["/usr/sbin/haproxy", "-db", "-f", Configure($"{name}.cfg", all)],
        });

        using EfxPoClient client = Client(Address);
        await Wait.UntilAsync(async () =>
        {
            Require.That(!_program.HasExited, $"{name} has exited");
            try
            {
                return await client.Service.SolveBatchAsync(new()) is not null;
            }
            catch (RpcException)
            {
                return false;
            }
        });
    }
}
