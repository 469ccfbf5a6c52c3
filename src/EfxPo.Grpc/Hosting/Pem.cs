using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace EfxPo.Grpc.Hosting;

/// <summary>Certificates and keys from text, for the server and for the tool. Nothing here uses the network.</summary>
internal static class Pem
{
    /// <exception cref="CryptographicException">The message goes on from the file's name: "has no ...".</exception>
    public static X509Certificate2Collection Certificates(string pem)
    {
        var certificates = new X509Certificate2Collection();
        try
        {
            certificates.ImportFromPem(pem);
        }
        catch (CryptographicException malformed)
        {
            throw new CryptographicException("has a malformed certificate", malformed);
        }

        return certificates.Count > 0
            ? certificates
            : throw new CryptographicException("has no certificate in PEM, which starts -----BEGIN CERTIFICATE-----");
    }

    /// <summary>What one side of a handshake presents.</summary>
    /// <param name="chain">Its own certificate first, and then any that lead from it to its authority.</param>
    /// <param name="key">Holds the first certificate's private key.</param>
    /// <param name="password">If the key is encrypted.</param>
    /// <exception cref="CryptographicException">The key cannot be read, or is another certificate's.</exception>
    public static SslStreamCertificateContext Identity(
        X509Certificate2Collection chain, string key, string? password = null)
    {
        try
        {
            string own = chain[0].ExportCertificatePem();
            using X509Certificate2 withKey = password is null
                ? X509Certificate2.CreateFromPem(own, key)
                : X509Certificate2.CreateFromEncryptedPem(own, key, password);

            // Windows cannot use a key for TLS until it has been through a store.
            return Identity(X509CertificateLoader.LoadPkcs12(withKey.Export(X509ContentType.Pkcs12), null), chain);
        }
        catch (Exception fault) when (fault is CryptographicException or ArgumentException)
        {
            throw new CryptographicException("does not fit the key, or the key's password is wrong", fault);
        }
    }

    /// <summary>Online, .NET would fetch a missing issuer, and wait for an address that may never answer.</summary>
    public static SslStreamCertificateContext Identity(X509Certificate2 withKey, X509Certificate2Collection chain) =>
        SslStreamCertificateContext.Create(withKey, chain, offline: true);
}
