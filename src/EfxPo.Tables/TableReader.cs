using EfxPo.Tables.Layout;
using EfxPo.Tables.Remarks;
using EfxPo.Tables.Sheets;

namespace EfxPo.Tables;

/// <summary>Reads a table of text in one call, for a caller that shows all remarks at once. Thread-safe.</summary>
internal static class TableReader
{
    /// <summary>The most bytes that reading holds at once, the result included, beside the content itself.</summary>
    public static long MemoryFor(ReadOnlySpan<byte> content) =>
        (1 << 20) + (16L * content.Length) + (256L * Math.Max(content.Count((byte)'\n'), content.Count((byte)'\r')));

    /// <param name="content">CSV or its kin, in any encoding that the tool reads.</param>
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
            if (FileKinds.IsWorkbook(content))
            {
                throw TableException.Of(
                    source, "is a workbook", WayOut.Mend("copy its cells and paste them, or save it as CSV"));
            }

            using var bytes = new MemoryStream(content.Array ?? [], content.Offset, content.Count, writable: false);
            using var text = new DecodedText([], bytes, settings.CodePage, reading);
            Table table = AgentTable.Locate(DelimitedText.Read(text, reading), settings);
            columns.AddRange(TableColumn.ListOf(table));
            return new TableResult(AgentTable.Read(table, settings), null, notes, columns);
        }
        catch (TableException refused)
        {
            return new TableResult(null, refused.Refusal, notes, columns);
        }
    }
}
