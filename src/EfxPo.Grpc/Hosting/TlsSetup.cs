using System.Security.Cryptography.X509Certificates;
using Microsoft.AspNetCore.Server.Kestrel;
using Microsoft.AspNetCore.Server.Kestrel.Https;

namespace EfxPo.Grpc.Hosting;

/// <summary>
/// Gives each handshake the latest certificate and authorities, so that no port has to reopen. Kestrel is handed no
/// certificate file's content at the start, because it would go to the network for any issuer that the file lacks.
/// </summary>
internal sealed class TlsSetup(IConfiguration configuration, FileWatch files, ClientTrust clients)
{
    /// <summary>Kestrel's settings without the files of the hosts under Sni, which it would load by itself.</summary>
    public IConfiguration KestrelSettings() => new ConfigurationBuilder()
        .AddInMemoryCollection(configuration.GetSection("Kestrel").AsEnumerable().Select(setting =>
            setting.Key.ToUpperInvariant().Split(':') is [_, "ENDPOINTS", _, "SNI", _, "CERTIFICATE", "PATH"]
                ? new(setting.Key, "")
                : setting))
        .Build()
        .GetSection("Kestrel");

    public void Configure(EndpointConfiguration endpoint)
    {
        IConfigurationSection section = configuration.GetSection(endpoint.ConfigSection.Path);
        HttpsConnectionAdapterOptions https = endpoint.HttpsOptions;
        IConfigurationSection given = section.GetSection("Certificate");
        var own = ServerCertificate.From(
            given.Exists() ? given : configuration.GetSection("Kestrel:Certificates:Default"), files);
        Host[] hosts =
        [
            .. section.GetSection("Sni").GetChildren()
                .Select(host => new Host(host.Key, ServerCertificate.From(host.GetSection("Certificate"), files)))
                .OrderBy(host => host.Pattern.StartsWith('*'))
                .ThenByDescending(host => host.Pattern.Length),
        ];
        ServerCertificate[] all = [.. hosts.Select(host => host.Certificate).Append(own).OfType<ServerCertificate>()];
        X509Certificate2? fallback = own?.First ?? https.ServerCertificate;
        if (all is not [] && (fallback is not null || hosts.All(host => HasCertificate(section, host))))
        {
            https.ServerCertificateSelector =
                (_, name) => Array.Find(hosts, host => host.Matches(name ?? ""))?.Certificate?.First ?? fallback;
        }

        https.ClientCertificateValidation = clients.Admit;

        // Kestrel would refuse a client that has no certificate before we could log it. Under Sni, each host has its
        // own mode, so there it still does.
        bool requires = https.ClientCertificateMode == ClientCertificateMode.RequireCertificate && hosts is [];
        if (requires)
        {
            https.ClientCertificateMode = ClientCertificateMode.NoCertificate;
        }

        https.OnAuthenticate = (_, tls) =>
        {
            // Under Sni the selector has been asked by now.
            if ((hosts is [] ? own : Array.Find(all, one => one.First == tls.ServerCertificate)) is { } chosen)
            {
                (tls.ServerCertificateSelectionCallback, tls.ServerCertificateContext) = (null, chosen.Latest);
            }

            clients.Prepare(tls);
            if (requires)
            {
                tls.ClientCertificateRequired = true;
                tls.RemoteCertificateValidationCallback =
                    (_, presented, chain, errors) => clients.Admit(presented, chain, errors);
            }
        };
    }

    // Where one has none, and there is no selector, Kestrel refuses to start and says why.
    private static bool HasCertificate(IConfigurationSection endpoint, Host host) =>
        endpoint.GetSection($"Sni:{host.Pattern}:Certificate").Exists();

    /// <summary>As in Kestrel, a whole name comes before a wildcard, and a longer wildcard before a shorter.</summary>
    private sealed record Host(string Pattern, ServerCertificate? Certificate)
    {
        public bool Matches(string name) => Pattern.StartsWith('*')
            ? name.EndsWith(Pattern[1..], StringComparison.OrdinalIgnoreCase)
            : name.Equals(Pattern, StringComparison.OrdinalIgnoreCase);
    }
}
