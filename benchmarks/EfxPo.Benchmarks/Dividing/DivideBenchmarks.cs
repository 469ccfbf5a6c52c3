using System.Diagnostics;
using EfxPo.Benchmarks.Library;
using EfxPo.Benchmarks.Measuring;

namespace EfxPo.Benchmarks.Dividing;

/// <summary>Divide without bounds: how it grows, and how it compares with what one would use instead.</summary>
internal static class DivideBenchmarks
{
    public static async Task RunAsync(Bench bench)
    {
        await bench.CompareAsync(
            "Divide, 10 agents, 3 kinds of 30", Mean(bench, Workload.Random(256, 10, 3, 30), Divide),
            "Solve's market on 10 agents", RulesBenchmarks.SmallMarket(bench), Target.TimeAtMost(10));

        foreach (bool areChores in new[] { false, true })
        {
            Workload[] Of(int count, int rows, ulong copies) =>
                [.. Workload.Random(count, rows, 8, copies).Select(problem => problem with { AreChores = areChores })];
            int rows = bench.Size(100_000) / 10;
            string noun = areChores ? "chores" : "goods";
            Workload[] usual = Of(3, rows, (ulong)rows), largest = Of(1, 10 * rows, 10 * (ulong)rows);
            await bench.CompareAsync(
                $"Divide, 10,000 agents, 8 kinds of 10,000 {noun}", Mean(bench, usual, Divide),
                "weighted round robin", Mean(bench, usual, WeightedRoundRobin.Divide), Target.TimeAtMost(50));
            PrintFairShares("weighted round robin", usual, Array.ConvertAll(usual, WeightedRoundRobin.Divide));
            await bench.CompareAsync(
                "100,000 agents, 8 kinds of 100,000", Mean(bench, largest, Divide),
                "10,000", Mean(bench, usual, Divide), Target.TimeAtMost(15));
            await bench.CompareAsync(
                "10,000 agents, 8 kinds of 10^12", Mean(bench, Of(3, rows, 1_000_000_000_000), Divide),
                "of 10,000", Mean(bench, usual, Divide), Target.TimeAtMost(20));

            long before = GC.GetAllocatedBytesForCurrentThread();
            largest[0].Divide();
            double bytes = (GC.GetAllocatedBytesForCurrentThread() - before) / (double)largest[0].Values.Length;
            Bench.Print(
                "100,000 agents: all that it allocates", "", $"{bytes:F0} bytes a cell",
                target: Target.SizeAtMost(200).Judge(bytes));
        }
    }

    public static void RunRivals(Bench bench)
    {
        Workload[] Of(int count, int rows) =>
            bench.IsTiny ? Workload.Random(1, 3, 3, 6) : Workload.Random(count, rows, 3, 2 * (ulong)rows);

        // The rivals are native code, and ours takes a few seconds to be compiled in full.
        Workload[] warmUp = [.. Of(3, 100), .. Workload.Random(20, 3, 12, 1)];
        for (int round = 0; round < 4 * bench.Rounds; round++)
        {
            bench.Seconds(() => Array.ForEach(warmUp, problem => problem.Divide()));
        }

        Race(bench, "most Nash welfare by SCIP", Of(3, 100), LinearModels.MostNashWelfare, Target.SpeedAtLeast(1000));
        Race(bench, "fractional max-min by GLOP", Of(5, 1000), LinearModels.MaxMin, Target.SpeedAtLeast(10));
        Race(bench, "fractional max-min by GLOP", Of(1, 10_000), LinearModels.MaxMin, Target.SpeedAtLeast(10));
        Search(bench, heirs: 3, items: 12, bench.IsTiny ? 2 : 100);
        Search(bench, heirs: 4, items: bench.IsTiny ? 6 : 15, bench.IsTiny ? 2 : 20);
    }

    /// <summary>Each problem is timed once for the rival, who takes far longer than any noise.</summary>
    private static void Race(
        Bench bench, string rival, Workload[] problems, Func<Workload, ulong[]?> divide, Target target)
    {
        (ulong[]? Copies, double Seconds)[] theirs = Array.ConvertAll(problems, problem => Once(() => divide(problem)));
        List<(double, double)> rounds =
            [.. problems.Zip(theirs, (problem, their) => (Warm(bench, problem), their.Seconds))];
        string work = $"Divide, {problems[0].Rows:N0} agents, 3 kinds of {problems[0].Supply[0]:N0}";
        Bench.Report(work, rival, rounds, Bench.Time, target);
        PrintFairShares(rival, problems, [.. theirs.Select(their => their.Copies)]);
    }

    /// <summary>Only problems in which the exchange leaves envy count. Our time includes the exchange's.</summary>
    private static void Search(Bench bench, int heirs, int items, int count)
    {
        Workload[] problems = [.. Workload.Random(20 * count, heirs, items, 1)
            .Where(problem => problem.Divide() is { Prices.IsEmpty: true } or { Guarantee: not Guarantee.EnvyFree })
            .Take(count)];
        List<(double Ours, double Theirs)> rounds = [];
        int settled = 0;
        foreach (Workload problem in problems)
        {
            (Division ours, (ulong[]? theirs, double seconds)) =
                (problem.Divide(), Once(() => EnvyFreeModel.Find(problem)));
            settled += theirs is null ? ours.EnvyUnavoidable ? 1 : 0 : ours.Guarantee == Guarantee.EnvyFree ? 1 : 0;
            rounds.Add((Warm(bench, problem), seconds));
        }

        Bench.Report(
            $"The search, {heirs} heirs and {items} items", "CP-SAT", rounds, Bench.Time, Target.SpeedAtLeast(100));
        double slowest = rounds.Max(round => round.Ours);
        Bench.Print(
            "The same: our slowest, in ms", "",
            $"{slowest * 1e3:G2}; CP-SAT's verdict in {settled} of {problems.Length}",
            target: Target.TimeAtMost(100).Judge(slowest * 1e3));
    }

    private static void PrintFairShares(string rival, Workload[] problems, ulong[]?[] theirs)
    {
        int fair = problems.Zip(theirs).Count(pair => pair.Second is { } copies && pair.First.IsEf1AndOptimal(copies));
        int ours = problems.Count(problem => problem.IsEf1AndOptimal(Divide(problem)));
        Bench.Print("The same: EF1 and Pareto optimal", rival, $"{ours} : {fair}, of {problems.Length}");
    }

    private static ulong[] Divide(Workload problem) => [.. problem.Divide().Copies];

    private static double Warm(Bench bench, Workload problem) => bench.Seconds(() => problem.Divide());

    private static (T Result, double Seconds) Once<T>(Func<T> work)
    {
        long start = Stopwatch.GetTimestamp();
        return (work(), Stopwatch.GetElapsedTime(start).TotalSeconds);
    }

    private static Func<Task<double>> Mean(Bench bench, Workload[] problems, Func<Workload, ulong[]> divide) => () =>
        Task.FromResult(bench.Seconds(() => Array.ForEach(problems, problem => divide(problem))) / problems.Length);
}
