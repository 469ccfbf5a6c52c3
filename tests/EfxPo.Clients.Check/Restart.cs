using System.Net;
using System.Net.Sockets;

namespace EfxPo.Clients.Check;

/// <summary>An example prints every result once and in order, although its server is stopped and then killed.</summary>
internal static class Restart
{
    private const int Instances = 6000;

    // About a fifth of the upload. Cutting the first two streams short here makes sure that each has work left.
    private const int BytesBeforeRestart = 128 * 1024;

    public static async Task CheckAsync(string[] example)
    {
        V1.Instance[] instances = InstanceFile.Numbered(Instances);
        using var file = new InstanceFile(instances);
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        using var child = new Child([.. example, $"{listener.LocalEndpoint}", file.Path]);

        foreach (string end in new[] { "SIGTERM", "SIGKILL" })
        {
            await using ServerProcess server = await ServerProcess.StartAsync();
            _ = RelayAsync(await AcceptAsync(listener), server.Grpc, BytesBeforeRestart);
            await Wait.UntilAsync(async () => await server.MetricAsync("efxpo_instances_total") >= 512);
            if (end is "SIGTERM")
            {
                await server.TerminateAsync();
                await server.ExitAsync();
            }
        }

        await using ServerProcess last = await ServerProcess.StartAsync();
        _ = RelayAsync(await AcceptAsync(listener), last.Grpc, long.MaxValue);
        Require.SameLines(InstanceFile.Lines(instances), await child.OutputAsync());
        Require.That(await last.MetricAsync("efxpo_instances_total") < Instances, "it started again instead of resuming");
    }

    private static Task<TcpClient> AcceptAsync(TcpListener listener) => listener.AcceptTcpClientAsync().WaitAsync(Wait.Patience);

    /// <summary>Joins a client to the server until the server goes away, passing on only so much of the upload.</summary>
    private static async Task RelayAsync(TcpClient client, Uri address, long mostBytes)
    {
        using (client)
        {
            using var server = new TcpClient(address.Host, address.Port);
            _ = UploadAsync(client.GetStream(), server.GetStream(), mostBytes);
            await server.GetStream().CopyToAsync(client.GetStream());
        }
    }

    private static async Task UploadAsync(Stream client, Stream server, long mostBytes)
    {
        byte[] buffer = new byte[4096];
        for (int read; (read = await client.ReadAsync(buffer)) > 0; mostBytes -= read)
        {
            await server.WriteAsync(buffer.AsMemory(0, mostBytes > 0 ? read : 0));
        }
    }
}
