using System.Text;
using EfxPo.Cli.Terminals;
using EfxPo.Tables.Sheets;

namespace EfxPo.Cli.Inputs;

/// <summary>A file of cells. Its content tells its kind, since names lie and standard input has none.</summary>
/// <param name="File">Where it is.</param>
/// <param name="SheetName">Which sheet of a workbook to read.</param>
/// <param name="CodePage">The encoding of text that is not Unicode.</param>
internal sealed record SheetFile(InputFile File, string? SheetName, Encoding? CodePage)
{
    /// <summary>The option that messages offer for choosing another sheet.</summary>
    public string SheetOption { get; init; } = "--sheet";

    public Sheet Read(Terminal terminal)
    {
        using Stream stream = File.Open(terminal);
        using var content = new MemoryStream();
        stream.CopyTo(content);
        content.Position = 0;

        ReadOnlySpan<byte> bytes = content.GetBuffer().AsSpan(0, (int)content.Length);
        bool isWorkbook = Workbook.Recognises(bytes);
        if (SheetName is not null && !isWorkbook)
        {
            throw new ToolException($"{File.Name} is not a workbook, so it has no sheet {ScreenText.Quote(SheetName)}");
        }

        Sheet sheet = isWorkbook
            ? Workbook.Read(content, this, terminal.Note)
            : DelimitedText.Read(TextDecoding.Decode(bytes, File.Name, CodePage, terminal.Note), File.Name);
        return sheet.Rows > 0
            ? sheet
            : throw new ToolException($"{sheet.Source} is empty: it needs a row for each agent");
    }
}
