using System.Security.Cryptography;
using System.Text;
using EfxPo.Grpc.Settings;

namespace EfxPo.Grpc.Admission;

/// <summary>The keys that callers may present. With none configured, every caller is let in. Thread-safe.</summary>
internal sealed class ApiKeys(ServerSettings settings)
{
    public const string FileSetting = "EfxPo:Security:ApiKeysFile";

    private const string Scheme = "Bearer ";

    private readonly byte[][] _listed =
        [.. settings.Security.ApiKeys.Select(key => Digest(Checked(key ?? "", "EfxPo:Security:ApiKeys")))];

    private volatile byte[][] _filed = [];

    public bool AreRequired { get; } = settings.Security is not { ApiKeys: [], ApiKeysFile: null };

    /// <summary>Takes the file's keys in place of those that it had before.</summary>
    /// <exception cref="SettingsException">It is unreadable, empty or malformed. The old keys stay.</exception>
    public void ReadFile() => _filed =
    [
        .. SettingsReader.ReadFile(FileSetting, settings.Security.ApiKeysFile!)
            .Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            .DefaultIfEmpty("")
            .Select(line => Digest(Checked(line, FileSetting))),
    ];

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
        return Has(_listed, presented) | Has(_filed, presented);
    }

    private static bool Has(byte[][] digests, byte[] presented)
    {
        bool accepted = false;
        foreach (byte[] digest in digests)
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
