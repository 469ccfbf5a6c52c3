using System.Diagnostics;

namespace EfxPo.Benchmarks.Measuring;

/// <summary>
/// Measures two things turn by turn, so that both meet the same machine, and prints a Markdown table.
/// </summary>
/// <param name="isTiny">
/// Runs everything once on small sizes, to show that it works. The figures then mean nothing.
/// </param>
internal sealed class Bench(bool isTiny)
{
    public bool IsTiny => isTiny;

    public int Rounds => isTiny ? 1 : 5;

    public static void PrintHeader()
    {
        Console.WriteLine("| Work | Beside | Figures | Ratio: median (lowest–highest) | Target |");
        Console.WriteLine("|---|---|---|---|---|");
    }

    public static void Print(string work, string beside, string figures, string ratio = "", string target = "") =>
        Console.WriteLine($"| {work} | {beside} | {figures} | {ratio} | {target} |");

    public static void Report(
        string work, string beside, List<(double Ours, double Theirs)> rounds, Func<double, string> unit, Target target)
    {
        double[] ratios = [.. rounds.Select(round => target.Ratio(round.Ours, round.Theirs))];
        double median = Percentile(ratios, 0.5);
        double ours = Percentile(rounds.Select(round => round.Ours), 0.5);
        double theirs = Percentile(rounds.Select(round => round.Theirs), 0.5);
        Print(
            work,
            beside,
            $"{unit(ours)} : {unit(theirs)}",
            $"{median:F2} ({ratios.Min():F2}–{ratios.Max():F2}) × the {target.Quantity}",
            target.Judge(median));
    }

    public static double Percentile(IEnumerable<double> samples, double share)
    {
        double[] sorted = [.. samples.Order()];
        return sorted[Math.Min((int)(share * sorted.Length), sorted.Length - 1)];
    }

    public static string Time(double seconds) => seconds switch
    {
        < 1e-6 => $"{seconds * 1e9:F0} ns",
        < 1e-3 => $"{seconds * 1e6:G3} µs",
        < 1 => $"{seconds * 1e3:G3} ms",
        _ => $"{seconds:G3} s",
    };

    /// <summary>A size, cut down in a tiny run.</summary>
    public int Size(int full) => isTiny ? Math.Min(full, 1000) : full;

    public TimeSpan Duration(double seconds) => TimeSpan.FromSeconds(isTiny ? 0.02 : seconds);

    /// <summary>The mean seconds of a call, over a fifth of a second or one call, whichever is longer.</summary>
    public double Seconds(Action work)
    {
        long calls = 0, start = Stopwatch.GetTimestamp();
        for (long burst = 1; calls == 0 || Stopwatch.GetElapsedTime(start) < Duration(0.2); burst += (burst + 3) / 4)
        {
            for (long i = 0; i < burst; i++, calls++)
            {
                work();
            }
        }

        return Stopwatch.GetElapsedTime(start).TotalSeconds / calls;
    }

    public void Compare(string work, Action ours, string beside, Action theirs, Target target) =>
        CompareAsync(work, () => Task.FromResult(Seconds(ours)), beside, () => Task.FromResult(Seconds(theirs)), target)
            .GetAwaiter().GetResult();

    /// <summary>
    /// Each side returns its seconds for one unit of work. The first rounds warm up and do not count.
    /// </summary>
    public async Task CompareAsync(
        string work, Func<Task<double>> ours, string beside, Func<Task<double>> theirs, Target target)
    {
        List<(double Ours, double Theirs)> rounds = [];
        for (int round = isTiny ? 0 : -3; round < Rounds; round++)
        {
            // Each goes first in every other round.
            bool oursFirst = round % 2 == 0;
            double first = await (oursFirst ? ours : theirs)();
            double second = await (oursFirst ? theirs : ours)();
            if (round >= 0)
            {
                rounds.Add(oursFirst ? (first, second) : (second, first));
            }
        }

        Report(work, beside, rounds, Time, target);
    }
}
