using System.Diagnostics;
using EfxPo.Benchmarks.Measuring;

namespace EfxPo.Benchmarks.Dividing;

/// <summary>What caps that bind cost, and how the answer compares with what one would use instead.</summary>
internal static class BargainBenchmarks
{
    private const ulong MeanShare = 20;

    public static async Task RunAsync(Bench bench)
    {
        int rows = bench.IsTiny ? 8 : 200;
        Workload[] capped = Capped(5, rows, 8), free = [.. capped.Select(problem => problem with { TotalCaps = [] })];
        await bench.CompareAsync(
            "Caps, 200 agents, 8 kinds of 500", Mean(bench, capped),
            "no caps", Mean(bench, free), Target.TimeAtMost(200));
        await bench.CompareAsync(
            "One cap that barely binds", Mean(bench, Array.ConvertAll(free, CapTheFirst)),
            "no caps", Mean(bench, free), Target.TimeAtMost(5));
        await bench.CompareAsync(
            "Caps, 1,000 agents, 8 kinds of 2,500", Mean(bench, Capped(3, 5 * rows, 8)),
            "200 agents", Mean(bench, capped), Target.TimeAtMost(30));

        Workload wide = Capped(1, rows, bench.IsTiny ? 10 : 50)[0];
        Bench.Print("Caps, 200 agents, 50 kinds of 80", "", Bench.Time(bench.Seconds(() => wide.Divide())));
    }

    public static void RunRivals(Bench bench)
    {
        var limit = TimeSpan.FromSeconds(60);
        Workload[] problems = bench.IsTiny ? Capped(1, 3, 3) : Capped(100, 20, 3), few = [.. problems.Take(5)];

        List<(double Ours, double Theirs)> rounds = [];
        List<ulong[]?> answers = [];
        int late = 0;
        foreach (Workload problem in few)
        {
            long start = Stopwatch.GetTimestamp();
            answers.Add(MostWelfareModel.Find(problem, mustBeEf1: true, limit, out bool isProvedBest));
            double theirs = Stopwatch.GetElapsedTime(start).TotalSeconds;
            rounds.Add((bench.Seconds(() => problem.Divide()), theirs));
            late += isProvedBest ? 0 : 1;
        }

        const string Ef1Model = "CP-SAT, EF1 with most welfare";
        Bench.Report(
            "Caps, 20 agents, 3 kinds", $"{Ef1Model} ({late} met the time limit)",
            rounds, Bench.Time, Target.SpeedAtLeast(100));
        PrintFairShares(Ef1Model, few, answers);
        PrintFairShares("CP-SAT, most welfare", problems, problems.Select(problem =>
            MostWelfareModel.Find(problem, mustBeEf1: false, limit, out _)));
        PrintFairShares("capped round robin", problems, problems.Select(WeightedRoundRobin.Divide));
    }

    /// <summary>Each total cap is from a third to twice the mean share.</summary>
    private static Workload[] Capped(int count, int rows, int kinds)
    {
        var random = new Random(2);
        ulong Cap(ulong weight) => (ulong)random.NextInt64((long)(MeanShare + 2) / 3, (2 * (long)MeanShare) + 1);
        return [.. Workload.Random(count, rows, kinds, MeanShare * (ulong)rows / (ulong)kinds)
            .Select(problem => problem with { TotalCaps = Array.ConvertAll(problem.Weights, Cap) })];
    }

    /// <summary>The first row may have one copy less than it would get.</summary>
    private static Workload CapTheFirst(Workload problem)
    {
        ulong[] caps = Array.ConvertAll(problem.Weights, _ => Problem.NoCap);
        caps[0] = problem.Divide().CopiesOf(0).ToArray().Aggregate((sum, copies) => sum + copies) - 1;
        return problem with { TotalCaps = caps };
    }

    /// <summary>An audit can leave Pareto optimality unknown, and those are counted apart.</summary>
    private static void PrintFairShares(string rival, Workload[] problems, IEnumerable<ulong[]?> theirs)
    {
        ProblemAudit[] audits = [.. problems.Zip(theirs)
            .Where(pair => pair.Second is not null)
            .Select(pair => pair.First.Audit(pair.Second))];
        int ours = problems.Count(problem => problem.IsEf1AndOptimal(problem.Divide().Copies.AsSpan()));
        int both = audits.Count(audit => audit.Ef1.Holds && audit.ParetoOptimal.Holds);
        int unknown = audits.Count(audit => audit.Ef1.Holds && audit.ParetoOptimal.IsUnknown);
        Bench.Print(
            "The same: EF1 and Pareto optimal", rival,
            $"{ours} : {both}, of {problems.Length}; "
                + $"of theirs {audits.Count(audit => audit.Ef1.Holds)} are EF1, {unknown} of them undecided");
    }

    private static Func<Task<double>> Mean(Bench bench, Workload[] problems) => () =>
        Task.FromResult(bench.Seconds(() => Array.ForEach(problems, problem => problem.Divide())) / problems.Length);
}
