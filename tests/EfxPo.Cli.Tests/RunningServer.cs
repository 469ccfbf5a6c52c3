using System.Diagnostics;
using System.Text.RegularExpressions;

namespace EfxPo.Cli.Tests;

/// <summary><c>efxpo serve</c> in a process of its own, with a key from its environment and a limit from a flag.</summary>
public sealed partial class RunningServer : IAsyncLifetime
{
    public const string Key = "a-key-for-the-tool-tests";
    public const int MostRows = 20_000;

    private readonly Process _process = new();
    private readonly Dictionary<string, string> _urls = [];

    public string Url => _urls["Grpc"];

    public string HttpUrl => _urls["Http"];

    public string Options => $"--server {Url} --api-key {Key}";

    [GeneratedRegex(@"Now listening on: (?<url>\S+) \((?<endpoint>\w+)\)")]
    private static partial Regex Listening { get; }

    public async ValueTask InitializeAsync()
    {
        string[] endpoints = ["Grpc", "Http", "Management"];
        string[] arguments =
        [
            typeof(Tool).Assembly.Location,
            "serve",
            "--EfxPo:Limits:MaxRows",
            $"{MostRows}",
            .. endpoints.Select(endpoint => $"--Kestrel:Endpoints:{endpoint}:Url=http://127.0.0.1:0"),
        ];
        _process.StartInfo = new ProcessStartInfo(Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", arguments)
        {
            WorkingDirectory = Path.GetTempPath(),
            RedirectStandardOutput = true,
            Environment = { ["EfxPo__Security__ApiKeys__0"] = Key },
        };
        _process.Start();

        using var patience = new CancellationTokenSource(Invocation.Patience);
        while (_urls.Count < endpoints.Length)
        {
            string? line = await _process.StandardOutput.ReadLineAsync(patience.Token);
            if (Listening.Match(line ?? throw new InvalidOperationException("the server ended")) is { Success: true } match)
            {
                _urls[match.Groups["endpoint"].Value] = match.Groups["url"].Value;
            }
        }

        _ = _process.StandardOutput.BaseStream.CopyToAsync(Stream.Null); // A full pipe would stall it.
    }

    public async ValueTask DisposeAsync()
    {
        _process.Kill();
        await _process.WaitForExitAsync();
        _process.Dispose();
    }
}
