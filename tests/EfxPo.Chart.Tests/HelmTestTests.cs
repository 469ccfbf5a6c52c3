using System.Net;
using Google.Protobuf;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.Logging;

namespace EfxPo.Chart.Tests;

/// <summary>The command of the test's pod fails when it should.</summary>
public sealed class HelmTestTests : IDisposable
{
    private readonly Secrets _secrets = new();

    [Fact]
    public async Task HelmTest_FailsWithTheWrongSecrets()
    {
        Release release = await Release.RenderAsync("", "client-certificates", "api-keys");
        await using Installation pod = await Installation.StartAsync(release, _secrets);

        File.WriteAllText(_secrets.PathOf("api-keys", "current"), "unknown-key");
        (await pod.HelmTestAsync()).FailedWith("Unauthenticated");

        _secrets.Servers.WriteSecret(_secrets.Folder("server-tls"));
        (await pod.HelmTestAsync("--timeout-seconds=0")).FailedWith("certificate was rejected");
    }

    [Fact]
    public async Task HelmTest_PresentsTheServersOwnCertificateByDefault()
    {
        Release release = await Release.RenderAsync("tls: {secretName: server-tls, clientCa: {secretName: server-tls}}");
        await using Installation pod = await Installation.StartAsync(release, _secrets);

        (await pod.HelmTestAsync()).Succeeded();
    }

    [Fact]
    public async Task HelmTest_OutwaitsUnavailableAndFailsOnAWrongAnswer()
    {
        byte[] swapped = V1.SolveResponse.Parser.ParseJson("""
            {"allocation": {"segments": [{"bundle": {"first": 2}, "rows": [1]}, {"bundle": {"second": 2}, "rows": [0]}]}}
            """).ToByteArray();
        WebApplicationBuilder builder = WebApplication.CreateSlimBuilder();
        builder.Logging.ClearProviders();
        builder.WebHost.ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0, port => port.Protocols = HttpProtocols.Http2));
        await using WebApplication faulty = builder.Build();
        int calls = 0;
        faulty.Run(async http =>
        {
            http.Response.ContentType = "application/grpc";
            await http.Response.Body.WriteAsync((byte[])[0, 0, 0, 0, (byte)swapped.Length, .. swapped]);
            http.Response.AppendTrailer("grpc-status", ++calls == 1 ? "14" : "0");
        });
        await faulty.StartAsync();
        await using Installation pod = await Installation.StartAsync(await Release.RenderAsync(), _secrets);

        (await pod.HelmTestAsync($"--url={faulty.Urls.Single()}")).FailedWith("a wrong answer");
        Assert.Equal(2, calls);
    }

    public void Dispose() => _secrets.Dispose();
}
