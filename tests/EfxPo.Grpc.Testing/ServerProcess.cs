using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;

namespace EfxPo.Grpc.Testing;

/// <summary>The real server as a child process, on loopback ports that the system picks. Disposing kills it.</summary>
public sealed partial class ServerProcess : IAsyncDisposable
{
    private static readonly string[] Endpoints = ["Grpc", "Http", "Management"];

    private readonly Process _process;
    private readonly ConcurrentQueue<string> _output = [];
    private readonly ConcurrentDictionary<string, Uri> _urls = [];
    private string _forgotten = "";

    private ServerProcess(string assembly, (string Name, string Value)[] environment)
    {
        var start = new ProcessStartInfo(Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", [assembly])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (string inherited in start.Environment.Keys.Where(name => Setting().IsMatch(name)).ToList())
        {
            start.Environment.Remove(inherited);
        }

        foreach ((string name, string value) in Endpoints.Select(e => ($"Kestrel__Endpoints__{e}__Url", "http://127.0.0.1:0")).Concat(environment))
        {
            start.Environment[name] = value;
        }

        _process = new Process { StartInfo = start };
        _process.OutputDataReceived += (_, line) => Record(line.Data);
        _process.ErrorDataReceived += (_, line) => Record(line.Data);
        _process.Start();
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    public Uri Grpc => _urls["Grpc"];

    public Uri Http => _urls["Http"];

    public Uri Management => _urls["Management"];

    /// <summary>Every line that it has printed.</summary>
    public IReadOnlyCollection<string> Output => _output;

    public IEnumerable<string> LoggedErrors => _output.Where(line => Error().IsMatch(line));

    public int Id => _process.Id;

    public long WorkingSet
    {
        get
        {
            _process.Refresh();
            return _process.WorkingSet64;
        }
    }

    /// <summary>Starts the server that lies beside the caller's assembly, and waits until it listens.</summary>
    public static Task<ServerProcess> StartAsync(params (string Name, string Value)[] environment) =>
        StartAsync(Path.Combine(AppContext.BaseDirectory, "EfxPo.Grpc.dll"), environment);

    /// <exception cref="InvalidOperationException">It exited instead. The message has its exit code and output.</exception>
    public static async Task<ServerProcess> StartAsync(string assembly, params (string Name, string Value)[] environment)
    {
        var server = new ServerProcess(assembly, environment);
        try
        {
            await Wait.UntilAsync(() => server._urls.Count == Endpoints.Length || server._process.HasExited);
            return server._process.HasExited
                ? throw new InvalidOperationException($"exit code {await server.ExitAsync()}: {string.Join('\n', server.Output)}")
                : server;
        }
        catch
        {
            await server.DisposeAsync();
            throw;
        }
    }

    /// <summary>Sends SIGTERM.</summary>
    public async Task TerminateAsync()
    {
        using var kill = Process.Start("sh", ["-c", $"kill -TERM {_process.Id}"]);
        await kill.WaitForExitAsync();
    }

    public async Task<int> ExitAsync()
    {
        await _process.WaitForExitAsync().WaitAsync(Wait.Patience);
        return _process.ExitCode;
    }

    public async Task<string> ScrapeAsync()
    {
        using var http = new HttpClient { Timeout = Wait.Patience };
        return await http.GetStringAsync(new Uri(Management, "/metrics"));
    }

    /// <summary>The sum of a metric over the series whose labels contain the given text.</summary>
    public async Task<double> MetricAsync(string name, string label = "") => Sum(await ScrapeAsync(), name, label) - Sum(_forgotten, name, label);

    /// <summary>Empties the log of an idle server, and counts its metrics from zero.</summary>
    public async Task ForgetAsync()
    {
        // A call that has failed is counted a moment after it has let go of its memory.
        do
        {
            _forgotten = await ScrapeAsync();
        }
        while (await MetricAsync("efxpo_calls_total") > 0);
        _output.Clear();
    }

    public async ValueTask DisposeAsync()
    {
        _process.Kill();
        await _process.WaitForExitAsync();
        _process.Dispose();
    }

    [GeneratedRegex(@"Now listening on: (\S+) \((\w+)\)")]
    private static partial Regex Listening();

    [GeneratedRegex(@"\b(fail|crit): |""LogLevel"":""(Error|Critical)""|Unhandled exception|Out of memory")]
    private static partial Regex Error();

    [GeneratedRegex("^(OTEL_|EfxPo__|Kestrel__|DOTNET_RUNNING_IN_CONTAINER)", RegexOptions.IgnoreCase)]
    private static partial Regex Setting();

    private static double Sum(string scrape, string name, string label) => scrape.Split('\n')
        .Where(line => line.StartsWith(name + "{", StringComparison.Ordinal) && line.Contains(label, StringComparison.Ordinal))
        .Sum(line => double.Parse(line[(line.LastIndexOf('}') + 1)..], CultureInfo.InvariantCulture));

    private void Record(string? line)
    {
        if (line is null)
        {
            return;
        }

        _output.Enqueue(line);
        if (Listening().Match(line) is { Success: true } match)
        {
            _urls[match.Groups[2].Value] = new Uri(match.Groups[1].Value);
        }
    }
}
