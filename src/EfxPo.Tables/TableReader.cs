using EfxPo.Tables.Layout;
using EfxPo.Tables.Remarks;
using EfxPo.Tables.Sheets;
using EfxPo.Tables.Workbooks;

namespace EfxPo.Tables;

/// <summary>
/// Reads text or xlsx in one call and in memory that is known beforehand, for a server that shows all remarks at once.
/// Thread-safe.
/// </summary>
internal static class TableReader
{
    // What even the smallest workbook may spread out to.
    private const int Slack = 1 << 16;

    /// <summary>The most bytes that reading holds at once, the result included, beside the content itself.</summary>
    public static long MemoryFor(ArraySegment<byte> content, TableLimits limits)
    {
        ReadOnlySpan<byte> bytes = content;
        if (FileKinds.IsZip(bytes))
        {
            return (1 << 22) + (16L * bytes.Length) + (24L * Unzipped(content, limits));
        }

        // A blank cell is one byte of text, and may become a value and two bounds, as may one that is missing.
        long cells = bytes.CountAny(",;\t|"u8), lines = Math.Max(bytes.Count((byte)'\n'), bytes.Count((byte)'\r'));
        return (1 << 20) + (16L * bytes.Length) + (64 * cells) + (128 * lines);
    }

    /// <param name="content">CSV or its kin, in any encoding that the tool reads, or xlsx.</param>
    /// <param name="source">What remarks call it.</param>
    /// <param name="settings">What the user has said.</param>
    /// <param name="limits">Past which it is refused.</param>
    /// <param name="cancellation">The only cause of an exception.</param>
    public static TableResult Read(
        ArraySegment<byte> content,
        string source,
        TableSettings settings,
        TableLimits limits,
        CancellationToken cancellation)
    {
        List<Remark> notes = [];
        List<TableColumn> columns = [];
        var reading = new Reading(source, notes.Add) { Limits = limits, Cancellation = cancellation };
        try
        {
            Table table = AgentTable.Locate(Open(content, reading, settings, TableFile.Read), settings);
            columns.AddRange(TableColumn.ListOf(table));
            return new TableResult(AgentTable.Read(table), null, notes, columns);
        }
        catch (TableException refused)
        {
            return new TableResult(null, refused.Refusal, notes, columns);
        }
    }

    /// <summary>The cells of an answer or a history, within the same bounds.</summary>
    /// <exception cref="TableException">It is refused.</exception>
    public static Sheet OpenAnswer(ArraySegment<byte> content, Reading reading, TableSettings settings) =>
        Open(content, reading, settings, TableFile.ReadAnswer);

    private static Sheet Open(
        ArraySegment<byte> content,
        Reading reading,
        TableSettings settings,
        Func<Stream, Reading, TableSettings, Sheet> read)
    {
        // A few bytes can stand for a long text again and again, or for thousands of empty cells.
        if (FileKinds.IsZip(content))
        {
            (TableLimits limits, int bytes) = (reading.Limits, Unzipped(content, reading.Limits));
            reading = reading with
            {
                Limits = limits with
                {
                    Cells = Math.Min(limits.Cells, Slack + (bytes / 4)),
                    Characters = Math.Min(limits.Characters, Slack + bytes),
                },
            };
        }
        else if (FileKinds.IsWorkbook(content))
        {
            throw TableException.Of(
                reading.Source, "is an xls workbook, or has a password", WayOut.Mend("save it as xlsx or CSV"));
        }

        using MemoryStream stream = StreamOf(content);
        return read(stream, reading, settings);
    }

    // One that is past the limit is refused before anything is unzipped.
    private static int Unzipped(ArraySegment<byte> content, TableLimits limits)
    {
        using MemoryStream stream = StreamOf(content);
        return Package.BytesOf(stream) is double bytes && bytes <= limits.WorkbookBytes ? (int)bytes : 0;
    }

    private static MemoryStream StreamOf(ArraySegment<byte> content) =>
        new(content.Array ?? [], content.Offset, content.Count, writable: false);
}
