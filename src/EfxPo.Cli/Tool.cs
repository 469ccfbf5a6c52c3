using System.CommandLine;
using System.CommandLine.Parsing;
using EfxPo.Cli.Commands;
using EfxPo.Cli.Terminals;
using EfxPo.Grpc.Settings;
using EfxPo.Tables.Remarks;
using Grpc.Core;

namespace EfxPo.Cli;

/// <summary>Runs a command line, and turns whatever goes wrong into one line of text and an exit code.</summary>
internal static class Tool
{
    private const int BrokenPipeErrno = 32;

    private const string Description =
        "Divides goods or chores fairly, from a table of what each is worth to whom. Start with divide.";

    public static async Task<ExitCode> RunAsync(string[] args, Terminal terminal, CancellationToken cancellation)
    {
        try
        {
            ExitCode exitCode = await InvokeAsync(args, terminal, cancellation);
            terminal.Output.Flush();
            return exitCode;
        }
        catch (IOException closed) when (closed.HResult == BrokenPipeErrno)
        {
            return ExitCode.ClosedPipe;
        }
        catch (Exception failure) when (!cancellation.IsCancellationRequested)
        {
            (string message, ExitCode exitCode) = failure switch
            {
                ToolException refusal => (refusal.Message, refusal.ExitCode),
                TableException table => (Flags.Word(table.Refusal), ExitCode.BadInput),
                RpcException refusal => Describe(refusal.Status),
                SettingsException => (failure.Message, ExitCode.BadInput),
                IOException or UnauthorizedAccessException => (failure.Message, ExitCode.Unavailable),
                OutOfMemoryException => ("the input does not fit in memory", ExitCode.Unavailable),
                _ => ($"this is a bug in efxpo: {failure.GetType().Name}: {failure.Message}", ExitCode.Internal),
            };
            terminal.Error(message);
            return exitCode;
        }
    }

    private static (string Message, ExitCode ExitCode) Describe(Status status) => status.StatusCode switch
    {
        StatusCode.InvalidArgument or StatusCode.ResourceExhausted => (status.Detail, ExitCode.BadInput),
        _ => ($"the call failed as {status.StatusCode}: {status.Detail}", ExitCode.Unavailable),
    };

    private static async Task<ExitCode> InvokeAsync(string[] args, Terminal terminal, CancellationToken cancellation)
    {
        var root = new RootCommand(Description)
        {
            AnswerCommand.Divide(terminal),
            AnswerCommand.Solve(terminal),
            new VerifyCommand(terminal),
            new BatchCommand(terminal),
            new ServeCommand(),
        };
        root.HelpName = "efxpo";
        Examples.AddTo(root);

        // An agent may be called @ann, so that is no response file.
        ParseResult parsed = root.Parse(
            args.Length == 0 ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0)
        {
            foreach (ParseError error in parsed.Errors)
            {
                terminal.Error(error.Message.ReplaceLineEndings("").Replace('\t', ' '));
            }

            Command command = parsed.CommandResult.Command;
            terminal.Note($"see efxpo {(command == root ? "" : command.Name + " ")}--help");
            return ExitCode.BadInput;
        }

        var configuration = new InvocationConfiguration
        {
            Output = terminal.Output,
            EnableDefaultExceptionHandler = false,
            ProcessTerminationTimeout = null, // Signals end the process at once, or are the server's to handle.
        };
        return (ExitCode)await parsed.InvokeAsync(configuration, cancellation);
    }
}
