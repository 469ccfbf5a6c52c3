// The baseline of the service benchmarks: a stock Grpc.AspNetCore server that parses each request and solves nothing.
using EfxPo.IdleServer;
using EfxPo.V1;
using Microsoft.AspNetCore.Server.Kestrel.Core;

WebApplicationBuilder builder = WebApplication.CreateSlimBuilder(args);
builder.Logging.SetMinimumLevel(LogLevel.Warning);
builder.WebHost.ConfigureKestrel(kestrel =>
{
    kestrel.ConfigureEndpointDefaults(endpoint => endpoint.Protocols = HttpProtocols.Http2);
    kestrel.Limits.MaxRequestBodySize = null;
});
builder.Services.AddGrpc(grpc => grpc.MaxReceiveMessageSize = null);

// The real server's answers to the very requests that the benchmark will send: as results, and then as columns.
using (FileStream file = File.OpenRead(builder.Configuration["Answers"]!))
{
    SolveBatchResponse answers = SolveBatchResponse.Parser.ParseDelimitedFrom(file);
    List<SolveColumnsResponse> columns = [];
    while (file.Position < file.Length)
    {
        columns.Add(SolveColumnsResponse.Parser.ParseDelimitedFrom(file));
    }

    builder.Services.AddSingleton(new IdleService(answers.Results, columns));
}

WebApplication app = builder.Build();
app.MapGrpcService<IdleService>();
await app.StartAsync();

// The lines that the real server prints, so that the same code can start both.
foreach ((string url, string name) in app.Urls.Zip(["Grpc", "Http", "Management"]))
{
    Console.WriteLine($"Now listening on: {url} ({name})");
}

await app.WaitForShutdownAsync();
