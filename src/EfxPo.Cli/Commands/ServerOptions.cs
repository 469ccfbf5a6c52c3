using System.CommandLine;
using EfxPo.Cli.Solving;
using EfxPo.Cli.Terminals;
using EfxPo.Tables.Remarks;

namespace EfxPo.Cli.Commands;

/// <summary>The options that send a command's work to a server.</summary>
internal sealed class ServerOptions
{
    private readonly Option<string> _server =
        Parsing.Text("--server", "URL", "A server's gRPC endpoint, to use in place of this process.");

    private readonly Option<string> _key = Parsing.Text(
        "--api-key", "KEY", $"The server's key. {Diagnosis.KeyVariable} keeps it off the command line.");

    private readonly Option<string> _authorities =
        Parsing.Text("--ca-cert", "FILE", "The authorities to trust for an https server, in PEM.");

    private readonly Option<string> _certificate =
        Parsing.Text("--client-cert", "FILE", "A certificate to show to an https server, in PEM.");

    private readonly Option<string> _privateKey =
        Parsing.Text("--client-key", "FILE", "That certificate's private key, unless it is in the same file.");

    public ServerOptions(Command command)
    {
        command.Add(_server);
        command.Add(_key);
        command.Add(_authorities);
        command.Add(_certificate);
        command.Add(_privateKey);
    }

    public IAllocator Open(ParseResult parsed, Terminal terminal)
    {
        void RefuseAny(string needs, params Option<string>[] options)
        {
            if (options.FirstOrDefault(option => parsed.GetValue(option) is not null) is { } given)
            {
                throw new ToolException($"{given.Name} needs {needs}");
            }
        }

        if (parsed.GetValue(_server) is not { } url)
        {
            RefuseAny("--server", _key, _authorities, _certificate, _privateKey);
            return new LocalAllocator();
        }

        if (!Uri.TryCreate(url, UriKind.Absolute, out Uri? address) || address.Scheme is not ("http" or "https"))
        {
            throw new ToolException(
                $"--server is {UserText.Quote(url)}, but must be a URL such as http://localhost:50051");
        }

        if (address.Scheme is "http")
        {
            RefuseAny("a --server that starts with https://", _authorities, _certificate, _privateKey);
        }
        else if (parsed.GetValue(_certificate) is null)
        {
            RefuseAny(_certificate.Name, _privateKey);
        }

        string? key = (parsed.GetValue(_key) ?? terminal.Variable(Diagnosis.KeyVariable))?.Trim();
        if (key.AsSpan().ContainsAnyExceptInRange('!', '~'))
        {
            throw new ToolException("the API key cannot be sent: it must be printable ASCII without spaces");
        }

        string? Pem(Option<string> option)
        {
            using StreamReader? reader =
                parsed.GetValue(option) is { } path ? new(new InputFile(path).Open(terminal)) : null;
            return reader?.ReadToEnd();
        }

        var tls = new Handshake(Pem(_authorities), Pem(_certificate), Pem(_privateKey));
        return new RemoteAllocator(address, key is "" ? null : key, tls);
    }
}
