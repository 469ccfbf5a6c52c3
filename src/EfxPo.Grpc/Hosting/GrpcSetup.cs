using EfxPo.Grpc.Calls;
using Google.Protobuf;
using Google.Protobuf.Reflection;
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
        var commented = ReadContract().Services.Single();
        services.AddSingleton(new ReflectionServiceImpl(commented, Health.Descriptor));
        services.AddSingleton(new ReflectionV1ServiceImpl(commented, Health.Descriptor));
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

    /// <summary>The contract with its comments, as Contract.props embeds it.</summary>
    private static FileDescriptor ReadContract()
    {
        using Stream embedded = typeof(GrpcSetup).Assembly.GetManifestResourceStream("contract.binpb")!;
        IEnumerable<ByteString> files = FileDescriptorSet.Parser.ParseFrom(embedded).File.Select(f => f.ToByteString());
        return FileDescriptor.BuildFromByteStrings(files).Single();
    }
}
