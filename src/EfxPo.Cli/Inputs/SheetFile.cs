using EfxPo.Cli.Terminals;
using EfxPo.Tables.Remarks;
using EfxPo.Tables.Sheets;

namespace EfxPo.Cli.Inputs;

/// <summary>A file of cells, of whatever kind its content shows it to be.</summary>
/// <param name="File">Where it is.</param>
internal sealed record SheetFile(InputFile File)
{
    /// <param name="terminal">Shows the notes, and the progress of a long read.</param>
    /// <param name="split">Turns the file into cells.</param>
    /// <param name="cancellation">Stops the read.</param>
    public Sheet Read(Terminal terminal, Func<Stream, Reading, Sheet> split, CancellationToken cancellation)
    {
        using Stream stream = File.Open(terminal);
        var progress = new ProgressLine(terminal, stream, "rows read") { Delay = TimeSpan.FromSeconds(0.5) };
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
            return split(stream, reading);
        }
        finally
        {
            progress.Erase();
        }
    }
}
