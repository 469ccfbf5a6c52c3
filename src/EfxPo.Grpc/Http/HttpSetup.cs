using EfxPo.Grpc.Hosting;
using EfxPo.Grpc.Settings;
using EfxPo.Grpc.Solving;

namespace EfxPo.Grpc.Http;

/// <summary>What the Http endpoint serves: the JSON routes, gRPC-Web and the page.</summary>
internal static class HttpSetup
{
    public static void MapHttp(this WebApplication app)
    {
        app.UseWhen(http => http.Listener() == Listeners.Http, branch => branch
            .UseStatusCodePages(page => Problems.WriteNoRouteAsync(page.HttpContext))
            .UseGrpcWeb(new GrpcWebOptions { DefaultEnabled = true }));

        RouteGroupBuilder routes = app.MapGroup("").ServedOn(Listeners.Http);
        var edge = ActivatorUtilities.CreateInstance<JsonEdge>(app.Services);
        Engine engine = app.Services.GetRequiredService<Engine>();
        routes.MapPost("/v1/solve", edge.Serve("Solve", engine.SolveAsync));
        routes.MapPost("/v1/solve-batch", edge.Serve("SolveBatch", engine.SolveBatchAsync));
        routes.MapPost("/v1/verify", edge.Serve("Verify", engine.VerifyAsync));

        if (app.Services.GetRequiredService<ServerSettings>().Page.Enabled)
        {
            routes.MapPage();
        }
    }
}
