using EfxPo.Grpc.Calls;
using Grpc.AspNetCore.Server.Model;
using Grpc.Health.V1;
using Grpc.Reflection;

namespace EfxPo.Grpc.Hosting;

/// <summary>The three gRPC services: ours, health and reflection.</summary>
internal static class GrpcSetup
{
    public static void AddGrpcServices(this IServiceCollection services)
    {
        // The stock reader serves only health and reflection. Their requests are tiny, and this bounds their inflation.
        services.AddGrpc(grpc => grpc.MaxReceiveMessageSize = 1024);
        services.AddSingleton<AllocationService>()
            .AddSingleton<IServiceMethodProvider<AllocationService>, MethodBinder>();

        services.AddGrpcHealthChecks(health => health.Services.Map(V1.AllocationService.Descriptor.FullName, _ => true))
            .AddCheck<Drain>("accepting");

        // Reflection finds services by their generated base classes, and ours has none.
        services.AddSingleton(new ReflectionServiceImpl(V1.AllocationService.Descriptor, Health.Descriptor));
        services.AddSingleton(new ReflectionV1ServiceImpl(V1.AllocationService.Descriptor, Health.Descriptor));
        services.AddGrpcReflection();
    }

    public static void MapGrpcServices(this WebApplication app)
    {
        app.MapGrpcService<AllocationService>();
        app.MapGrpcHealthChecksService();

        var guard = ActivatorUtilities.CreateInstance<ReflectionGuard>(app.Services);
        app.MapGrpcReflectionService().Finally(route =>
        {
            RequestDelegate serve = route.RequestDelegate!;
            route.RequestDelegate = http => guard.ServeAsync(http, serve);
        });
    }
}
