using System.Collections.Concurrent;
using System.Security.Cryptography.X509Certificates;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.Logging;

namespace EfxPo.Grpc.Testing;

/// <summary>Receives OTLP over gRPC on loopback, and keeps each export as it came.</summary>
public sealed class OtlpCollector : IAsyncDisposable
{
    private readonly WebApplication _app;

    private OtlpCollector(X509Certificate2? certificate)
    {
        WebApplicationBuilder builder = WebApplication.CreateSlimBuilder();
        builder.Configuration.Sources.Clear();
        builder.Logging.ClearProviders();
        builder.WebHost.ConfigureKestrel(kestrel => kestrel.Listen(System.Net.IPAddress.Loopback, 0, listen =>
        {
            listen.Protocols = HttpProtocols.Http2;
            if (certificate is not null)
            {
                listen.UseHttps(certificate);
            }
        }));
        _app = builder.Build();
        _app.MapPost("/opentelemetry.proto.collector.trace.v1.TraceService/Export", http => ReceiveAsync(http, Traces));
        _app.MapPost("/opentelemetry.proto.collector.metrics.v1.MetricsService/Export", http => ReceiveAsync(http, Metrics));
    }

    public string Url => _app.Urls.Single();

    public ConcurrentQueue<byte[]> Traces { get; } = [];

    public ConcurrentQueue<byte[]> Metrics { get; } = [];

    public static async Task<OtlpCollector> StartAsync(X509Certificate2? certificate = null)
    {
        var collector = new OtlpCollector(certificate);
        await collector._app.StartAsync();
        return collector;
    }

    public ValueTask DisposeAsync() => _app.DisposeAsync();

    private static async Task ReceiveAsync(HttpContext http, ConcurrentQueue<byte[]> exports)
    {
        using var body = new MemoryStream();
        await http.Request.Body.CopyToAsync(body);
        exports.Enqueue(body.ToArray()[5..]);

        http.Response.ContentType = "application/grpc";
        await http.Response.Body.WriteAsync(RawCall.Prefix(0));
        http.Response.AppendTrailer("grpc-status", "0");
    }
}
