using EfxPo.Grpc.Client.Connecting;
using Grpc.Core.Interceptors;
using Microsoft.Extensions.DependencyInjection;

namespace EfxPo.Grpc.Client;

/// <summary>For applications that use dependency injection.</summary>
public static class EfxPoServiceCollectionExtensions
{
    /// <summary>Registers <see cref="EfxPoClient"/> with the gRPC client factory, which owns its channel.</summary>
    /// <param name="services">The application's services.</param>
    /// <param name="address"><c>http://host:port</c>, <c>https://host:port</c> or <c>dns:///name:port</c>.</param>
    /// <param name="options">Null for the defaults.</param>
    /// <returns>The factory's builder, for handlers, interceptors and credentials.</returns>
    /// <exception cref="ArgumentException">The address has none of those forms.</exception>
    public static IHttpClientBuilder AddEfxPoClient(
        this IServiceCollection services, string address, EfxPoClientOptions? options = null)
    {
        Uri uri = ChannelSetup.Parse(address);
        options ??= new();
        return services
            .AddGrpcClient<EfxPoClient>(factory =>
            {
                factory.Address = uri;
                factory.Creator = invoker => new EfxPoClient(invoker.Intercept(new UnaryRetries(options)), options);
            })
            .ConfigurePrimaryHttpMessageHandler(ChannelSetup.NewHandler)
            .ConfigureChannel(channel => ChannelSetup.Configure(channel, [uri], options));
    }
}
