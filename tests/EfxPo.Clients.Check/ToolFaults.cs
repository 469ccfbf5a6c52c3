using System.Diagnostics;
using Google.Protobuf;

namespace EfxPo.Clients.Check;

/// <summary>The tool, and through it the .NET client with its default settings, behind real proxies.</summary>
internal static class ToolFaults
{
    private const int Unavailable = 3;

    /// <summary>A replica is lost while a batch awaits its results and has nothing more to send.</summary>
    public static async Task StallAsync(string name, string[] tool)
    {
        await using Proxy proxy = await Proxy.StartAsync(name, ("${GRPC_0}", "${LINK}"), ("${GRPC_1}", "${LINK}"));
        using Child batch = proxy.Call([.. tool, "batch", "--server", $"{proxy.Address}"]);
        string line = JsonFormatter.Default.Format(Messages.Example.ToWire());
        await batch.Input.WriteLineAsync(line);
        await Wait.UntilAsync(() => batch.Output.Count == 1);

        // The link holds the second instance back, so that the first replica never answers it.
        proxy.Link.IsOpen = () => false;
        await batch.Input.WriteLineAsync(line);
        await Task.Delay(500);
        proxy.Link.Server = proxy.Replicas[1].Grpc;
        var clock = Stopwatch.StartNew();
        await proxy.StopAsync(0, isKilled: true);
        proxy.Link.IsOpen = () => true;
        await Wait.UntilAsync(() => batch.Output.Count == 2);

        // A client that never hears of the loss waits out its ReplyTimeout of 30 seconds.
        Console.WriteLine($"it resumed after {clock.Elapsed.TotalSeconds:F1} s");
        Require.That(clock.Elapsed < TimeSpan.FromSeconds(10), "it stalled");
        Require.That((await batch.OutputAsync()).Length == 2, "it doubled a result");
    }

    public static async Task RefusalsAsync(string[] tool)
    {
        const string Verify = "http2 on; ssl_verify_client on; ssl_client_certificate ${FOLDER}/ca.crt;";
        await using Proxy proxy = await Proxy.StartAsync("nginx", ("client_max_body_size 0;", ""), ("http2 on;", Verify));
        string[] certificate = ["--client-cert", $"{proxy.Folder}/tls.crt", "--client-key", $"{proxy.Folder}/tls.key"];

        using Child anonymous = proxy.Call(Solve(tool, proxy, rows: 2, proxy.Address));
        await anonymous.FailsAsync(Unavailable, "pass --client-cert");
        using Child known = proxy.Call([.. Solve(tool, proxy, rows: 2, proxy.Address), .. certificate]);
        await known.OutputAsync();
        using Child large = proxy.Call([.. Solve(tool, proxy, rows: 400_000, proxy.Address), .. certificate]);
        await large.FailsAsync(Unavailable, "client_max_body_size");

        await proxy.StopAsync(1, isKilled: true);
        await proxy.StopAsync(0, isKilled: true);
        using Child alone = proxy.Call([.. Solve(tool, proxy, rows: 2, proxy.Address), .. certificate]);
        await alone.FailsAsync(Unavailable, "check its backends");
    }

    /// <summary>HTTPS_PROXY carries https and nothing else, and NO_PROXY takes a server out.</summary>
    public static async Task TunnelAsync(string[] tool)
    {
        await using Proxy proxy = await Proxy.StartAsync("haproxy");
        int port = Proxy.FreePort();
        using var forward = new Child(["/usr/bin/stdbuf", "-oL", "/usr/bin/tinyproxy", "-d", "-c", proxy.Configure("tinyproxy.conf", ("${PORT}", $"{port}"))]);
        int Tunnels() => forward.Output.Count(line => line.Contains($"CONNECT {proxy.Address.Authority}", StringComparison.Ordinal));
        Child Call(Uri server, string via, string except = "") => proxy.Call(
            Solve(tool, proxy, rows: 2, server), ("http_proxy", via), ("https_proxy", via), ("no_proxy", except), ("NO_PROXY", except));

        string through = $"http://user:secret@127.0.0.1:{port}";
        using Child cleartext = Call(proxy.Replicas[0].Grpc, through), excepted = Call(proxy.Address, through, except: "127.0.0.1");
        Require.SameLines(await cleartext.OutputAsync(), await excepted.OutputAsync());
        Require.That(!forward.Output.Any(line => line.Contains("Request", StringComparison.Ordinal)), "a direct call went to the proxy");

        using Child tunnelled = Call(proxy.Address, through);
        Require.SameLines([.. cleartext.Output], await tunnelled.OutputAsync());
        await Wait.UntilAsync(() => Tunnels() > 0);

        using Child refused = Call(proxy.Address, $"http://user:mistyped@127.0.0.1:{port}"), lost = Call(proxy.Address, $"http://127.0.0.1:{Proxy.FreePort()}");
        await refused.FailsAsync(Unavailable, "check HTTPS_PROXY");
        await lost.FailsAsync(Unavailable, "check HTTPS_PROXY");
        Require.That(!refused.Errors.Any(line => line.Contains("mistyped", StringComparison.Ordinal)), "it printed the password");
    }

    private static string[] Solve(string[] tool, Proxy proxy, int rows, Uri server)
    {
        string table = Path.Combine(proxy.Folder, $"{rows}.csv");
        if (!File.Exists(table))
        {
            File.WriteAllLines(table, ["a,b", .. Enumerable.Range(1, rows).Select(row => $"{row},{rows - row}")]);
        }

        return [.. tool, "solve", table, "--supply", "9,5", "--format", "csv", "--server", $"{server}"];
    }
}
