using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;
using Grpc.Core;
using Grpc.Net.Client;

namespace EfxPo.Grpc.Tests.Hosting;

public sealed class TlsSetupTests : IDisposable
{
    private const string Own = "Kestrel__Endpoints__Grpc__Certificate";

    private static readonly V1.SolveRequest Example = new() { Instance = Messages.Example.ToWire() };

    private readonly string _folder = Directory.CreateTempSubdirectory("efxpo").FullName;
    private readonly Authority _root = new();

    public TlsSetupTests() => _root.WriteSecret(_folder);

    public void Dispose()
    {
        _root.Dispose();
        Directory.Delete(_folder, recursive: true);
    }

    [Theory]
    [InlineData(Own)]
    [InlineData("Kestrel__Certificates__Default")]
    [InlineData("Kestrel__Endpoints__Grpc__Sni__*__Certificate")]
    public async Task Certificate_RenewedUnderAStream_IsSwappedWithoutCuttingItOrAskingTheIssuer(string section)
    {
        using var silentIssuer = new TcpListener(IPAddress.Loopback, 0);
        silentIssuer.Start();
        var address = new X509AuthorityInformationAccessExtension(null, [$"http://{silentIssuer.LocalEndpoint}/ca.crt"]);
        _root.WriteSecret(_folder, "first", address);
        await using TestServer server = await StartAsync(section);
        using GrpcChannel channel = Connect(server);
        using SolveStream stream = await TestServer.ClientOf(channel).SolveStream().PingAsync();

        _root.WriteSecret(_folder, "renewed", address);

        // Each look is a handshake, and fails the test if the port has closed.
        await Wait.UntilAsync(async () => await PresentedAsync(server) == "CN=renewed");
        await stream.PingAsync();
        Assert.False(silentIssuer.Pending());
    }

    [Fact]
    public async Task Certificate_InAPfxBehindASwappedLink_IsRenewed()
    {
        foreach (string name in new[] { "old", "new" })
        {
            await File.WriteAllBytesAsync($"{Directory.CreateDirectory($"{_folder}/{name}")}/tls.pfx", _root.Issue(name).Export(X509ContentType.Pkcs12, "word"));
        }

        // As a Kubernetes volume has them.
        Directory.CreateSymbolicLink($"{_folder}/..data", "old");
        File.CreateSymbolicLink($"{_folder}/tls.pfx", "..data/tls.pfx");
        await using TestServer server = await TestServer.StartAsync(
            ("Kestrel__Endpoints__Grpc__Url", "https://127.0.0.1:0"), ($"{Own}__Path", $"{_folder}/tls.pfx"), ($"{Own}__Password", "word"));
        Assert.Equal("CN=old", await PresentedAsync(server));

        Directory.Delete($"{_folder}/..data");
        Directory.CreateSymbolicLink($"{_folder}/..data", "new");

        await Wait.UntilAsync(async () => await PresentedAsync(server) == "CN=new");
    }

    [Fact]
    public async Task Certificate_ForAnotherKeyOrOnlyForClients_LeavesTheOldInUse()
    {
        const string Cause = "its extended key usage lacks serverAuth";
        await using TestServer server = await StartAsync(Own);

        await File.WriteAllTextAsync($"{_folder}/tls.crt", _root.Issue("keyless").ExportCertificatePem());
        await server.LoggedAsync("Grpc:Certificate has changed, but what it held before stays in use");
        Assert.Equal("CN=localhost", await PresentedAsync(server));

        _root.WriteSecret(_folder, "client", new X509EnhancedKeyUsageExtension([new("1.3.6.1.5.5.7.3.2")], critical: false));
        await server.LoggedAsync(Cause);
        Assert.Equal("CN=localhost", await PresentedAsync(server));
        Assert.Contains(Cause, (await Assert.ThrowsAsync<InvalidOperationException>(() => StartAsync(Own))).Message);
    }

    [Fact]
    public async Task Certificate_OfEachHost_IsChosenByTheClosestName()
    {
        (string Pattern, string Asked)[] hosts = [("*.example", "b.example"), ("*.deep.example", "a.deep.example"), ("a.example", "a.example")];
        List<(string, string)> settings = [("Kestrel__Endpoints__Grpc__Sni__*__Protocols", "Http2")];
        foreach ((string pattern, string asked) in hosts)
        {
            _root.WriteSecret(Directory.CreateDirectory($"{_folder}/{asked}").FullName, asked);
            settings.Add(($"Kestrel__Endpoints__Grpc__Sni__{pattern}__Certificate__Path", $"{_folder}/{asked}/tls.crt"));
            settings.Add(($"Kestrel__Endpoints__Grpc__Sni__{pattern}__Certificate__KeyPath", $"{_folder}/{asked}/tls.key"));
        }

        await using TestServer server = await StartAsync(Own, [.. settings]);

        await Assert.AllAsync(hosts, async host => Assert.Equal($"CN={host.Asked}", await PresentedAsync(server, host.Asked)));
        Assert.Equal("CN=localhost", await PresentedAsync(server));
    }

    [Fact]
    public async Task Authorities_Changed_AreReloadedUnlessEmpty()
    {
        using var next = new Authority("Next authority");
        await using TestServer server = await StartMutualAsync();

        await File.WriteAllTextAsync($"{_folder}/ca.crt", "");
        await server.LoggedAsync("ClientCaFile has no certificate in PEM");
        Assert.True(await IsAdmittedAsync(server, _root.Issue()));

        await File.WriteAllTextAsync($"{_folder}/ca.crt", next.Root.ExportCertificatePem());
        await server.LoggedAsync("Reloaded EfxPo:Security:ClientCaFile");
        Assert.True(await IsAdmittedAsync(server, next.Issue()));
        Assert.False(await IsAdmittedAsync(server, _root.Issue()));
    }

    [Fact]
    public async Task Authorities_OnlyAnIntermediate_AdmitWhatItIssuedAndNothingElse()
    {
        using Authority listed = new("Listed", _root), below = new("Below", listed), sibling = new("Sibling", _root);
        using Authority namesake = new("Listed"), noAuthority = new("A mere client", listed, mayIssue: false);
        await File.WriteAllTextAsync($"{_folder}/ca.crt", listed.Root.ExportCertificatePem());
        await using TestServer server = await StartMutualAsync();

        Assert.True(await IsAdmittedAsync(server, listed.Issue()));
        Assert.True(await IsAdmittedAsync(server, listed.Issue(), listed.Root, _root.Root));
        Assert.True(await IsAdmittedAsync(server, below.Issue(), below.Root));

        Assert.False(await IsAdmittedAsync(server, _root.Issue()));
        Assert.False(await IsAdmittedAsync(server, sibling.Issue(), sibling.Root));
        Assert.False(await IsAdmittedAsync(server, namesake.Issue()));
        Assert.False(await IsAdmittedAsync(server, noAuthority.Issue(), noAuthority.Root));
        Assert.False(await IsAdmittedAsync(server, listed.Issue(hasExpired: true)));
        Assert.False(await IsAdmittedAsync(server, null));
        foreach (string cause in new[] { "is from no authority in EfxPo:Security:ClientCaFile", "NotTimeValid", "it sent no certificate" })
        {
            await server.LoggedAsync(cause);
        }
    }

    [Fact]
    public async Task ClientCertificates_RequiredOfEveryHost_AreStillRequired()
    {
        await using TestServer server = await StartMutualAsync("Kestrel__Endpoints__Grpc__Sni__*__Certificate");

        Assert.True(await IsAdmittedAsync(server, _root.Issue()));
        Assert.False(await IsAdmittedAsync(server, null));
    }

    private async Task<string> PresentedAsync(TestServer server, string host = "127.0.0.1")
    {
        using var socket = new TcpClient("127.0.0.1", server.Process.Grpc.Port);
        await using var tls = new SslStream(socket.GetStream());
        using SocketsHttpHandler trusting = _root.Client();
        trusting.SslOptions.TargetHost = host;
        trusting.SslOptions.ApplicationProtocols = [SslApplicationProtocol.Http2];
        trusting.SslOptions.AllowTlsResume = false;
        await tls.AuthenticateAsClientAsync(trusting.SslOptions).WaitAsync(Wait.Patience);
        return tls.RemoteCertificate!.Subject;
    }

    private Task<TestServer> StartAsync(string section, params (string, string)[] more) => TestServer.StartAsync(
    [
        ("Kestrel__Endpoints__Grpc__Url", "https://127.0.0.1:0"),
        ($"{section}__Path", $"{_folder}/tls.crt"),
        ($"{section}__KeyPath", $"{_folder}/tls.key"),
        .. more,
    ]);

    private Task<TestServer> StartMutualAsync(string section = Own) => StartAsync(
        section, ("Kestrel__Endpoints__Grpc__ClientCertificateMode", "RequireCertificate"), ("EfxPo__Security__ClientCaFile", $"{_folder}/ca.crt"));

    private GrpcChannel Connect(TestServer server, X509Certificate2? certificate = null, params X509Certificate2[] chain)
    {
        SocketsHttpHandler handler = _root.Client();
        handler.SslOptions.LocalCertificateSelectionCallback = null;
        handler.SslOptions.ClientCertificateContext = certificate is null ? null : SslStreamCertificateContext.Create(certificate, [.. chain], offline: true);
        return GrpcChannel.ForAddress(server.Process.Grpc, new() { HttpHandler = handler, DisposeHttpClient = true });
    }

    private async Task<bool> IsAdmittedAsync(TestServer server, X509Certificate2? certificate, params X509Certificate2[] chain)
    {
        using GrpcChannel channel = Connect(server, certificate, chain);
        return await Record.ExceptionAsync(() => TestServer.ClientOf(channel).SolveAsync(Example).ResponseAsync) is not RpcException;
    }
}
