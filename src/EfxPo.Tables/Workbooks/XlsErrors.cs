using System.Runtime.InteropServices;
using System.Text;

namespace EfxPo.Tables.Workbooks;

/// <summary>
/// Finds the cells of an xls file that hold an error such as #N/A, which ExcelDataReader 3.6 gives as empty ones. The
/// offsets are those of Microsoft's specifications [MS-CFB], for the file, and [MS-XLS], for its records.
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
        byte[] file = new byte[content.Length];
        content.Position = 0;
        content.ReadExactly(file);
        byte[] book = BookIn(file);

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

    /// <summary>The file is a small file system, whose streams are chains of sectors.</summary>
    private static byte[] BookIn(byte[] file)
    {
        const int HeaderBytes = 512, EntryBytes = 128, SmallSectorBytes = 64;
        int size = 1 << Short(file, 30);
        ArraySegment<byte> sectors = new ArraySegment<byte>(file)[size..];

        // The header lists the first sectors of the table of chains. Each further list ends with the next one's place.
        List<int> lists = [.. Ints(file.AsSpan(76..HeaderBytes))];
        for (int next = Int(file, 68); lists.Count < Math.Min(Int(file, 44), file.Length / size);)
        {
            int[] more = Ints(sectors.Slice(next * size, size));
            lists.AddRange(more[..^1]);
            next = more[^1];
        }

        int[] chains = Ints(Joined(sectors, size, lists.Take(Int(file, 44))));
        byte[] Read(int first) => Joined(sectors, size, Chain(chains, first));

        byte[][] entries = [.. Read(Int(file, 48)).Chunk(EntryBytes)];
        byte[] Named(string name) => entries.FirstOrDefault(entry => Encoding.Unicode.GetString(entry, 0, 64)
            .StartsWith($"{name}\0", StringComparison.OrdinalIgnoreCase), []);
        byte[] entry = Named("Workbook") is [_, ..] newer ? newer : Named("Book");

        // Short streams have sectors and chains of their own, inside the first entry's stream.
        return entry is [] ? []
            : Int(entry, 120) >= Int(file, 56) ? Read(Int(entry, 116))
            : Joined(Read(Int(entries[0], 116)), SmallSectorBytes, Chain(Ints(Read(Int(file, 60))), Int(entry, 116)));
    }

    private static IEnumerable<int> Chain(int[] chains, int first)
    {
        HashSet<int> seen = [];
        for (int sector = first; sector >= 0 && seen.Add(sector); sector = chains[sector])
        {
            yield return sector;
        }
    }

    // The last sector of a file may be cut short.
    private static byte[] Joined(ArraySegment<byte> sectors, int size, IEnumerable<int> chain)
    {
        using var joined = new MemoryStream();
        foreach (int sector in chain.Take((sectors.Count / size) + 1))
        {
            joined.Write(sectors.AsSpan(sector * size, Math.Min(size, sectors.Count - (sector * size))));
        }

        return joined.ToArray();
    }

    private static int[] Ints(ReadOnlySpan<byte> bytes) => [.. MemoryMarshal.Cast<byte, int>(bytes)];

    private static int Int(ReadOnlySpan<byte> bytes, int at) => BitConverter.ToInt32(bytes[at..]);

    private static ushort Short(ReadOnlySpan<byte> bytes, int at) => BitConverter.ToUInt16(bytes[at..]);

    /// <param name="Tab">From 0.</param>
    /// <param name="Line">From 1.</param>
    /// <param name="Column">From 0.</param>
    internal readonly record struct Cell(int Tab, int Line, int Column);
}
