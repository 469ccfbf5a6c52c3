using System.CommandLine;
using EfxPo.Cli.Batches;
using EfxPo.Cli.Solving;
using EfxPo.Cli.Terminals;
using EfxPo.V1;

namespace EfxPo.Cli.Commands;

/// <summary><c>efxpo batch</c>: from JSON Lines of instances to JSON Lines of results.</summary>
internal sealed class BatchCommand : Command
{
    private readonly Terminal _terminal;
    private readonly ServerOptions _server;

    private readonly Argument<string> _file = new("file")
    {
        Description = "An Instance on each line, in protobuf JSON. - is standard input.",
        DefaultValueFactory = _ => "-",
    };

    private readonly Option<bool> _omitRows = new("--omit-rows") { Description = "Leave out each segment's rows." };
    private readonly Option<bool> _certificate =
        new("--include-certificate") { Description = "Say how each was found." };

    public BatchCommand(Terminal terminal)
        : base("batch", "Solve JSON Lines of any length, and write a result for each line.")
    {
        _terminal = terminal;
        Add(_file);
        Add(_omitRows);
        Add(_certificate);
        _server = new ServerOptions(this);
        SetAction(RunAsync);
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        using IAllocator allocator = _server.Open(parsed, _terminal);
        using Stream input = new InputFile(parsed.GetRequiredValue(_file)).Open(_terminal);
        var options = new SolveOptions
        {
            OmitRows = parsed.GetValue(_omitRows),
            IncludeCertificate = parsed.GetValue(_certificate),
        };

        var batch = new Batch(input, _terminal);
        await batch.RunAsync(allocator, options, cancellation);
        if (batch.Errors > 0 || _terminal.ErrorWidth is not null)
        {
            _terminal.Note($"{batch.Results - batch.Errors} of {batch.Results} lines were solved");
        }

        return (int)(batch.Errors == 0 ? ExitCode.Success : ExitCode.Rejected);
    }
}
