using System.Net;
using System.Net.Sockets;

namespace EfxPo.Grpc.Testing;

/// <summary>A network between clients and a server, whose uploads can be slowed down or held back.</summary>
public sealed class Link : IDisposable
{
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(20);

    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly CancellationTokenSource _closed = new();
    private long _uploaded;

    public Link(Uri server)
    {
        Server = server;
        _listener.Start();
        Address = new Uri($"{server.Scheme}://{_listener.LocalEndpoint}");
        _ = AcceptAsync(_closed.Token);
    }

    public Uri Address { get; }

    /// <summary>Where new connections go.</summary>
    public Uri Server { get; set; }

    /// <summary>For each connection. Null is no limit.</summary>
    public int? BytesPerSecond { get; set; }

    /// <summary>Uploads wait while this is false.</summary>
    public Func<bool> IsOpen { get; set; } = () => true;

    public long Uploaded => Interlocked.Read(ref _uploaded);

    public void Dispose()
    {
        _closed.Cancel();
        _listener.Dispose();
    }

    private async Task AcceptAsync(CancellationToken closed)
    {
        while (true)
        {
            _ = JoinAsync(await _listener.AcceptTcpClientAsync(closed), closed);
        }
    }

    private async Task JoinAsync(TcpClient accepted, CancellationToken closed)
    {
        using TcpClient client = accepted, server = new() { NoDelay = true };
        await server.ConnectAsync(Server.Host, Server.Port, closed);
        await Task.WhenAny(UploadAsync(client.GetStream(), server.GetStream(), closed), server.GetStream().CopyToAsync(client.GetStream(), closed));
    }

    private async Task UploadAsync(Stream client, Stream server, CancellationToken closed)
    {
        byte[] buffer = new byte[1 << 16];
        using var ticks = new PeriodicTimer(Tick);
        for (int read = 1; read > 0;)
        {
            read = await client.ReadAsync(buffer.AsMemory(0, (int)Math.Min(buffer.Length, (BytesPerSecond ?? int.MaxValue) * Tick.TotalSeconds)), closed);
            for (bool isEarly = BytesPerSecond is not null; isEarly || !IsOpen(); isEarly = false)
            {
                await ticks.WaitForNextTickAsync(closed);
            }

            await server.WriteAsync(buffer.AsMemory(0, read), closed);
            Interlocked.Add(ref _uploaded, read);
        }
    }
}
