using System.Collections.Concurrent;
using System.Diagnostics;

namespace EfxPo.Clients.Check;

/// <summary>Another program, and the lines that it prints. Disposing kills it.</summary>
internal sealed class Child : IDisposable
{
    private readonly Process _process;

    public Child(string[] command, params (string Name, string Value)[] environment)
    {
        var start = new ProcessStartInfo(command[0], command[1..]) { RedirectStandardOutput = true, RedirectStandardError = true };
        foreach ((string name, string value) in environment)
        {
            start.Environment[name] = value;
        }

        _process = Process.Start(start)!;
        _process.OutputDataReceived += (_, line) => Record(Output, line.Data);
        _process.ErrorDataReceived += (_, line) => Record(Errors, line.Data);
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    public ConcurrentQueue<string> Output { get; } = [];

    public ConcurrentQueue<string> Errors { get; } = [];

    public bool HasExited => _process.HasExited;

    /// <summary>All of its output, once it has exited with success.</summary>
    public async Task<string[]> OutputAsync()
    {
        await _process.WaitForExitAsync().WaitAsync(Wait.Patience);
        Require.That(_process.ExitCode == 0, $"exit code {_process.ExitCode}: {string.Join('\n', Errors)}");
        return [.. Output];
    }

    public void Dispose()
    {
        _process.Kill(entireProcessTree: true);
        _process.Dispose();
    }

    private static void Record(ConcurrentQueue<string> lines, string? line)
    {
        if (line is not null)
        {
            lines.Enqueue(line);
        }
    }
}
