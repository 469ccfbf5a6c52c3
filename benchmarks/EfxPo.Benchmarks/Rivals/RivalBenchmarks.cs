using System.Diagnostics;
using EfxPo.Benchmarks.Library;
using EfxPo.Benchmarks.Measuring;

namespace EfxPo.Benchmarks.Rivals;

/// <summary>
/// Other ways to divide the goods: how long they take, and how often they are both fair and Pareto optimal.
/// </summary>
internal static class RivalBenchmarks
{
    public static void Run(Bench bench)
    {
        // CP-SAT gets fewer instances where each can take its whole time limit.
        (int Agents, int ForCpSat)[] sizes = bench.IsTiny ? [(3, 1)] : [(10, 10), (30, 2), (100, 2)];
        foreach ((int n, int forCpSat) in sizes)
        {
            Compare(bench, Problems(n, isPlain: true), forCpSat);
        }
    }

    public static void RunWithTerms(Bench bench)
    {
        foreach (int n in bench.IsTiny ? [3] : new[] { 10, 100 })
        {
            Compare(bench, Problems(n, isPlain: false), forCpSat: bench.IsTiny ? 1 : 100);
        }
    }

    /// <summary>Values up to 100 and six copies an agent; unless plain, weights up to 5 and caps of 2 to 12.</summary>
    private static Problem[] Problems(int n, bool isPlain)
    {
        var random = new Random(n);
        ulong[] Column(int least, int most) =>
            [.. Enumerable.Range(0, n).Select(_ => (ulong)random.Next(least, most + 1))];
        var supply = new Bundle((3 * (ulong)n) + 1, (3 * (ulong)n) + 1);
        return [.. Enumerable.Range(0, 1000).Select(_ => new Problem(
            Column(1, 100), Column(1, 100), supply, isPlain ? [] : Column(1, 5), isPlain ? [] : Column(2, 12)))];
    }

    private static void Compare(Bench bench, Problem[] problems, int forCpSat)
    {
        bool isPlain = problems[0].IsPlain;
        Func<Problem> next = LibraryBenchmarks.InTurn(problems);
        double Seconds(Action work) => Enumerable.Range(0, bench.Rounds).Min(_ => bench.Seconds(work));
        double ours = Seconds(() => next().Solve());
        int oursFair = problems.Count(problem => problem.IsFairAndOptimal(Share.ListOf(problem.Solve())));

        void Print(string rival, double seconds, int fair, int of, string note = "") => Bench.Print(
            $"{rival}, n = {problems[0].Rows}",
            "our solve",
            $"{Bench.Time(seconds)} : {Bench.Time(ours)}",
            $"{(isPlain ? "EFX" : "EF1")} and Pareto optimal: {fair} of {of}{note} : {oursFair} of {problems.Length}");

        Func<Problem, Bundle[]> robin = isPlain ? RoundRobin.Solve : RoundRobin.SolveWeighted;
        int robinFair = problems.Count(problem => problem.IsFairAndOptimal(robin(problem)));
        Print(
            isPlain ? "Round robin" : "Weighted round robin with caps",
            Seconds(() => robin(next())), robinFair, problems.Length);

        int fair = 0, late = 0;
        var clock = new Stopwatch();
        foreach (Problem problem in problems.Take(forCpSat))
        {
            clock.Start();
            Bundle[]? bundles = WelfareModel.Solve(problem, TimeSpan.FromSeconds(60), out bool isProvedBest);
            clock.Stop();
            fair += bundles is not null && problem.IsFairAndOptimal(bundles) ? 1 : 0;
            late += isProvedBest ? 0 : 1;
        }

        Print(
            isPlain ? "CP-SAT, EFX with most welfare" : "CP-SAT, most welfare under the caps",
            clock.Elapsed.TotalSeconds / forCpSat, fair, forCpSat, $" ({late} met the time limit)");
    }
}
