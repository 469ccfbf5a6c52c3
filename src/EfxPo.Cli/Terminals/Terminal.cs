using System.Text;
using EfxPo.Tables.Remarks;
using Microsoft.Win32.SafeHandles;
using Spectre.Console;

namespace EfxPo.Cli.Terminals;

/// <summary>The standard streams and the environment. Results go to the output, and all else to the errors.</summary>
internal sealed class Terminal(Stream input, Stream output, TextWriter errors, Func<string, string?> environment)
{
    private const int DefaultWidth = 80;
    private static readonly UTF8Encoding Utf8 = new(encoderShouldEmitUTF8Identifier: false);

    public Stream Input => input;

    /// <summary>Buffered UTF-8, with the same line ends on every system.</summary>
    public StreamWriter Output { get; } = new(output, Utf8, bufferSize: 1 << 15) { NewLine = "\n" };

    public TextWriter Errors => errors;

    /// <summary>The width of the screen that shows the output, or null if that goes to a file or a pipe.</summary>
    public int? OutputWidth { get; init; }

    /// <summary>The same for the errors.</summary>
    public int? ErrorWidth { get; init; }

    public static Terminal OfProcess()
    {
        Console.OutputEncoding = Utf8;
        return new Terminal(
            Console.OpenStandardInput(), OpenOutput(), Console.Error, Environment.GetEnvironmentVariable)
        {
            OutputWidth = Console.IsOutputRedirected ? null : ScreenWidth(),
            ErrorWidth = Console.IsErrorRedirected ? null : ScreenWidth(),
        };
    }

    /// <summary>An environment variable, or null if it is unset or empty.</summary>
    public string? Variable(string name) => environment(name) is { Length: > 0 } value ? value : null;

    public IAnsiConsole StyledOutput() => Styled(Output, OutputWidth);

    public IAnsiConsole StyledErrors() => Styled(errors, ErrorWidth);

    public void Error(string message) => errors.WriteLine($"error: {UserText.Escape(message)}");

    /// <summary>Says how something unclear was read, so that nothing is assumed in silence.</summary>
    public void Note(string message) => errors.WriteLine($"note: {UserText.Escape(message)}");

    public void Note(Remark remark) => Note(Flags.Word(remark));

    private static int ScreenWidth() => Console.WindowWidth > 0 ? Console.WindowWidth : DefaultWidth;

    // The console's stream hides a closed pipe, so `efxpo batch | head` would never end. A file keeps that stream,
    // because a FileStream does not move the offset that it shares with the shell.
    private static Stream OpenOutput()
    {
        if (!OperatingSystem.IsWindows() && Console.IsOutputRedirected)
        {
            var stream = new FileStream(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, bufferSize: 0);
            if (!stream.CanSeek)
            {
                return stream;
            }
        }

        return Console.OpenStandardOutput();
    }

    private IAnsiConsole Styled(TextWriter writer, int? width)
    {
        bool styled = width is not null && Variable("TERM") != "dumb" && Variable("NO_COLOR") is null;
        IAnsiConsole console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(writer),
            Ansi = styled ? AnsiSupport.Yes : AnsiSupport.No,
            ColorSystem = styled ? ColorSystemSupport.Standard : ColorSystemSupport.NoColors,
            Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
        });
        console.Profile.Width = width ?? short.MaxValue; // Lines are not wrapped in a file.
        return console;
    }
}
