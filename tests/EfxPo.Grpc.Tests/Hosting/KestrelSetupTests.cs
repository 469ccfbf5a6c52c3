using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;
using EfxPo.Grpc.Tests.Http;
using Grpc.Core;
using Grpc.Net.Client;
using static EfxPo.Grpc.Tests.Calls.Http2;

namespace EfxPo.Grpc.Tests.Hosting;

public class KestrelSetupTests(DefaultServer fixture) : IClassFixture<DefaultServer>
{
    private static readonly V1.SolveRequest Example = new() { Instance = Messages.Example.ToWire() };

    private readonly TestServer _server = fixture.Server;

    [Fact]
    public async Task Call_ThroughAProxyThatEndsTls_IsAnswered()
    {
        using var authority = new Authority();
        using X509Certificate2 certificate = authority.Issue();
        using var proxy = new TcpListener(IPAddress.Loopback, 0);
        proxy.Start();
        using var channel = GrpcChannel.ForAddress($"https://{proxy.LocalEndpoint}", new() { HttpHandler = authority.Client(), DisposeHttpClient = true });
        using AsyncUnaryCall<V1.SolveResponse> call = TestServer.ClientOf(channel).SolveAsync(Example);

        using TcpClient front = await proxy.AcceptTcpClientAsync(), back = new("127.0.0.1", _server.Process.Grpc.Port);
        await using var tls = new SslStream(front.GetStream());
        await tls.AuthenticateAsServerAsync(new SslServerAuthenticationOptions { ServerCertificate = certificate, ApplicationProtocols = [SslApplicationProtocol.Http2] });
        _ = Task.WhenAll(tls.CopyToAsync(back.GetStream()), back.GetStream().CopyToAsync(tls));

        Assert.Equal(Messages.Expected(Example.Instance), (await call).Allocation);
    }

    [Fact]
    public async Task Port_InUse_IsToldInOneLine()
    {
        var failure = await Assert.ThrowsAsync<InvalidOperationException>(
            () => ServerProcess.StartAsync(("Kestrel__Endpoints__Http__Url", $"http://{_server.Process.Http.Authority}")));

        Assert.Equal(
            $"exit code 2: The server cannot start. Failed to bind to address http://{_server.Process.Http.Authority}: address already in use.",
            failure.Message);
    }

    [Fact]
    public async Task Connection_ToAnEndpointOfAnotherName_IsRetiredAtItsAge()
    {
        string path = Path.Combine(Path.GetTempPath(), Path.GetRandomFileName());
        await using TestServer server = await TestServer.StartAsync(
            ("Kestrel__Endpoints__Extra__Url", $"http://unix:{path}"), ("EfxPo__Timeouts__MaxConnectionAge", "00:00:01"));
        using var socket = new Socket(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);
        await socket.ConnectAsync(new UnixDomainSocketEndPoint(path));
        File.Delete(path);

        // Kestrel by itself keeps an idle connection for longer than the tests' patience.
        Assert.Equal(0, await socket.ReceiveAsync(new byte[1]).WaitAsync(Wait.Patience));
    }

    [Fact]
    public void Server_HoldsNoInotifyInstance()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Only Linux has inotify.");

        string?[] held = [.. new DirectoryInfo($"/proc/{_server.Process.Id}/fd").GetFileSystemInfos().Select(file => file.LinkTarget)];

        Assert.Contains("anon_inode:[eventpoll]", held);
        Assert.DoesNotContain("anon_inode:inotify", held);
    }

    [Fact]
    public async Task Connection_SilentOnHttp1_IsDueForAProbeWithinKeepAlive()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Only Linux lists its sockets' timers.");
        const string ProbeTimer = "02:";
        using var caller = new TcpClient("127.0.0.1", _server.Process.Http.Port);
        string ends = $":{_server.Process.Http.Port:X4} 0100007F:{((IPEndPoint)caller.Client.LocalEndPoint!).Port:X4} ";
        string? timer = null;

        await Wait.UntilAsync(() =>
        {
            timer = File.ReadLines("/proc/net/tcp").FirstOrDefault(line => line.Contains(ends))?.Split(' ', StringSplitOptions.RemoveEmptyEntries)[5];
            return timer?.StartsWith(ProbeTimer, StringComparison.Ordinal) is true;
        });

        // In hundredths of a second. The system's own wait is two hours.
        Assert.InRange(Convert.ToInt32(timer![ProbeTimer.Length..], fromBase: 16), 0, 3000);
    }

    [Fact]
    public async Task Body_LargeAndWithoutAKey_GetsItsRefusal()
    {
        await using TestServer server = await ServerPool.BorrowAsync(Setups.Keyed);

        using StreamReader reply = await server.BeginAsync("content-length: 40000000", new string(' ', 40_000_000));

        Assert.Equal("401", await reply.StatusAsync());
    }

    [Fact]
    public async Task Metadata_UnderTwiceTheLimit_FailsOnlyItsOwnCall()
    {
        Assert.NotNull(await _server.Client.SolveAsync(Example, new Metadata { { "padding", new string('x', 31_000) } }));

        // The stock client refuses to send more once it has heard the server's limit, so this is HTTP/2 by hand:
        // GET, http, / and a header of 60,000 bytes, in HPACK.
        byte[] block = [0x82, 0x86, 0x84, 0, 7, .. "padding"u8, 0x7F, 0xE1, 0xD3, 0x03, .. Enumerable.Repeat((byte)'x', 60_000)];
        byte[][] parts = [.. block.Chunk(16_000)];
        using var socket = new TcpClient("127.0.0.1", _server.Process.Grpc.Port);
        NetworkStream wire = socket.GetStream();
        await wire.WriteAsync((byte[])[
            .. Preface, .. Frame(Headers, EndStream, 1, parts[0]),
            .. parts[1..^1].SelectMany(part => Frame(Continuation, 0, 1, part)), .. Frame(Continuation, EndHeaders, 1, parts[^1])]);

        byte[] head = new byte[9], payload = [];
        while (head[3] != Headers)
        {
            await wire.ReadExactlyAsync(head).AsTask().WaitAsync(Wait.Patience);
            await wire.ReadExactlyAsync(payload = new byte[(head[1] << 8) | head[2]]);
        }

        Assert.Contains("431", System.Text.Encoding.Latin1.GetString(payload.AsSpan(0, 6)));
    }
}
