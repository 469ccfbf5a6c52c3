using EfxPo.Tables.Layout;
using EfxPo.Tables.Remarks;
using EfxPo.Tables.Sheets;
using EfxPo.Tables.Workbooks;

namespace EfxPo.Tables;

/// <summary>Turns a file into cells, whatever kind its content shows it to be. The stream is left open.</summary>
internal static class TableFile
{
    private const int SignatureBytes = 4;

    public static Sheet Read(Stream content, Reading reading, TableSettings settings) =>
        Read(content, reading, settings, Setting.Sheet);

    /// <summary>An answer may also be the JSON that the tool wrote.</summary>
    public static Sheet ReadAnswer(Stream content, Reading reading, TableSettings settings) =>
        Read(content, reading, settings, Setting.AllocationSheet);

    private static Sheet Read(Stream content, Reading reading, TableSettings settings, Setting tab)
    {
        byte[] start = new byte[SignatureBytes];
        start = start[..content.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
        if (FileKinds.IsWorkbook(start))
        {
            Stream whole = content.CanSeek ? content : Held(start, content, reading);
            whole.Position = 0;
            return Workbook.Read(whole, FileKinds.IsZip(start), settings, tab, reading);
        }

        if (settings[tab] is { } name)
        {
            throw TableException.Of(reading.Source, $"is not a workbook, so it has no sheet {UserText.Quote(name)}");
        }

        using var text = new DecodedText(start, content, settings.CodePage, reading);
        return tab == Setting.AllocationSheet && AllocationJson.Recognises(text)
            ? AllocationJson.Read(text, reading)
            : DelimitedText.Read(text, reading);
    }

    // A workbook is read from its end, which a pipe cannot do.
    private static MemoryStream Held(ReadOnlySpan<byte> start, Stream rest, Reading reading)
    {
        int mostBytes = reading.Limits.WorkbookBytes / 2;
        var content = new MemoryStream();
        content.Write(start);
        byte[] block = new byte[1 << 16];
        for (int read; (read = rest.Read(block)) > 0; content.Write(block, 0, read))
        {
            if (content.Length + read > mostBytes)
            {
                throw reading.PastLimit(null, "the workbook", mostBytes, "bytes in a pipe", "name it as a file");
            }
        }

        return content;
    }
}
