using System.Security.Cryptography.X509Certificates;
using Grpc.Core;
using Grpc.Health.V1;
using Grpc.Net.Client;

namespace EfxPo.Grpc.Tests.Admission;

public sealed class SecurityTests : IDisposable
{
    private static readonly V1.SolveRequest Example = new() { Instance = Messages.Example.ToWire() };

    private readonly string _folder = Directory.CreateTempSubdirectory("efxpo").FullName;

    public void Dispose() => Directory.Delete(_folder, recursive: true);

    [Fact]
    public async Task ApiKeys_Several_GuardEveryMethodButHealth()
    {
        await File.WriteAllTextAsync($"{_folder}/keys", "secret-b\r\n\nsecret-c\n");
        await using TestServer server = await TestServer.StartAsync(
            ("EfxPo__Security__ApiKeys__0", "secret-a"), ("EfxPo__Security__ApiKeysFile", $"{_folder}/keys"), ("Logging__LogLevel__Default", "Trace"));

        foreach (string header in new[] { "Bearer secret-a", "Bearer secret-b", "bearer secret-c" })
        {
            Assert.NotNull(await server.Client.SolveAsync(Example, new Metadata { { "authorization", header } }));
        }

        foreach (string header in new[] { "Bearer secret-", "Bearer secret-aa", "Bearer ", "secret-a", "Basic secret-a" })
        {
            (await server.Client.SolveAsync(Example, new Metadata { { "authorization", header } }).RefusalAsync()).AssertIs(StatusCode.Unauthenticated, "Bearer");
        }

        foreach (string method in V1.AllocationService.Descriptor.Methods.Select(method => method.Name))
        {
            Assert.Equal(StatusCode.Unauthenticated, (await RawCall.SendAsync(server.Process.Grpc, method, [])).StatusCode);
        }

        HealthCheckResponse health = await new Health.HealthClient(server.Channel).CheckAsync(new HealthCheckRequest());
        Assert.Equal(HealthCheckResponse.Types.ServingStatus.Serving, health.Status);
        Assert.DoesNotContain(server.Process.Output, line => line.Contains("secret-"));
    }

    [Fact]
    public async Task ApiKeysFile_Changed_IsReloadedUnlessEmptyOrGone()
    {
        string file = $"{_folder}/keys";
        await File.WriteAllTextAsync(file, "secret-old");
        await using TestServer server = await TestServer.StartAsync(("EfxPo__Security__ApiKeys__0", "secret-fixed"), ("EfxPo__Security__ApiKeysFile", file));
        async Task<bool> WorksAsync(string key) =>
            await Record.ExceptionAsync(() => server.Client.SolveAsync(Example, new Metadata { { "authorization", $"Bearer {key}" } }).ResponseAsync) is null;

        await File.WriteAllTextAsync(file, "");
        await server.LoggedAsync("has an empty or malformed key");
        File.Delete(file);
        await server.LoggedAsync("ApiKeysFile cannot be read");
        Assert.Equal((true, false), (await WorksAsync("secret-old"), await WorksAsync("")));

        await File.WriteAllTextAsync(file, "secret-new");
        await server.LoggedAsync("Reloaded EfxPo:Security:ApiKeysFile");
        Assert.Equal((false, true, true), (await WorksAsync("secret-old"), await WorksAsync("secret-new"), await WorksAsync("secret-fixed")));
        Assert.DoesNotContain(server.Process.Output, line => line.Contains("secret-"));
    }

    [Fact]
    public async Task ClientCaFile_WithNoEndpointAskingForCertificates_StopsTheStart()
    {
        using var authority = new Authority();
        authority.WriteSecret(_folder);

        var failure = await Assert.ThrowsAsync<InvalidOperationException>(() => ServerProcess.StartAsync(("EfxPo__Security__ClientCaFile", $"{_folder}/ca.crt")));

        Assert.Contains("ClientCaFile has no effect", failure.Message);
    }

    [Fact]
    public async Task ClientCertificates_Required_AdmitOnlyOurAuthoritysAndSpareManagement()
    {
        using var authority = new Authority();
        using var stranger = new Authority("Another authority");
        authority.WriteSecret(_folder);
        await using TestServer server = await TestServer.StartAsync(
            ("Kestrel__Endpoints__Grpc__Url", "https://127.0.0.1:0"),
            ("Kestrel__Endpoints__Grpc__Certificate__Path", $"{_folder}/tls.crt"),
            ("Kestrel__Endpoints__Grpc__Certificate__KeyPath", $"{_folder}/tls.key"),
            ("Kestrel__Endpoints__Grpc__ClientCertificateMode", "RequireCertificate"),
            ("EfxPo__Security__ClientCaFile", $"{_folder}/ca.crt"));

        async Task<V1.SolveResponse> CallAsync(X509Certificate2? certificate)
        {
            using var channel = GrpcChannel.ForAddress(
                server.Process.Grpc, new GrpcChannelOptions { HttpHandler = authority.Client(certificate), DisposeHttpClient = true });
            return await TestServer.ClientOf(channel).SolveAsync(Example);
        }

        Assert.Equal(Messages.Expected(Example.Instance), (await CallAsync(authority.Issue("caller"))).Allocation);
        await Assert.ThrowsAsync<RpcException>(() => CallAsync(null));
        await Assert.ThrowsAsync<RpcException>(() => CallAsync(stranger.Issue("caller")));
        await Wait.UntilAsync(async () => await server.Process.MetricAsync("efxpo_calls_total") == 1);
    }
}
