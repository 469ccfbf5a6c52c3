using System.Security.Cryptography;
using System.Text;
using EfxPo.Grpc.Settings;

namespace EfxPo.Grpc.Admission;

/// <summary>The keys that callers may present. With none configured, every caller is let in.</summary>
internal sealed class ApiKeys
{
    private const string Scheme = "Bearer ";

    private readonly byte[][] _digests;

    public ApiKeys(ServerSettings settings)
    {
        List<string> keys = [.. settings.Security.ApiKeys.Select(key => Checked(key ?? "", "EfxPo:Security:ApiKeys"))];
        if (settings.Security.ApiKeysFile is { } path)
        {
            const string Setting = "EfxPo:Security:ApiKeysFile";
            string[] lines = SettingsReader.ReadFile(Setting, path)
                .Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
            keys.AddRange(lines.DefaultIfEmpty("").Select(line => Checked(line, Setting)));
        }

        _digests = [.. keys.Select(Digest)];
    }

    public bool AreRequired => _digests.Length > 0;

    /// <summary>
    /// Compares digests, and all of them, so that the time says nothing of any key, not even its length.
    /// </summary>
    public bool Accept(string? authorization)
    {
        if (authorization is null || !authorization.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase))
        {
            return false;
        }

        byte[] presented = Digest(authorization[Scheme.Length..].Trim());
        bool accepted = false;
        foreach (byte[] digest in _digests)
        {
            accepted |= CryptographicOperations.FixedTimeEquals(presented, digest);
        }

        return accepted;
    }

    // An empty key is most likely a secret that failed to load, and must not leave the server open.
    private static string Checked(string key, string setting) =>
        key.Trim() is { Length: > 0 } trimmed && !trimmed.AsSpan().ContainsAnyExceptInRange('!', '~')
            ? trimmed
            : throw new SettingsException(
                $"{setting} has an empty or malformed key: use printable ASCII without spaces");

    private static byte[] Digest(string key) => SHA256.HashData(Encoding.UTF8.GetBytes(key));
}
