using System.Collections.Concurrent;
using System.Diagnostics;

namespace EfxPo.Clients.Check;

/// <summary>Another program, and the lines that it prints. Disposing kills it.</summary>
internal sealed class Child : IDisposable
{
    private readonly Process _process;

    public Child(string[] command, params (string Name, string Value)[] environment)
    {
        var start = new ProcessStartInfo(command[0], command[1..]) { RedirectStandardInput = true, RedirectStandardOutput = true, RedirectStandardError = true };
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

    public StreamWriter Input => _process.StandardInput;

    public bool HasExited => _process.HasExited;

    /// <summary>All of its output, once it has exited with success.</summary>
    public async Task<string[]> OutputAsync()
    {
        await ExitsAsync(0);
        return [.. Output];
    }

    /// <summary>Waits until it has failed with this code, for a cause that it names in these words.</summary>
    public async Task FailsAsync(int exitCode, string words)
    {
        await ExitsAsync(exitCode);
        Require.That(Errors.Any(line => line.Contains(words, StringComparison.Ordinal)), $"no \"{words}\" in: {string.Join('\n', Errors)}");
    }

    public void Dispose()
    {
        _process.Kill(entireProcessTree: true);
        _process.Dispose();
    }

    private async Task ExitsAsync(int exitCode)
    {
        Input.Close();
        await _process.WaitForExitAsync().WaitAsync(Wait.Patience).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        Require.That(
            HasExited && _process.ExitCode == exitCode,
            $"{_process.StartInfo.FileName} {(HasExited ? $"exited with {_process.ExitCode}" : "hangs")} after {Output.Count} lines: {string.Join('\n', Errors)}");
    }

    private static void Record(ConcurrentQueue<string> lines, string? line)
    {
        if (line is not null)
        {
            lines.Enqueue(line);
        }
    }
}
