using System.Diagnostics;
using EfxPo.Benchmarks.Library;
using EfxPo.Benchmarks.Measuring;

namespace EfxPo.Benchmarks.Rivals;

/// <summary>
/// Other ways to divide the goods: how long they take, and how often they are both EFX and Pareto optimal.
/// </summary>
internal static class RivalBenchmarks
{
    public static void Run(Bench bench)
    {
        // CP-SAT gets fewer instances where each can take the whole cap.
        (int Agents, int ForCpSat)[] sizes = bench.IsTiny ? [(3, 1)] : [(10, 10), (30, 2), (100, 2)];
        foreach ((int n, int forCpSat) in sizes)
        {
            var random = new Random(n);
            ulong[] Column() => [.. Enumerable.Range(0, n).Select(_ => (ulong)random.Next(1, 101))];
            var supply = new Bundle((3 * (ulong)n) + 1, (3 * (ulong)n) + 1);
            Problem[] problems = [.. Enumerable.Range(0, 1000).Select(_ => new Problem(Column(), Column(), supply))];

            Func<Problem> next = LibraryBenchmarks.InTurn(problems);
            double Seconds(Action work) => Enumerable.Range(0, bench.Rounds).Min(_ => bench.Seconds(work));
            double ours = Seconds(() => next().Solve());
            int oursFair = problems.Count(problem => problem.IsEfxAndOptimal(Share.ListOf(problem.Solve())));

            void Print(string rival, double seconds, int fair, int of, string note = "") => Bench.Print(
                $"{rival}, n = {n}",
                "our solve",
                $"{Bench.Time(seconds)} : {Bench.Time(ours)}",
                $"EFX and Pareto optimal: {fair} of {of}{note} : {oursFair} of {problems.Length}");

            int robinFair = problems.Count(problem => problem.IsEfxAndOptimal(RoundRobin.Solve(problem)));
            Print("Round robin", Seconds(() => RoundRobin.Solve(next())), robinFair, problems.Length);

            int fair = 0, capped = 0;
            var clock = Stopwatch.StartNew();
            foreach (Problem problem in problems.Take(forCpSat))
            {
                Bundle[]? bundles = WelfareModel.Solve(problem, TimeSpan.FromSeconds(60), out bool isProvedBest);
                fair += bundles is not null && problem.IsEfxAndOptimal(bundles) ? 1 : 0;
                capped += isProvedBest ? 0 : 1;
            }

            double each = clock.Elapsed.TotalSeconds / forCpSat;
            Print("CP-SAT, EFX with most welfare", each, fair, forCpSat, $" ({capped} met the cap)");
        }
    }
}
