using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;
using EfxPo.Grpc.Tests.Http;
using Grpc.Core;
using Grpc.Net.Client;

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
    public void Server_HoldsNoInotifyInstance()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Only Linux has inotify.");

        string?[] held = [.. new DirectoryInfo($"/proc/{_server.Process.Id}/fd").GetFileSystemInfos().Select(file => file.LinkTarget)];

        Assert.Contains("anon_inode:[eventpoll]", held);
        Assert.DoesNotContain("anon_inode:inotify", held);
    }

    [Fact]
    public async Task Body_LargeAndWithoutAKey_GetsItsRefusal()
    {
        await using TestServer server = await TestServer.StartAsync(("EfxPo__Security__ApiKeys__0", "key"));

        using StreamReader reply = await server.BeginAsync("content-length: 40000000", new string(' ', 40_000_000));

        Assert.Equal("401", await reply.StatusAsync());
    }

    [Fact]
    public async Task Metadata_UnderTwiceTheLimit_FailsOnlyItsOwnCall()
    {
        // The stock client would refuse to send it, once it has heard the server's limit.
        using var http = new HttpClient();
        using var request = new HttpRequestMessage(HttpMethod.Get, _server.Process.Grpc)
        {
            Version = HttpVersion.Version20,
            VersionPolicy = HttpVersionPolicy.RequestVersionExact,
            Headers = { { "padding", new string('x', 60_000) } },
        };

        Assert.NotNull(await _server.Client.SolveAsync(Example, new Metadata { { "padding", new string('x', 31_000) } }));
        Assert.Equal(HttpStatusCode.RequestHeaderFieldsTooLarge, (await http.SendAsync(request)).StatusCode);
    }
}
