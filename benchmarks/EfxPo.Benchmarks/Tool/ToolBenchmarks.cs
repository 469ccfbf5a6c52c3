using System.Diagnostics;
using System.Globalization;
using CsvHelper;
using EfxPo.Benchmarks.Dividing;
using EfxPo.Benchmarks.Measuring;

namespace EfxPo.Benchmarks.Tool;

/// <summary>Whole commands of the tool: start, read a CSV file, answer, and write one.</summary>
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

            string[] terms = ["--columns", "first,second", "--weight-column", "weight", "--cap-column", "cap"];
            megabytes = (await SolveAsync(WriteTable(folder, many, hasTerms: true), many, true, terms)).PeakBytes / 1e6;
            Bench.Print($"{Work}, with weights and caps", "", $"{megabytes:F0} MB at its peak");

            await DivideAsync(bench, folder, fewer);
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

    private static async Task DivideAsync(Bench bench, DirectoryInfo folder, int rows)
    {
        Workload work = Workload.Random(count: 1, rows, kinds: 8, copies: (ulong)rows)[0];
        string table = Path.Combine(folder.FullName, "kinds.csv");
        File.WriteAllLines(table, work.Values.Chunk(work.Kinds)
            .Select((values, row) => $"job {row},{string.Join(',', values)},{work.Weights[row]}")
            .Prepend("job,a,b,c,d,e,f,g,h,weight"));

        string[] command =
            ["EfxPo.Cli.dll", "divide", table, "--supply", $"{rows}", "--weight-column", "weight", "--format", "csv"];
        await bench.CompareAsync(
            "`efxpo divide`, 100,000 rows of 8 kinds", async () => (await RunAsync(command, rows + 1)).Seconds,
            "the library alone, warmed up", () => Task.FromResult(bench.Seconds(() => work.Divide())),
            Target.TimeAtMost(1.5));
    }

    private static string WriteTable(DirectoryInfo folder, int rows, bool hasTerms = false)
    {
        var random = new Random(1);
        string table = Path.Combine(folder.FullName, $"{rows}{(hasTerms ? "-terms" : "")}.csv");
        File.WriteAllLines(table, Enumerable.Range(0, rows)
            .Select(row => string.Create(
                CultureInfo.InvariantCulture,
                $"job {row},{100 * random.NextDouble():F4},{100 * random.NextDouble():F4}")
                + (hasTerms ? $",{random.Next(1, 10)},{random.Next(2, 12)}" : ""))
            .Prepend($"job,first,second{(hasTerms ? ",weight,cap" : "")}"));
        return table;
    }

    private static Task<(double Seconds, long PeakBytes)> SolveAsync(
        string table, int rows, bool watchMemory = false, params string[] options)
    {
        string[] command = ["EfxPo.Cli.dll", "solve", table, "--supply", $"{3 * rows},{2 * rows}", "--format", "csv"];
        return RunAsync([.. command, .. options], rows + 1, watchMemory);
    }

    // A process cannot end while its output waits in the pipe, so its peak is still there to be read.
    private static async Task<(double Seconds, long PeakBytes)> RunAsync(
        string[] command, int lines, bool watchMemory = false)
    {
        string[] arguments = [Path.Combine(AppContext.BaseDirectory, command[0]), .. command[1..]];
        var clock = Stopwatch.StartNew();
        using var process = Process.Start(
            new ProcessStartInfo("dotnet", arguments) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        Task<string> notes = process.StandardError.ReadToEndAsync();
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
            : throw new InvalidOperationException($"{command[0]} wrote {written} of {lines} lines: {await notes}");
    }
}
