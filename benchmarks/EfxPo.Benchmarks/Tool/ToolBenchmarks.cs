using System.Diagnostics;
using System.Globalization;
using EfxPo.Benchmarks.Measuring;

namespace EfxPo.Benchmarks.Tool;

/// <summary>The whole <c>efxpo solve</c> command: start, read a CSV file, solve, and write one.</summary>
internal static class ToolBenchmarks
{
    public static async Task RunAsync(Bench bench)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("efxpo");
        try
        {
            await bench.CompareAsync(
                "`efxpo solve`, 1,000,000 rows", Solving(folder, bench.Size(1_000_000)),
                "100,000 rows", Solving(folder, bench.Size(100_000)),
                Target.TimeAtMost(12));
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static Func<Task<double>> Solving(DirectoryInfo folder, int rows)
    {
        var random = new Random(1);
        string table = Path.Combine(folder.FullName, $"{rows}.csv");
        File.WriteAllLines(table, Enumerable.Range(0, rows)
            .Select(row => string.Create(
                CultureInfo.InvariantCulture,
                $"job {row},{100 * random.NextDouble():F4},{100 * random.NextDouble():F4}"))
            .Prepend("job,first,second"));

        string tool = Path.Combine(AppContext.BaseDirectory, "EfxPo.Cli.dll");
        string[] arguments = [tool, "solve", table, "--supply", $"{3 * rows},{2 * rows}", "--format", "csv"];
        return async () =>
        {
            var clock = Stopwatch.StartNew();
            using var process =
                Process.Start(new ProcessStartInfo("dotnet", arguments) { RedirectStandardOutput = true })!;
            int lines = (await process.StandardOutput.ReadToEndAsync()).AsSpan().Count('\n');
            await process.WaitForExitAsync();
            return lines == rows + 1
                ? clock.Elapsed.TotalSeconds
                : throw new InvalidOperationException($"the tool wrote {lines} lines for {rows} rows");
        };
    }
}
