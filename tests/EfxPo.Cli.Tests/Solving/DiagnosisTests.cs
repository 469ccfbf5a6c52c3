using EfxPo.Cli.Terminals;
using EfxPo.Grpc.Testing;
using static EfxPo.Cli.Tests.Invocation;

namespace EfxPo.Cli.Tests.Solving;

/// <summary>What needs a real proxy is in scripts/check-proxies.</summary>
public sealed class DiagnosisTests(DiagnosisTests.Servers servers) : IClassFixture<DiagnosisTests.Servers>
{
    private const string Trusting = "--ca-cert ours/ca.crt";
    private const string Known = $"{Trusting} --client-cert ours/tls.crt --client-key ours/tls.key";

    [Theory]
    [InlineData(Known)]
    [InlineData($"{Trusting} --client-cert ours/both.pem")]
    public async Task Call_PrivateAuthorityAndClientCertificate_Works(string options) =>
        Assert.Equal(new(ExitCode.Success, Teams.Answer, ""), await SolveAsync(Teams.Table, servers.Fill($"--server https://127.0.0.1:TLS {options}")));

    [Theory]
    [InlineData("https://127.0.0.1:TLS", "is not trusted .* pass its authority as --ca-cert")]
    [InlineData("https://127.0.0.1:TLS --ca-cert theirs/ca.crt", "is not trusted .* --ca-cert must hold")]
    [InlineData($"https://localhost:TLS {Known}", "certificate is not for localhost")]
    [InlineData($"https://127.0.0.1:TLS {Trusting}", "asked for a client certificate: pass --client-cert")]
    [InlineData($"https://127.0.0.1:TLS {Trusting} --client-cert theirs/both.pem", "may not trust --client-cert.*ClientCaFile")]
    [InlineData("http://127.0.0.1:TLS", "start --server with https://")]
    [InlineData("https://127.0.0.1:PLAIN", "start --server with http://")]
    public async Task Call_TlsFails_NamesTheCauseAndItsSetting(string server, string pattern) =>
        AssertUnavailable(pattern, await SolveAsync(Teams.Table, servers.Fill($"--server {server}")));

    [Theory]
    [InlineData(Trusting, "--ca-cert needs --server")]
    [InlineData($"--server http://127.0.0.1:PLAIN {Trusting}", "--ca-cert needs a --server that starts with https://")]
    [InlineData("--server https://127.0.0.1:TLS --client-key ours/tls.key", "--client-key needs --client-cert")]
    [InlineData("--server https://127.0.0.1:TLS --ca-cert ours/none.crt", "none.crt: there is no such file")]
    [InlineData("--server https://127.0.0.1:TLS --ca-cert ours/tls.key", "--ca-cert has no certificate")]
    [InlineData("--server https://127.0.0.1:TLS --client-cert ours/tls.crt", "pass --client-key")]
    [InlineData("--server https://127.0.0.1:TLS --client-cert ours/tls.crt --client-key theirs/tls.key", "--client-key must hold the private key")]
    public async Task Open_BadTlsOptions_AreRefused(string options, string message) =>
        (await SolveAsync(Teams.Table, servers.Fill(options))).AssertRefused(message);

    [Fact]
    public async Task Call_SlowLink_NamesTheServersSetting()
    {
        using var link = new Link(servers.Plain.Grpc) { BytesPerSecond = 5000 };
        string table = "a,b\n" + string.Concat(Enumerable.Range(1, 20_000).Select(row => $"{row},7\n"));
        AssertUnavailable("too slow .* raise EfxPo:Timeouts:Read", await SolveAsync(table, $"--server {link.Address}"));
    }

    [Fact]
    public async Task Batch_ServerIgnoresTheRules_Fails()
    {
        await using OldReplica old = await OldReplica.StartAsync(servers.Plain.Grpc);
        AssertUnavailable("the server is too old", await new Invocation($"batch --server {old.Address}")
        {
            Input = new MemoryStream(Utf8("""{"agents": {"firstValues": [1], "secondValues": [2]}, "rules": {"chores": true}}""")),
        }.RunAsync());
    }

    private static void AssertUnavailable(string pattern, Printed printed)
    {
        Assert.Matches($"^error: .*{pattern}.*\n$", printed.Errors);
        Assert.Equal((ExitCode.Unavailable, ""), (printed.ExitCode, printed.Output));
    }

    /// <summary>One without TLS, and one that wants a client certificate from the authority "ours".</summary>
    public sealed class Servers : IAsyncLifetime
    {
        private readonly string _folder = Directory.CreateTempSubdirectory("efxpo").FullName;
        private ServerProcess _tls = null!;

        public ServerProcess Plain { get; private set; } = null!;

        public string Fill(string options) => options
            .Replace("TLS", $"{_tls.Grpc.Port}").Replace("PLAIN", $"{Plain.Grpc.Port}")
            .Replace(" ours/", $" {_folder}/ours/").Replace(" theirs/", $" {_folder}/theirs/");

        public async ValueTask InitializeAsync()
        {
            foreach (string name in new[] { "ours", "theirs" })
            {
                string folder = Directory.CreateDirectory($"{_folder}/{name}").FullName;
                using var authority = new Authority(name);
                authority.WriteSecret(folder, "efxpo.test");
                File.WriteAllLines($"{folder}/both.pem", [File.ReadAllText($"{folder}/tls.key"), File.ReadAllText($"{folder}/tls.crt")]);
            }

            Plain = await ServerProcess.StartAsync(("EfxPo__Timeouts__Read", "00:00:02"));
            _tls = await ServerProcess.StartAsync(
                ("Kestrel__Endpoints__Grpc__Url", "https://127.0.0.1:0"),
                ("Kestrel__Endpoints__Grpc__Certificate__Path", $"{_folder}/ours/tls.crt"),
                ("Kestrel__Endpoints__Grpc__Certificate__KeyPath", $"{_folder}/ours/tls.key"),
                ("Kestrel__Endpoints__Grpc__ClientCertificateMode", "RequireCertificate"),
                ("EfxPo__Security__ClientCaFile", $"{_folder}/ours/ca.crt"));
        }

        public async ValueTask DisposeAsync()
        {
            await Plain.DisposeAsync();
            await _tls.DisposeAsync();
            Directory.Delete(_folder, recursive: true);
        }
    }
}
