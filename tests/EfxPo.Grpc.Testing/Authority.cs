using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace EfxPo.Grpc.Testing;

/// <summary>A certificate authority that lasts for one test.</summary>
public sealed class Authority : IDisposable
{
    private static readonly DateTimeOffset From = DateTimeOffset.UtcNow.AddHours(-1);

    private readonly ECDsa _key = ECDsa.Create(ECCurve.NamedCurves.nistP256);

    /// <param name="name">Its common name.</param>
    /// <param name="parent">Makes it an intermediate authority.</param>
    /// <param name="mayIssue">False for a certificate that only acts as an authority.</param>
    public Authority(string name = "Test authority", Authority? parent = null, bool mayIssue = true)
    {
        var request = new CertificateRequest($"CN={name}", _key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(new X509BasicConstraintsExtension(mayIssue, false, 0, critical: true));
        Root = parent?.Sign(request, From.AddDays(2)) ?? request.CreateSelfSigned(From, From.AddDays(2));
    }

    /// <summary>Its own certificate.</summary>
    public X509Certificate2 Root { get; }

    /// <summary>A certificate with its key, good for 127.0.0.1 and the given name, as a server or as a client.</summary>
    public X509Certificate2 Issue(string name = "localhost", bool hasExpired = false, params X509Extension[] extensions)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddDnsName(name);
        names.AddIpAddress(IPAddress.Loopback);
        foreach (X509Extension extension in extensions.Prepend(names.Build()))
        {
            request.CertificateExtensions.Add(extension);
        }

        using X509Certificate2 issued = Sign(request, hasExpired ? From.AddMinutes(1) : From.AddDays(1));
        using X509Certificate2 withKey = issued.CopyWithPrivateKey(key);

        // Windows cannot use a key for TLS until it has been through a store.
        return X509CertificateLoader.LoadPkcs12(withKey.Export(X509ContentType.Pkcs12), null, X509KeyStorageFlags.Exportable);
    }

    /// <summary>Writes tls.crt, tls.key and ca.crt, as a Kubernetes TLS Secret has them.</summary>
    public void WriteSecret(string folder, string name = "localhost", params X509Extension[] extensions)
    {
        using X509Certificate2 certificate = Issue(name, extensions: extensions);
        using ECDsa key = certificate.GetECDsaPrivateKey()!;
        File.WriteAllText(Path.Combine(folder, "tls.crt"), certificate.ExportCertificatePem());
        File.WriteAllText(Path.Combine(folder, "tls.key"), key.ExportPkcs8PrivateKeyPem());
        File.WriteAllText(Path.Combine(folder, "ca.crt"), Root.ExportCertificatePem());
    }

    /// <summary>A client that trusts this authority alone, and presents the certificate if it is given one.</summary>
    public SocketsHttpHandler Client(X509Certificate2? certificate = null) => new()
    {
        SslOptions =
        {
            LocalCertificateSelectionCallback = (_, _, _, _, _) => certificate!,
            CertificateChainPolicy = new X509ChainPolicy
            {
                TrustMode = X509ChainTrustMode.CustomRootTrust,
                RevocationMode = X509RevocationMode.NoCheck,
                CustomTrustStore = { Root },
            },
        },
    };

    public void Dispose()
    {
        Root.Dispose();
        _key.Dispose();
    }

    private X509Certificate2 Sign(CertificateRequest request, DateTimeOffset until) =>
        request.Create(Root.SubjectName, X509SignatureGenerator.CreateForECDsa(_key), From, until, RandomNumberGenerator.GetBytes(8));
}
