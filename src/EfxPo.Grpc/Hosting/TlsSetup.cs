using Microsoft.AspNetCore.Server.Kestrel;
using Microsoft.AspNetCore.Server.Kestrel.Https;

namespace EfxPo.Grpc.Hosting;

/// <summary>Gives each handshake the latest certificate and authorities, so that no port has to reopen.</summary>
internal sealed class TlsSetup(IConfiguration configuration, FileWatch files, ClientTrust clients)
{
    public void Configure(EndpointConfiguration endpoint)
    {
        IConfigurationSection[] hosts = [.. endpoint.ConfigSection.GetSection("Sni").GetChildren()];
        IConfigurationSection own = endpoint.ConfigSection.GetSection("Certificate");
        ServerCertificate[] certificates =
        [
            .. hosts.Select(host => host.GetSection("Certificate"))
                .Prepend(own.Exists() ? own : configuration.GetSection("Kestrel:Certificates:Default"))
                .Where(section => !string.IsNullOrEmpty(section["Path"]))
                .Select(section => new ServerCertificate(section, files)),
        ];

        HttpsConnectionAdapterOptions https = endpoint.HttpsOptions;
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
            ServerCertificate? chosen = Array.Find(certificates, certificate => certificate.WasChosen(tls));
            tls.ServerCertificateContext = chosen?.Latest ?? tls.ServerCertificateContext;
            clients.Prepare(tls);
            if (requires)
            {
                tls.ClientCertificateRequired = true;
                tls.RemoteCertificateValidationCallback =
                    (_, given, chain, errors) => clients.Admit(given, chain, errors);
            }
        };
    }
}
