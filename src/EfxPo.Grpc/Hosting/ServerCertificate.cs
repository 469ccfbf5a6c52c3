using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using EfxPo.Grpc.Settings;

namespace EfxPo.Grpc.Hosting;

/// <summary>
/// A certificate that Kestrel's settings name by file, kept up to date. Kestrel's own reloading closes the port, and
/// cuts its streams. Thread-safe.
/// </summary>
internal sealed class ServerCertificate
{
    private const string ServerAuthentication = "1.3.6.1.5.5.7.3.1";

    private readonly string _setting;
    private readonly string _path;
    private readonly string? _keyPath;
    private readonly string? _password;
    private volatile SslStreamCertificateContext? _latest;

    private ServerCertificate(IConfigurationSection section, FileWatch files)
    {
        _setting = section.Path;
        _path = Path.Combine(AppContext.BaseDirectory, section["Path"]!);
        _keyPath = section["KeyPath"] is { } key ? Path.Combine(AppContext.BaseDirectory, key) : null;
        _password = section["Password"];
        files.Add(_setting, _keyPath is null ? [_path] : [_path, _keyPath], Load);
        First = Latest.TargetCertificate;
    }

    /// <summary>As it was at the start. It stands for the latest while Kestrel prepares a handshake.</summary>
    public X509Certificate2 First { get; }

    public SslStreamCertificateContext Latest => _latest!;

    /// <summary>Null if the section names no file.</summary>
    /// <param name="section">With Kestrel's Path, KeyPath and Password.</param>
    /// <param name="files">Tells it of changes.</param>
    public static ServerCertificate? From(IConfigurationSection section, FileWatch files) =>
        string.IsNullOrEmpty(section["Path"]) ? null : new(section, files);

    private static bool MayServe(X509Certificate2 certificate) => certificate.Extensions
        .OfType<X509EnhancedKeyUsageExtension>()
        .All(uses => uses.EnhancedKeyUsages[ServerAuthentication] is not null);

    private void Load()
    {
        try
        {
            SslStreamCertificateContext loaded = _keyPath is null
                ? ReadPkcs12()
                : Pem.Identity(ReadChain(), SettingsReader.ReadFile($"{_setting}:KeyPath", _keyPath), _password);
            _latest = MayServe(loaded.TargetCertificate)
                ? loaded
                : throw new CryptographicException("is not for servers: its extended key usage lacks serverAuth");
        }
        catch (CryptographicException fault)
        {
            throw new SettingsException($"{_setting} cannot be used. {_path}: {fault.Message}");
        }
    }

    private SslStreamCertificateContext ReadPkcs12()
    {
        // The file is the operator's own, and Kestrel sets no limits on it either.
        X509Certificate2Collection chain = X509CertificateLoader.LoadPkcs12CollectionFromFile(
            _path, _password, loaderLimits: Pkcs12LoaderLimits.DangerousNoLimits);
        X509Certificate2? own = chain.FirstOrDefault(certificate => certificate.HasPrivateKey);
        return Pem.Identity(own ?? throw new CryptographicException("has no private key"), chain);
    }

    // Kestrel also takes a single certificate in DER.
    private X509Certificate2Collection ReadChain() =>
        SettingsReader.ReadFile($"{_setting}:Path", _path) is var text && PemEncoding.TryFind(text, out _)
            ? Pem.Certificates(text)
            : [X509CertificateLoader.LoadCertificateFromFile(_path)];
}
