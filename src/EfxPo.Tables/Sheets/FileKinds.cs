namespace EfxPo.Tables.Sheets;

/// <summary>Tells files apart by their first bytes, since names lie and standard input has none.</summary>
internal static class FileKinds
{
    /// <summary>Such as xlsx and ods.</summary>
    public static bool IsZip(ReadOnlySpan<byte> start) => start is [(byte)'P', (byte)'K', 3, 4, ..];

    /// <summary>An xls file, or one with a password, is a compound document.</summary>
    public static bool IsWorkbook(ReadOnlySpan<byte> start) => IsZip(start) || start is [0xD0, 0xCF, 0x11, 0xE0, ..];
}
