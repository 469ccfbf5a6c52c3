using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using EfxPo.Grpc.Settings;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Https;

namespace EfxPo.Grpc.Hosting;

/// <summary>Fits Kestrel to long streams: windows, pings, and whose client certificates count.</summary>
internal sealed class KestrelSetup(ServerSettings settings, IConfiguration configuration)
{
    private readonly X509Certificate2Collection? _clientAuthorities =
        settings.Security.ClientCaFile is { } path ? ReadAuthorities(path, configuration) : null;
    private readonly ConcurrentDictionary<Listeners, ListenOptions> _bound = [];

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

        if (_clientAuthorities is { } authorities)
        {
            kestrel.ConfigureHttpsDefaults(
                https => https.OnAuthenticate = (_, tls) => tls.CertificateChainPolicy = TrustOnly(authorities));
        }

        Drain drain = kestrel.ApplicationServices.GetRequiredService<Drain>();
        var endpoints = kestrel.Configure(configuration.GetSection("Kestrel"), reloadOnChange: true);
        foreach (Listeners listener in Enum.GetValues<Listeners>())
        {
            var tag = new ListenerTag(listener);
            endpoints.Endpoint($"{listener}", endpoint =>
            {
                _bound[listener] = endpoint.ListenOptions;
                endpoint.ListenOptions.Use(next => connection =>
                {
                    connection.Features.Set(tag);

                    // Probes and scrapes are answered to the very end.
                    return listener == Listeners.Management ? next(connection) : drain.ServeAsync(connection, next);
                });
            });
        }
    }

    private static X509Certificate2Collection ReadAuthorities(string path, IConfiguration configuration)
    {
        const string Setting = "EfxPo:Security:ClientCaFile";
        var authorities = new X509Certificate2Collection();
        try
        {
            authorities.ImportFromPem(SettingsReader.ReadFile(Setting, path));
        }
        catch (CryptographicException malformed)
        {
            throw new SettingsException($"{Setting} has a malformed certificate: {malformed.Message}");
        }

        // Alone it would look like protection, and let everyone in.
        if (!configuration.GetSection("Kestrel").AsEnumerable().Any(AsksForCertificates))
        {
            throw new SettingsException(
                $"{Setting} has no effect: set Kestrel:Endpoints:Grpc:ClientCertificateMode to RequireCertificate");
        }

        return authorities.Count > 0 ? authorities : throw new SettingsException($"{Setting} has no PEM certificate");
    }

    private static bool AsksForCertificates(KeyValuePair<string, string?> setting) =>
        setting.Key.EndsWith(":ClientCertificateMode", StringComparison.OrdinalIgnoreCase)
        && Enum.TryParse(setting.Value, ignoreCase: true, out ClientCertificateMode mode)
        && mode != ClientCertificateMode.NoCertificate;

    // Downloads are off: their addresses would come from a stranger's certificate.
    private static X509ChainPolicy TrustOnly(X509Certificate2Collection authorities)
    {
        var policy = new X509ChainPolicy
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            RevocationMode = X509RevocationMode.NoCheck,
            DisableCertificateDownloads = true,
        };
        policy.CustomTrustStore.AddRange(authorities);
        return policy;
    }
}
