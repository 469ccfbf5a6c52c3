using System.IO.Compression;
using System.Xml;
using EfxPo.Tables.Remarks;
using EfxPo.Tables.Sheets;

namespace EfxPo.Tables.Workbooks;

/// <summary>The zip archive of an xlsx file. Any other, or one that is too large, is refused unparsed.</summary>
internal sealed class Package : IDisposable
{
    /// <summary>Of the list of sheets and of the styles, which become objects.</summary>
    private const int MostBytesOfIndex = 30_000_000;

    // A character takes three bytes at most, or two halves take four.
    private const int MostBytesOfCell = 3 * TableLimits.LineLength;

    private const string Mend = "save the one sheet as CSV";

    private static readonly XmlReaderSettings Xml = new() { CloseInput = true, CheckCharacters = false };

    private readonly ZipArchive _archive;
    private readonly Reading _reading;
    private readonly Dictionary<string, ZipArchiveEntry> _parts = new(StringComparer.OrdinalIgnoreCase);
    private long _bytesOpened;

    public Package(Stream content, Reading reading)
    {
        (_archive, _reading) = (new ZipArchive(content, ZipArchiveMode.Read, leaveOpen: true), reading);
        if (OtherKind() is { } kind)
        {
            throw TableException.Of(
                reading.Source, $"is {kind}, which is not read", WayOut.Mend("save it as xlsx or CSV"));
        }

        // The runtime unzips no more of an entry than the archive declares.
        if (BytesOf(_archive) > reading.Limits.WorkbookBytes)
        {
            throw TooLarge();
        }

        foreach (ZipArchiveEntry part in PartsOf(_archive))
        {
            _parts[part.FullName.Replace('\\', '/').TrimStart('/')] = part;
            if (part.Name is "workbook.xml" or "styles.xml" && part.Length > MostBytesOfIndex)
            {
                throw reading.PastLimit(null, $"unzipped, its {part.Name}", MostBytesOfIndex, "bytes", Mend);
            }

            if (part.Length > MostBytesOfCell && part.Name.EndsWith(".xml", StringComparison.Ordinal)
                && HasEndlessText(part))
            {
                throw reading.PastLimit(null, "a cell", TableLimits.LineLength, "characters", "shorten it");
            }
        }
    }

    /// <summary>Unzipped and without pictures. Null if it is no archive.</summary>
    public static double? BytesOf(Stream content)
    {
        try
        {
            using var archive = new ZipArchive(content, ZipArchiveMode.Read, leaveOpen: true);
            return BytesOf(archive);
        }
        catch (Exception damage) when (damage is InvalidDataException or IOException or ArgumentException)
        {
            return null;
        }
    }

    public void Dispose() => _archive.Dispose();

    /// <summary>The parts to which one refers: each one's id, the last word of its type, and its path.</summary>
    public (string Id, string Type, string Path)[] Relations(string path)
    {
        int name = path.LastIndexOf('/') + 1;
        var source = new Uri($"file:///{path}");
        return
        [
            .. from xml in Elements($"{path[..name]}_rels/{path[name..]}.rels")
               where xml.LocalName == "Relationship" && xml["TargetMode"] != "External"
               select (
                   xml["Id"] ?? "",
                   (xml["Type"] ?? "").Split('/')[^1],
                   Uri.UnescapeDataString(new Uri(source, xml["Target"] ?? "").AbsolutePath).TrimStart('/')),
        ];
    }

    public bool Has(string path) => _parts.ContainsKey(path);

    /// <summary>A reader at the start of each element of a part in turn. A part that is missing has none.</summary>
    public IEnumerable<XmlReader> Elements(string? path)
    {
        const int Rereads = 3;
        if (path is null || !_parts.TryGetValue(path, out ZipArchiveEntry? part))
        {
            yield break;
        }

        // Any number of sheets can name one part.
        if ((_bytesOpened += part.Length) > (long)Rereads * _reading.Limits.WorkbookBytes)
        {
            throw TooLarge();
        }

        using var xml = XmlReader.Create(part.Open(), Xml);
        while (Advance(xml))
        {
            if (xml.NodeType == XmlNodeType.Element)
            {
                yield return xml;
            }
        }
    }

    /// <summary>Moves a reader on. It holds every element that is open, so those must be few.</summary>
    public bool Advance(XmlReader xml)
    {
        const int Deepest = 64;
        _reading.Cancellation.ThrowIfCancellationRequested();
        return xml.Depth < Deepest ? xml.Read() : throw new InvalidDataException("its XML is nested too deeply");
    }

    private static IEnumerable<ZipArchiveEntry> PartsOf(ZipArchive archive) =>
        archive.Entries.Where(entry => !entry.FullName.Contains("/media/", StringComparison.Ordinal));

    private static double BytesOf(ZipArchive archive) => PartsOf(archive).Sum(entry => Math.Abs((double)entry.Length));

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

    private TableException TooLarge() =>
        _reading.PastLimit(null, "unzipped, the workbook", _reading.Limits.WorkbookBytes, "bytes", Mend);

    private string? OtherKind()
    {
        bool Has(string start) =>
            _archive.Entries.Any(entry => entry.FullName.StartsWith(start, StringComparison.Ordinal));

        return Has("content.xml") && Has("META-INF/") ? "an OpenDocument file (ods)"
            : Has("Index/") || Has("Index.zip") ? "an Apple Numbers file"
            : Has("xl/workbook.bin") ? "a binary workbook (xlsb)"
            : Has("word/") ? "a Word document"
            : Has("[Content_Types].xml") ? null
            : "a zip archive of other files";
    }
}
