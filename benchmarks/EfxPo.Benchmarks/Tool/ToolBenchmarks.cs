using System.Diagnostics;
using System.Globalization;
using CsvHelper;
using EfxPo.Benchmarks.Measuring;

namespace EfxPo.Benchmarks.Tool;

/// <summary>The whole <c>efxpo solve</c> command: start, read a CSV file, solve, and write one.</summary>
internal static class ToolBenchmarks
{
    /// <summary>Makes this program do a <see cref="BarePass"/>, so that both sides are timed as processes.</summary>
    public const string BarePassFlag = "--bare-pass";

    private const string Work = "`efxpo solve`, 1,000,000 rows";
    private const int MostMegabytes = 200;

    public static async Task RunAsync(Bench bench)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("efxpo");
        try
        {
            (int many, int fewer) = (bench.Size(1_000_000), bench.Size(100_000));
            (string large, string small) = (WriteTable(folder, many), WriteTable(folder, fewer));
            await bench.CompareAsync(
                Work, async () => (await SolveAsync(large, many)).Seconds,
                "100,000 rows", async () => (await SolveAsync(small, fewer)).Seconds,
                Target.TimeAtMost(12));
            await bench.CompareAsync(
                Work, async () => (await SolveAsync(large, many)).Seconds,
                "a program that only reads each cell with CsvHelper",
                async () => (await RunAsync(["EfxPo.Benchmarks.dll", BarePassFlag, large], lines: 1)).Seconds,
                Target.TimeAtMost(3));

            double megabytes = (await SolveAsync(large, many, watchMemory: true)).PeakBytes / 1e6;
            Bench.Print(
                Work, "", $"{megabytes:F0} MB at its peak", target: Target.SizeAtMost(MostMegabytes).Judge(megabytes));
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    public static void BarePass(string table)
    {
        using var parser = new CsvParser(new StreamReader(table), CultureInfo.InvariantCulture);
        long characters = 0;
        while (parser.Read())
        {
            for (int column = 0; column < parser.Count; column++)
            {
                characters += parser[column].Length;
            }
        }

        Console.WriteLine(characters);
    }

    private static string WriteTable(DirectoryInfo folder, int rows)
    {
        var random = new Random(1);
        string table = Path.Combine(folder.FullName, $"{rows}.csv");
        File.WriteAllLines(table, Enumerable.Range(0, rows)
            .Select(row => string.Create(
                CultureInfo.InvariantCulture,
                $"job {row},{100 * random.NextDouble():F4},{100 * random.NextDouble():F4}"))
            .Prepend("job,first,second"));
        return table;
    }

    private static Task<(double Seconds, long PeakBytes)> SolveAsync(string table, int rows, bool watchMemory = false)
    {
        string[] command = ["EfxPo.Cli.dll", "solve", table, "--supply", $"{3 * rows},{2 * rows}", "--format", "csv"];
        return RunAsync(command, rows + 1, watchMemory);
    }

    // A process cannot end while its output waits in the pipe, so its peak is still there to be read.
    private static async Task<(double Seconds, long PeakBytes)> RunAsync(
        string[] command, int lines, bool watchMemory = false)
    {
        string[] arguments = [Path.Combine(AppContext.BaseDirectory, command[0]), .. command[1..]];
        var clock = Stopwatch.StartNew();
        using var process = Process.Start(new ProcessStartInfo("dotnet", arguments) { RedirectStandardOutput = true })!;
        byte[] block = new byte[1 << 16];
        long peak = 0, written = 0;
        for (int read; (read = await process.StandardOutput.BaseStream.ReadAsync(block)) > 0;)
        {
            written += block.AsSpan(0, read).Count((byte)'\n');
            if (watchMemory && lines - written > block.Length)
            {
                process.Refresh();
                peak = process.PeakWorkingSet64;
            }
        }

        await process.WaitForExitAsync();
        return written == lines
            ? (clock.Elapsed.TotalSeconds, peak)
            : throw new InvalidOperationException($"{command[0]} wrote {written} lines in place of {lines}");
    }
}
