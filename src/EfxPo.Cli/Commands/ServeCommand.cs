using System.CommandLine;
using EfxPo.Grpc.Hosting;

namespace EfxPo.Cli.Commands;

/// <summary><c>efxpo serve</c>: the server itself, which is handed the rest of the command line.</summary>
internal sealed class ServeCommand : Command
{
    private readonly Argument<string[]> _settings = new("settings")
    {
        Description = "The server's settings, as in --Kestrel:Endpoints:Grpc:Url=http://0.0.0.0:50051 or "
            + "--EfxPo:Workers=4. Variables such as EfxPo__Workers work too.",
    };

    public ServeCommand()
        : base("serve", "Run the service: gRPC on localhost:50051, HTTP on 8080, and health and metrics on 8081.")
    {
        Add(_settings);
        SetAction((parsed, _) => Server.RunAsync(parsed.GetValue(_settings) ?? []));
    }
}
