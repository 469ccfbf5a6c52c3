using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using EfxPo.Grpc.Settings;
using EfxPo.Grpc.Telemetry;
using Microsoft.AspNetCore.Server.Kestrel.Https;

namespace EfxPo.Grpc.Hosting;

/// <summary>Decides whose client certificates count, and logs why one does not. Thread-safe.</summary>
internal sealed class ClientTrust
{
    private const string Setting = "EfxPo:Security:ClientCaFile";

    // All that may be wrong with a chain that passes through a listed authority.
    private const X509ChainStatusFlags NoRoot = X509ChainStatusFlags.PartialChain | X509ChainStatusFlags.UntrustedRoot;

    private readonly ILogger _log;

    // Null leaves the choice to the system.
    private volatile X509Certificate2Collection? _authorities;

    public ClientTrust(ServerSettings settings, IConfiguration configuration, FileWatch files, ILogger<ClientTrust> log)
    {
        _log = log;
        if (settings.Security.ClientCaFile is not { } path)
        {
            return;
        }

        files.Add(Setting, [path], () => _authorities = Read(path));

        // Alone it would look like protection, and let everyone in.
        if (!configuration.GetSection("Kestrel").AsEnumerable().Any(AsksForCertificates))
        {
            throw new SettingsException(
                $"{Setting} has no effect: set Kestrel:Endpoints:Grpc:ClientCertificateMode to RequireCertificate");
        }
    }

    /// <summary>Makes one handshake build its client's chain from today's authorities.</summary>
    public void Prepare(SslServerAuthenticationOptions tls)
    {
        if (_authorities is not { } authorities)
        {
            return;
        }

        // Downloads are off: their addresses would come from a stranger's certificate.
        tls.CertificateChainPolicy = new X509ChainPolicy
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            RevocationMode = X509RevocationMode.NoCheck,
            DisableCertificateDownloads = true,
        };
        tls.CertificateChainPolicy.CustomTrustStore.AddRange(authorities);

        // A resumed session shows no chain, and could outlast its authority.
        tls.AllowTlsResume = false;
    }

    public bool Admit(X509Certificate? certificate, X509Chain? chain, SslPolicyErrors errors)
    {
        if (certificate is null || chain is null)
        {
            _log.ClientRefused("it sent no certificate");
            return false;
        }

        // .NET trusts only roots, so an authority that is not one is looked for here.
        X509ChainStatusFlags faults =
            chain.ChainStatus.Aggregate(X509ChainStatusFlags.NoError, (all, one) => all | one.Status);
        bool isListed = chain.ChainElements.Any(link => IsListed(link.Certificate));
        if (errors == SslPolicyErrors.None || (isListed && faults != 0 && (faults & ~NoRoot) == 0))
        {
            return true;
        }

        string cause = (faults & ~NoRoot) != 0 ? $"has a chain that is {faults & ~NoRoot}"
            : _authorities is null ? $"is from no authority that the system trusts, and {Setting} is not set"
            : $"is from no authority in {Setting}";
        _log.ClientRefused($"its certificate (SHA-1 {certificate.GetCertHashString()}) {cause}");
        return false;
    }

    // Equals compares only the issuer's name and the serial number, which anyone can copy.
    private bool IsListed(X509Certificate2 certificate) =>
        _authorities?.Any(listed => listed.RawDataMemory.Span.SequenceEqual(certificate.RawDataMemory.Span)) == true;

    private static X509Certificate2Collection Read(string path)
    {
        try
        {
            return Pem.Certificates(SettingsReader.ReadFile(Setting, path));
        }
        catch (CryptographicException fault)
        {
            throw new SettingsException($"{Setting} {fault.Message}");
        }
    }

    private static bool AsksForCertificates(KeyValuePair<string, string?> setting) =>
        setting.Key.EndsWith(":ClientCertificateMode", StringComparison.OrdinalIgnoreCase)
        && Enum.TryParse(setting.Value, ignoreCase: true, out ClientCertificateMode mode)
        && mode != ClientCertificateMode.NoCertificate;
}
