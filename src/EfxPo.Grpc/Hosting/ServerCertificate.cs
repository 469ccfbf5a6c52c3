using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace EfxPo.Grpc.Hosting;

/// <summary>
/// A certificate that Kestrel's settings name by file, kept up to date. Kestrel's own reloading closes the port, and
/// cuts its streams. Thread-safe.
/// </summary>
internal sealed class ServerCertificate
{
    private readonly string _path;
    private readonly string? _keyPath;
    private readonly string? _password;
    private readonly X509Certificate2 _first;
    private volatile SslStreamCertificateContext? _latest;

    /// <param name="section">With Kestrel's Path, KeyPath and Password.</param>
    /// <param name="files">Tells it of changes.</param>
    public ServerCertificate(IConfigurationSection section, FileWatch files)
    {
        _path = Path.Combine(AppContext.BaseDirectory, section["Path"]!);
        _keyPath = section["KeyPath"] is { } key ? Path.Combine(AppContext.BaseDirectory, key) : null;
        _password = section["Password"];
        files.Add(section.Path, _keyPath is null ? [_path] : [_path, _keyPath], Load);
        _first = _latest!.TargetCertificate;
    }

    public SslStreamCertificateContext? Latest => _latest;

    /// <summary>Whether Kestrel chose this one, which it knows only as it was at the start.</summary>
    public bool WasChosen(SslServerAuthenticationOptions tls) =>
        _first.Equals(tls.ServerCertificateContext?.TargetCertificate ?? tls.ServerCertificate);

    private void Load()
    {
        // The file is the operator's own, and Kestrel sets no limits on it either.
        X509Certificate2Collection chain = _keyPath is null
            ? X509CertificateLoader.LoadPkcs12CollectionFromFile(
                _path, _password, loaderLimits: Pkcs12LoaderLimits.DangerousNoLimits)
            : ReadPem(_keyPath);
        X509Certificate2 own = chain.FirstOrDefault(certificate => certificate.HasPrivateKey)
            ?? throw new CryptographicException($"{_path} has no private key");
        _latest = SslStreamCertificateContext.Create(own, chain);
    }

    private X509Certificate2Collection ReadPem(string keyPath)
    {
        using X509Certificate2 first = X509CertificateLoader.LoadCertificateFromFile(_path);
        string certificate = first.ExportCertificatePem(), key = File.ReadAllText(keyPath);
        using X509Certificate2 withKey = _password is null
            ? X509Certificate2.CreateFromPem(certificate, key)
            : X509Certificate2.CreateFromEncryptedPem(certificate, key, _password);

        // Windows cannot use a key for TLS until it has been through a store.
        byte[] stored = withKey.Export(X509ContentType.Pkcs12);
        X509Certificate2Collection chain = [X509CertificateLoader.LoadPkcs12(stored, password: null)];
        chain.ImportFromPemFile(_path);
        return chain;
    }
}
