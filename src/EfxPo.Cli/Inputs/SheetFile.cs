using System.Text;
using EfxPo.Cli.Terminals;
using EfxPo.Cli.Workbooks;
using EfxPo.Tables.Remarks;
using EfxPo.Tables.Sheets;

namespace EfxPo.Cli.Inputs;

/// <summary>A file of cells, of whatever kind its content shows it to be.</summary>
/// <param name="File">Where it is.</param>
/// <param name="Choice">What to read of a workbook.</param>
/// <param name="CodePage">The encoding of text that is not Unicode.</param>
internal sealed record SheetFile(InputFile File, SheetChoice Choice, Encoding? CodePage)
{
    private const int SignatureBytes = 4;

    /// <param name="terminal">Shows the notes, and the progress of a long read.</param>
    /// <param name="split">Turns a file of text into cells.</param>
    /// <param name="cancellation">Stops the read.</param>
    public Sheet Read(Terminal terminal, Func<DecodedText, Reading, Sheet> split, CancellationToken cancellation)
    {
        using Stream stream = File.Open(terminal);
        byte[] start = new byte[SignatureBytes];
        start = start[..stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];

        // A workbook is not read from front to back, so the place in it says nothing of how much is left.
        Stream measured = FileKinds.IsWorkbook(start) ? Stream.Null : stream;
        var progress = new ProgressLine(terminal, measured, "rows read") { Delay = TimeSpan.FromSeconds(0.5) };
        void Note(Remark note)
        {
            progress.Erase();
            terminal.Note(note);
        }

        void Show(int rows)
        {
            if (progress.IsDue)
            {
                progress.Show(rows);
            }
        }

        try
        {
            var reading = new Reading(File.Name, Note) { Cancellation = cancellation, OnProgress = Show };
            return Read(start, stream, split, reading);
        }
        finally
        {
            progress.Erase();
        }
    }

    // A workbook is read from its end, which a pipe cannot do.
    private static MemoryStream Held(ReadOnlySpan<byte> start, Stream rest, Reading reading)
    {
        const int MostBytes = ZipCheck.MostBytes / 2;
        var content = new MemoryStream();
        content.Write(start);
        byte[] block = new byte[1 << 16];
        for (int read; (read = rest.Read(block)) > 0; content.Write(block, 0, read))
        {
            if (content.Length + read > MostBytes)
            {
                throw reading.PastLimit(null, "the workbook", MostBytes, "bytes in a pipe", "name it as a file");
            }
        }

        return content;
    }

    private Sheet Read(byte[] start, Stream stream, Func<DecodedText, Reading, Sheet> split, Reading reading)
    {
        if (FileKinds.IsWorkbook(start))
        {
            using Stream content = stream.CanSeek ? stream : Held(start, stream, reading);
            content.Position = 0;
            return Workbook.Read(content, FileKinds.IsZip(start), Choice, reading);
        }

        if (Choice.Name is not null)
        {
            throw new ToolException(
                $"{File.Name} is not a workbook, so it has no sheet {ScreenText.Quote(Choice.Name)}");
        }

        using var text = new DecodedText(start, stream, CodePage, reading);
        return split(text, reading);
    }
}
