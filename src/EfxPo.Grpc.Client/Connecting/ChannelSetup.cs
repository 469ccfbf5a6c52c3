using System.Net;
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

    public static SocketsHttpHandler NewHandler() => new()
    {
        ConnectTimeout = TimeSpan.FromSeconds(10),
        EnableMultipleHttp2Connections = true,

        // Pings find a peer that vanished without a word, or a proxy that has stopped reading.
        KeepAlivePingDelay = TimeSpan.FromSeconds(10),
        KeepAlivePingTimeout = TimeSpan.FromSeconds(10),
        KeepAlivePingPolicy = HttpKeepAlivePingPolicy.WithActiveRequests,

        // A window's updates queue behind the upload. HAProxy 2.6 stops reading that when its server does, and the
        // server stops when its replies wait for the window. So leave room for every reply that can be on its way.
        InitialHttp2StreamWindowSize = 16 << 20,
    };

    public static void Configure(GrpcChannelOptions channel, Uri[] replicas, EfxPoClientOptions options)
    {
        // A result with rows can be nearly as large as its instance.
        channel.MaxReceiveMessageSize = null;

        // The stock backoff grows to two minutes, and would hide a server that is back.
        channel.InitialReconnectBackoff = TimeSpan.FromMilliseconds(100);
        channel.MaxReconnectBackoff = TimeSpan.FromSeconds(2);
        channel.ServiceConfig = new ServiceConfig();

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
        bool isBalanced = channel.ServiceConfig?.LoadBalancingConfigs.Count > 0;
        ChooseRoute(channel.HttpHandler, !isBalanced && replicas is [{ Scheme: "https" } only] ? only : null);
    }

    /// <summary>
    /// A forward proxy, such as that of HTTPS_PROXY, can carry gRPC only as a TLS tunnel to one address. Left alone,
    /// the channel connects to the server while its handler speaks to it as to the proxy.
    /// </summary>
    private static void ChooseRoute(HttpMessageHandler? handler, Uri? tunnelTo)
    {
        while (handler is DelegatingHandler outer)
        {
            handler = outer.InnerHandler;
        }

        // With a callback it makes its own connections, or already serves another channel.
        if (handler is not SocketsHttpHandler { UseProxy: true, ConnectCallback: null } sockets)
        {
            return;
        }

        IWebProxy proxy = sockets.Proxy ?? HttpClient.DefaultProxy;
        if (tunnelTo is null || proxy.IsBypassed(tunnelTo) || proxy.GetProxy(tunnelTo) is null)
        {
            sockets.UseProxy = false;
        }
        else
        {
            // Grpc.Net.Client's switch for leaving connections to the handler.
            sockets.Properties["__GrpcLoadBalancingDisabled"] = true;
        }
    }
}
