using System.IO.Compression;
using EfxPo.Tables.Remarks;
using EfxPo.Tables.Sheets;

namespace EfxPo.Cli.Workbooks;

/// <summary>Looks into a zip archive before any parser does, to refuse what is no xlsx file or is too large.</summary>
internal static class ZipCheck
{
    /// <summary>A sheet of a million rows and eight columns comes to about this.</summary>
    public const int MostBytes = 500_000_000;

    /// <summary>Of the list of sheets and of the styles, which are held whole.</summary>
    private const int MostBytesOfIndex = 30_000_000;

    // A character takes three bytes at most, or two halves take four.
    private const int MostBytesOfCell = 3 * TableLimits.LineLength;

    private const string Mend = "save the one sheet as CSV";

    public static void Run(Stream content, Reading reading)
    {
        using var archive = new ZipArchive(content, ZipArchiveMode.Read, leaveOpen: true);
        if (OtherKind(archive) is { } kind)
        {
            throw TableException.Of(
                reading.Source, $"is {kind}, which is not read", WayOut.Mend("save it as xlsx or CSV"));
        }

        // The runtime unzips no more of an entry than the archive declares.
        ZipArchiveEntry[] parts =
            [.. archive.Entries.Where(entry => !entry.FullName.Contains("/media/", StringComparison.Ordinal))];
        if (parts.Sum(entry => (double)entry.Length) > MostBytes)
        {
            throw reading.PastLimit(null, "unzipped, the workbook", MostBytes, "bytes", Mend);
        }

        foreach (ZipArchiveEntry part in parts.Where(entry => entry.Length > MostBytesOfCell))
        {
            if (part.Name is "workbook.xml" or "styles.xml" && part.Length > MostBytesOfIndex)
            {
                throw reading.PastLimit(null, $"unzipped, its {part.Name}", MostBytesOfIndex, "bytes", Mend);
            }

            if (part.Name.EndsWith(".xml", StringComparison.Ordinal) && HasEndlessText(part))
            {
                throw reading.PastLimit(null, "a cell", TableLimits.LineLength, "characters", "shorten it");
            }
        }
    }

    private static string? OtherKind(ZipArchive archive)
    {
        bool Has(string start) =>
            archive.Entries.Any(entry => entry.FullName.StartsWith(start, StringComparison.Ordinal));

        return Has("content.xml") && Has("META-INF/") ? "an OpenDocument file (ods)"
            : Has("Index/") || Has("Index.zip") ? "an Apple Numbers file"
            : Has("xl/workbook.bin") ? "a binary workbook (xlsb)"
            : Has("word/") ? "a Word document"
            : Has("[Content_Types].xml") ? null
            : "a zip archive of other files";
    }

    // An XML parser holds the whole of a text before it tells how long it is.
    private static bool HasEndlessText(ZipArchiveEntry part)
    {
        using Stream xml = part.Open();
        byte[] block = new byte[1 << 16];
        for (int run = 0, read; (read = xml.Read(block)) > 0;)
        {
            int tag = block.AsSpan(0, read).LastIndexOf((byte)'<');
            if ((run = tag < 0 ? run + read : read - tag) > MostBytesOfCell)
            {
                return true;
            }
        }

        return false;
    }
}
