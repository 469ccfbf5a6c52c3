using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using EfxPo.Cli.Terminals;
using EfxPo.Grpc.Hosting;

namespace EfxPo.Cli.Solving;

/// <summary>Our side of TLS, and what the server's side showed, which a failure's exception does not tell.</summary>
internal sealed class Handshake
{
    private readonly X509Certificate2Collection? _authorities;
    private readonly SslStreamCertificateContext? _certificate;

    /// <summary>Each is PEM text, or null if its option was not given.</summary>
    public Handshake(string? authorities, string? certificate, string? privateKey)
    {
        _authorities = authorities is null ? null : Certificates("--ca-cert", authorities);
        _certificate = certificate is null ? null : WithKey(certificate, privateKey);
    }

    public bool HasAuthorities => _authorities is not null;

    public bool HasCertificate => _certificate is not null;

    /// <summary>What was wrong with the server's certificate. Null if it never showed one.</summary>
    public SslPolicyErrors? Faults { get; private set; }

    public X509ChainStatusFlags ChainFaults { get; private set; }

    /// <summary>Whether the server asked for a client certificate, and we had none.</summary>
    public bool LackedCertificate { get; private set; }

    public void Configure(SslClientAuthenticationOptions tls)
    {
        tls.RemoteCertificateValidationCallback = (_, _, chain, faults) =>
        {
            Faults = faults;
            ChainFaults = chain?.ChainStatus.Aggregate(ChainFaults, (all, link) => all | link.Status) ?? default;
            return faults == SslPolicyErrors.None;
        };

        tls.ClientCertificateContext = _certificate;
        if (_certificate is null)
        {
            // It is also called once before the server has said anything.
            tls.LocalCertificateSelectionCallback = (_, _, _, server, _) =>
            {
                LackedCertificate |= server is not null;
                return null!;
            };
        }

        if (_authorities is not null)
        {
            tls.CertificateChainPolicy = new X509ChainPolicy
            {
                TrustMode = X509ChainTrustMode.CustomRootTrust,
                RevocationMode = X509RevocationMode.NoCheck,
            };
            tls.CertificateChainPolicy.CustomTrustStore.AddRange(_authorities);
        }
    }

    private static X509Certificate2Collection Certificates(string option, string pem)
    {
        try
        {
            return Pem.Certificates(pem);
        }
        catch (CryptographicException fault)
        {
            throw new ToolException($"{option} {fault.Message}");
        }
    }

    private static SslStreamCertificateContext WithKey(string pem, string? privateKey)
    {
        try
        {
            return Pem.Identity(Certificates("--client-cert", pem), privateKey ?? pem);
        }
        catch (CryptographicException)
        {
            throw new ToolException(privateKey is null
                ? "--client-cert does not hold its private key; pass --client-key"
                : "--client-key must hold the private key of --client-cert, in PEM and without a passphrase");
        }
    }
}
