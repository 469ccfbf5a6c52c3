using System.Diagnostics;
using System.Globalization;
using EfxPo.Benchmarks.Measuring;
using EfxPo.Grpc.Testing;

namespace EfxPo.Benchmarks.Service;

/// <summary>What columns gain in each language, from arrays to each row's bundle. Both calls must agree.</summary>
internal static class LanguageBenchmarks
{
    // From the repository's root, where scripts/benchmark runs this.
    private const string Launcher = "benchmarks/languages/run";

    public static async Task RunAsync(Bench bench)
    {
        (string Language, int Instances, string Work, string Beside, double Target)[] rows =
        [
            ("python", 1_000_000, "The Python package", "the stock generated client on SolveStream", 20),
            ("node", 200_000, "Node on SolveColumns", "Node on SolveStream", 5),
            ("go", 200_000, "Go on SolveColumns", "Go on SolveStream", 1.5),
        ];
        await using ServerProcess server = await ServerProcess.StartAsync();
        foreach ((string language, int instances, string work, string beside, double target) in rows)
        {
            string[] arguments = [language, server.Grpc.Authority, $"{bench.Size(instances)}"];
            using Process caller = Process.Start(new ProcessStartInfo(Path.GetFullPath(Launcher), arguments)
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
            })!;

            string? agreed = null;
            async Task<double> PassAsync(string call)
            {
                await caller.StandardInput.WriteLineAsync(call);
                string? line = await caller.StandardOutput.ReadLineAsync();
                return line?.Split(' ') is [var seconds, var checksum] && checksum == (agreed ??= checksum)
                    ? double.Parse(seconds, CultureInfo.InvariantCulture)
                    : throw new InvalidOperationException($"{language} by {call} gave \"{line}\", after {agreed}");
            }

            await bench.CompareAsync(
                $"{work}, {instances:N0} instances of 10 agents, arrays in and out", () => PassAsync("columns"),
                beside, () => PassAsync("stream"),
                Target.SpeedAtLeast(target));
            caller.StandardInput.Close();
            await caller.WaitForExitAsync();
        }
    }
}
