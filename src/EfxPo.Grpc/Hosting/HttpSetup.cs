using EfxPo.Grpc.Http;
using EfxPo.Grpc.Settings;
using EfxPo.Grpc.Solving;
using Microsoft.AspNetCore.Http.Features;

namespace EfxPo.Grpc.Hosting;

/// <summary>What the Http endpoint serves: the JSON routes, gRPC-Web and the page.</summary>
internal static class HttpSetup
{
    public static void MapHttp(this WebApplication app)
    {
        app.UseWhen(http => http.Listener() == Listeners.Http, branch => branch
            .UseStatusCodePages(page => ErrorReply.WriteNoRouteAsync(page.HttpContext))
            .Use(WrapBody)
            .UseGrpcWeb(new GrpcWebOptions { DefaultEnabled = true })
            .Use(ReadWrappedBody));

        RouteGroupBuilder routes = app.MapGroup("").ServedOn(Listeners.Http);
        var edge = ActivatorUtilities.CreateInstance<JsonEdge>(app.Services);
        Engine engine = app.Services.GetRequiredService<Engine>();
        routes.Map("/v1/solve", edge.Serve("Solve", engine.SolveAsync));
        routes.Map("/v1/solve-batch", edge.Serve("SolveBatch", engine.SolveBatchAsync));
        routes.Map("/v1/verify", edge.Serve("Verify", engine.VerifyAsync));
        routes.Map("/v1/divide", edge.Serve("Divide", engine.DivideAsync));
        routes.Map("/v1/audit", edge.Serve("Audit", engine.AuditAsync));

        if (app.Services.GetRequiredService<ServerSettings>().Page.Enabled)
        {
            var tables = ActivatorUtilities.CreateInstance<TableRoute>(app.Services);
            routes.Map("/page/table", edge.ServeText("ReadTable", tables.AnswerAsync));
            var answers = ActivatorUtilities.CreateInstance<AnswerRoute>(app.Services);
            routes.Map("/page/answer", edge.ServeText("AnswerTable", answers.AnswerAsync));
            routes.MapPage();
        }
    }

    private static Task WrapBody(HttpContext http, RequestDelegate next)
    {
        string type = http.Request.ContentType ?? "";
        http.Request.Body = new RequestBody(
            http.Request.BodyReader, type.StartsWith("application/grpc-web-text", StringComparison.OrdinalIgnoreCase));
        return next(http);
    }

    /// <summary>Takes the place of the reader that gRPC-Web has just put in.</summary>
    private static Task ReadWrappedBody(HttpContext http, RequestDelegate next)
    {
        http.Features.Set<IRequestBodyPipeFeature>(new RequestBodyPipeFeature(http));
        return next(http);
    }
}
