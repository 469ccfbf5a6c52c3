using OpenMcdf;

namespace EfxPo.Tables.Workbooks;

/// <summary>
/// Finds the cells of an xls file that hold an error such as #N/A, which ExcelDataReader 3.6 gives as empty ones. The
/// offsets are those of Microsoft's specification [MS-XLS].
/// </summary>
internal static class XlsErrors
{
    private enum Record : ushort
    {
        Formula = 0x06,
        End = 0x0A,
        Password = 0x2F,
        Sheet = 0x85,
        TruthOrError = 0x205,
        Begin = 0x809,
    }

    /// <summary>None if the records are encrypted. A damaged file throws.</summary>
    public static HashSet<Cell> Of(Stream content)
    {
        byte[] book = BookIn(content);

        // A sheet's entry says where its records start, and by a 0 that it has cells.
        int[] starts = [.. RecordsAt(book, 0).TakeWhile(record => record.Type != Record.Password)
            .Where(record => record is (Record.Sheet, [_, _, _, _, _, 0, ..])).Select(record => Int(record.Data, 0))];
        return
        [
            .. from sheet in starts.Index().DistinctBy(start => start.Item)
               from record in RecordsAt(book, sheet.Item)
               where record is (Record.TruthOrError, [_, _, _, _, _, _, _, 1, ..])
                   or (Record.Formula, [_, _, _, _, _, _, 2, _, _, _, _, _, 0xFF, 0xFF, ..])
               select new Cell(sheet.Index, Short(record.Data, 0) + 1, Short(record.Data, 2)),
        ];
    }

    /// <summary>Up to the end of the part that begins there, without those of any chart inside it.</summary>
    private static IEnumerable<(Record Type, ArraySegment<byte> Data)> RecordsAt(byte[] book, int at)
    {
        const int HeadBytes = 4;
        for (int depth = 0; at >= 0 && at + HeadBytes <= book.Length;)
        {
            var type = (Record)Short(book, at);
            int length = Math.Min(Short(book, at + 2), book.Length - at - HeadBytes);
            depth += type == Record.Begin ? 1 : type == Record.End ? -1 : 0;
            if (depth <= 0)
            {
                break;
            }

            if (depth == 1)
            {
                yield return (type, new ArraySegment<byte>(book, at + HeadBytes, length));
            }

            at += HeadBytes + length;
        }
    }

    /// <summary>The file is a small file system, and one of its streams has the records.</summary>
    private static byte[] BookIn(Stream content)
    {
        using var file = RootStorage.Open(content, StorageModeFlags.LeaveOpen);
        if (!file.TryOpenStream("Workbook", out CfbStream? stream) && !file.TryOpenStream("Book", out stream))
        {
            return [];
        }

        using (stream)
        {
            byte[] book = new byte[Math.Min(stream.Length, content.Length)];
            stream.ReadAtLeast(book, book.Length, throwOnEndOfStream: false);
            return book;
        }
    }

    private static int Int(ReadOnlySpan<byte> bytes, int at) => BitConverter.ToInt32(bytes[at..]);

    private static ushort Short(ReadOnlySpan<byte> bytes, int at) => BitConverter.ToUInt16(bytes[at..]);

    /// <param name="Tab">From 0.</param>
    /// <param name="Line">From 1.</param>
    /// <param name="Column">From 0.</param>
    internal readonly record struct Cell(int Tab, int Line, int Column);
}
