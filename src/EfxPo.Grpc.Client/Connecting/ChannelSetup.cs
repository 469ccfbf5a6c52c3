using EfxPo.V1;
using Grpc.Core;
using Grpc.Net.Client;
using Grpc.Net.Client.Balancer;
using Grpc.Net.Client.Configuration;
using Microsoft.Extensions.DependencyInjection;

namespace EfxPo.Grpc.Client.Connecting;

/// <summary>The channel settings that suit long streams to replicas that come and go.</summary>
internal static class ChannelSetup
{
    public static GrpcChannel Open(IReadOnlyList<string> addresses, EfxPoClientOptions options)
    {
        Uri[] replicas = [.. addresses.Select(Parse)];
        string[] schemes = [.. replicas.Select(replica => replica.Scheme).Distinct()];
        if (replicas.Length != 1 && schemes is not ["http" or "https"])
        {
            throw new ArgumentException("Give one address, or several: all http or all https.", nameof(addresses));
        }

        var channel = new GrpcChannelOptions { HttpHandler = NewHandler(), DisposeHttpClient = true };
        Configure(channel, replicas, options);
        return GrpcChannel.ForAddress(replicas is [var only] ? only : new Uri("static:///efxpo"), channel);
    }

    public static Uri Parse(string address) =>
        Uri.TryCreate(address, UriKind.Absolute, out Uri? uri) && uri.Scheme is "http" or "https" or "dns"
            ? uri
            : throw new ArgumentException(
                $"\"{address}\" is not http://host:port, https://host:port or dns:///name:port.", nameof(address));

    /// <summary>Pings find a peer that vanished without a word, or a proxy that has stopped reading.</summary>
    public static SocketsHttpHandler NewHandler() => new()
    {
        ConnectTimeout = TimeSpan.FromSeconds(10),
        KeepAlivePingDelay = TimeSpan.FromSeconds(10),
        KeepAlivePingTimeout = TimeSpan.FromSeconds(10),
        KeepAlivePingPolicy = HttpKeepAlivePingPolicy.WithActiveRequests,
        EnableMultipleHttp2Connections = true,
    };

    public static void Configure(GrpcChannelOptions channel, Uri[] replicas, EfxPoClientOptions options)
    {
        // A result with rows can be nearly as large as its instance.
        channel.MaxReceiveMessageSize = null;

        // The stock backoff grows to two minutes, and would hide a server that is back.
        channel.InitialReconnectBackoff = TimeSpan.FromMilliseconds(100);
        channel.MaxReconnectBackoff = TimeSpan.FromSeconds(2);
        channel.ServiceConfig = new ServiceConfig { MethodConfigs = { UnaryRetries() } };

        // A request past these is never retried, and large ones are the likeliest to find a server busy.
        channel.MaxRetryBufferSize = null;
        channel.MaxRetryBufferPerCallSize = null;

        if (replicas is not [{ Scheme: "http" or "https" }])
        {
            ResolverFactory resolver = replicas is [_]
                ? new DnsResolverFactory(refreshInterval: TimeSpan.FromSeconds(30))
                : new StaticResolverFactory(_ => replicas.Select(uri => new BalancerAddress(uri.Host, uri.Port)));
            channel.ServiceProvider = new ServiceCollection().AddSingleton(resolver).BuildServiceProvider();
            channel.ServiceConfig.LoadBalancingConfigs.Add(new RoundRobinConfig());
            channel.Credentials = replicas[0].Scheme is "https"
                ? ChannelCredentials.SecureSsl
                : ChannelCredentials.Insecure;
        }

        options.ConfigureChannel?.Invoke(channel);
    }

    private static MethodConfig UnaryRetries()
    {
        var config = new MethodConfig
        {
            RetryPolicy = new RetryPolicy
            {
                MaxAttempts = 5,
                InitialBackoff = TimeSpan.FromMilliseconds(200),
                MaxBackoff = TimeSpan.FromSeconds(2),
                BackoffMultiplier = 2,

                // A call that meets an aged connection just as it closes comes back as INTERNAL.
                RetryableStatusCodes = { StatusCode.Unavailable, StatusCode.Internal },
            },
        };
        foreach (var method in AllocationService.Descriptor.Methods.Where(method => !method.IsServerStreaming))
        {
            config.Names.Add(new MethodName { Service = method.Service.FullName, Method = method.Name });
        }

        return config;
    }
}
