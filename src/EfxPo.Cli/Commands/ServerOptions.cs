using System.CommandLine;
using EfxPo.Cli.Solving;
using EfxPo.Cli.Terminals;

namespace EfxPo.Cli.Commands;

/// <summary>The options that send a command's work to a server.</summary>
internal sealed class ServerOptions
{
    public const string KeyVariable = "EFXPO_API_KEY";

    private readonly Option<string> _server =
        TableOptions.Text("--server", "URL", "A server's gRPC endpoint, to use in place of this process.");

    private readonly Option<string> _key =
        TableOptions.Text("--api-key", "KEY", $"The server's key. {KeyVariable} keeps it off the command line.");

    public ServerOptions(Command command)
    {
        command.Add(_server);
        command.Add(_key);
    }

    public IAllocator Open(ParseResult parsed, Terminal terminal)
    {
        if (parsed.GetValue(_server) is not { } url)
        {
            return parsed.GetValue(_key) is null
                ? new LocalAllocator()
                : throw new ToolException("--api-key needs --server");
        }

        if (!Uri.TryCreate(url, UriKind.Absolute, out Uri? address) || address.Scheme is not ("http" or "https"))
        {
            throw new ToolException(
                $"--server is {ScreenText.Quote(url)}, but must be a URL such as http://localhost:50051");
        }

        string? key = (parsed.GetValue(_key) ?? terminal.Variable(KeyVariable))?.Trim();
        return key.AsSpan().ContainsAnyExceptInRange('!', '~')
            ? throw new ToolException("the API key cannot be sent: it must be printable ASCII without spaces")
            : new RemoteAllocator(url, key is "" ? null : key);
    }
}
