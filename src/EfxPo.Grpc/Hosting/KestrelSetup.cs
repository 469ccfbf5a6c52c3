using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using EfxPo.Grpc.Settings;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets;

namespace EfxPo.Grpc.Hosting;

/// <summary>Fits Kestrel to long streams: windows, pings, and endpoints that stay open.</summary>
internal sealed class KestrelSetup(ServerSettings settings, IConfiguration configuration, TlsSetup tls, Drain drain)
{
    private readonly ConcurrentDictionary<Listeners, ListenOptions> _bound = [];

    /// <summary>
    /// Binds a socket whose connections are probed while they are silent. HTTP/1.1 has no pings, so the batch of a
    /// caller that vanished without closing would otherwise be solved to its end.
    /// </summary>
    public static Socket Bind(EndPoint address, TimeSpan keepAlive)
    {
        const int Probes = 3, MostSecondsOnLinux = short.MaxValue;
        Socket socket = SocketTransportOptions.CreateDefaultBoundListenSocket(address);
        if (address is IPEndPoint)
        {
            int seconds = Math.Min((int)keepAlive.TotalSeconds, MostSecondsOnLinux);
            int interval = Math.Max(seconds / Probes, 1);
            socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.KeepAlive, true);
            socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveTime, seconds);
            socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveInterval, interval);
            socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveRetryCount, Probes);
        }

        return socket;
    }

    /// <summary>
    /// Where an endpoint listens, once the server has started, with the port that it got if it asked for 0.
    /// </summary>
    public string UrlOf(Listeners listener)
    {
        string url = configuration[$"Kestrel:Endpoints:{listener}:Url"]!;
        return url.TrimEnd('/').EndsWith(":0", StringComparison.Ordinal)
            ? $"{url.TrimEnd('/')[..^1]}{_bound[listener].IPEndPoint!.Port}"
            : url;
    }

    public void Configure(KestrelServerOptions kestrel)
    {
        kestrel.AddServerHeader = false;

        // A proxy that ends TLS passes on the scheme that its client used.
        kestrel.AllowAlternateSchemes = true;

        // Ours takes its place, and names a setting. Kestrel's would also cut off a client that is still sending a
        // body that we have refused, before it has read why.
        kestrel.Limits.MaxRequestBodySize = null;

        // Call number MaxStreamsPerConnection + 1 waits in silence. Ours must be the limit that a caller meets.
        Http2Limits http2 = kestrel.Limits.Http2;
        http2.MaxStreamsPerConnection = settings.Limits.MaxOpenStreams + 1000;

        // Even if every stream stalls with a full window, the connection has room for another call.
        long window = (settings.Limits.MaxOpenStreams + 2L) * http2.InitialStreamWindowSize;
        http2.InitialConnectionWindowSize = (int)Math.Min(window, int.MaxValue);

        // Then one long header, like many short ones, fails only its own call until it is twice the limit.
        http2.MaxRequestHeaderFieldSize = 2 * kestrel.Limits.MaxRequestHeadersTotalSize;

        http2.KeepAlivePingDelay = http2.KeepAlivePingTimeout = settings.Timeouts.KeepAlive;

        var endpoints = kestrel.Configure(tls.KestrelSettings(), reloadOnChange: false);
        foreach (IConfigurationSection section in configuration.GetSection("Kestrel:Endpoints").GetChildren())
        {
            endpoints.Endpoint(section.Key, endpoint =>
            {
                if (Enum.GetNames<Listeners>().Contains(section.Key, StringComparer.OrdinalIgnoreCase))
                {
                    Configure(Enum.Parse<Listeners>(section.Key, ignoreCase: true), endpoint.ListenOptions);
                }
                else
                {
                    endpoint.ListenOptions.Use(next => connection => drain.ServeAsync(connection, next));
                }

                if (endpoint.IsHttps)
                {
                    tls.Configure(endpoint);
                }
            });
        }
    }

    private void Configure(Listeners listener, ListenOptions options)
    {
        var tag = new ListenerTag(listener);
        _bound[listener] = options;
        options.Use(next => connection =>
        {
            connection.Features.Set(tag);

            // Probes and scrapes are answered to the very end.
            return listener == Listeners.Management ? next(connection) : drain.ServeAsync(connection, next);
        });
    }
}
