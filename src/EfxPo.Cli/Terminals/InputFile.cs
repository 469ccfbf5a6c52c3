using EfxPo.Tables.Remarks;

namespace EfxPo.Cli.Terminals;

/// <summary>A file named on the command line, where <c>-</c> is standard input.</summary>
internal sealed record InputFile(string Path)
{
    public bool IsStandardInput => Path == "-";

    /// <summary>What messages call it.</summary>
    public string Name => IsStandardInput ? "standard input" : Path;

    public static void RefuseSharedInput(InputFile[] files)
    {
        if (files.Count(file => file.IsStandardInput) > 1)
        {
            throw new ToolException("only one of the files can come from standard input");
        }
    }

    public Stream Open(Terminal terminal)
    {
        try
        {
            // Sharing for writes lets us read a file that a spreadsheet has open.
            return IsStandardInput
                ? terminal.Input
                : new FileStream(Path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new ToolException(failure switch
            {
                FileNotFoundException or DirectoryNotFoundException => $"{Name}: there is no such file",
                ArgumentException => $"{UserText.Quote(Path)} is not a file name",
                _ when Directory.Exists(Path) => $"{Name} is a folder; name a file in it",
                _ => $"{Name} cannot be read: {failure.Message}",
            });
        }
    }
}
