using System.Diagnostics;

namespace EfxPo.Chart.Tests;

/// <summary>A program that has run to its end.</summary>
internal sealed record Command(int ExitCode, string Output, string Errors)
{
    public static async Task<Command> RunAsync(ProcessStartInfo start, string input = "")
    {
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        using Process process = Process.Start(start)!;
        try
        {
            Task<string> output = process.StandardOutput.ReadToEndAsync(), errors = process.StandardError.ReadToEndAsync();
            await process.StandardInput.WriteAsync(input);
            process.StandardInput.Close();
            await process.WaitForExitAsync().WaitAsync(Wait.Patience);
            return new Command(process.ExitCode, await output, await errors);
        }
        finally
        {
            process.Kill();
        }
    }

    public string Succeeded()
    {
        Assert.True(ExitCode == 0, $"exit code {ExitCode}: {Output}{Errors}");
        return Output;
    }

    public void FailedWith(string message)
    {
        Assert.NotEqual(0, ExitCode);
        Assert.Contains(message, Output + Errors);
    }
}
