namespace EfxPo.Cli.Terminals;

/// <summary>Ends the run with a message for the user: where, what, and the way out.</summary>
internal sealed class ToolException(string message, ExitCode exitCode = ExitCode.BadInput) : Exception(message)
{
    public ExitCode ExitCode { get; } = exitCode;
}
