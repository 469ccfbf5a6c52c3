using EfxPo.Cli.Terminals;
using EfxPo.Tables;
using EfxPo.Tables.Layout;
using EfxPo.Tables.Remarks;
using EfxPo.Tables.Sheets;

namespace EfxPo.Cli.Inputs;

/// <summary>Reads a file's cells, and shows its notes and the progress of a long read.</summary>
internal static class SheetFile
{
    public static Sheet ReadTable(
        this InputFile file, TableSettings settings, Terminal terminal, CancellationToken cancellation) =>
        Read(file, (stream, reading) => TableFile.Read(stream, reading, settings), terminal, cancellation);

    public static Sheet ReadAnswer(
        this InputFile file, TableSettings settings, Terminal terminal, CancellationToken cancellation) =>
        Read(file, (stream, reading) => TableFile.ReadAnswer(stream, reading, settings), terminal, cancellation);

    private static Sheet Read(
        InputFile file, Func<Stream, Reading, Sheet> split, Terminal terminal, CancellationToken cancellation)
    {
        using Stream stream = file.Open(terminal);
        var progress = new ProgressLine(terminal, stream, "rows read") { Delay = ProgressLine.Patience };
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
            return split(stream, new Reading(file.Name, Note) { Cancellation = cancellation, OnProgress = Show });
        }
        finally
        {
            progress.Erase();
        }
    }
}
