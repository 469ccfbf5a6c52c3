using EfxPo.Benchmarks.Measuring;

namespace EfxPo.Benchmarks.Library;

/// <summary>The solver alone, through its public API. Each call takes the next of many supplies.</summary>
internal static class LibraryBenchmarks
{
    private const int Million = 1_000_000;

    public static void Run(Bench bench)
    {
        BesideSorting(bench);
        HardInputs(bench);
        RankedOnce(bench);
        HugeSupplies(bench);
        Cohorts(bench);
        Verifying(bench);
    }

    /// <summary>Validates, ranks, searches and lists the rows.</summary>
    public static Action Solving(Table table)
    {
        Func<Bundle> supply = InTurn(Table.Supplies(1024, table.First.Length));
        return () => Solver.Solve(table.Agents, supply());
    }

    public static Func<T> InTurn<T>(T[] items)
    {
        int next = 0;
        return () => items[next = next + 1 == items.Length ? 0 : next + 1];
    }

    private static void BesideSorting(Bench bench)
    {
        foreach (int rows in new[] { Million, 10 * Million })
        {
            var table = Table.Random(bench.Size(rows));

            // Counted on the first solve of its size, which finds no buffer to reuse.
            long before = GC.GetAllocatedBytesForCurrentThread();
            Solving(table)();
            double bytes =
                ((double)(GC.GetAllocatedBytesForCurrentThread() - before) / table.First.Length) - sizeof(int);

            bench.Compare(
                $"Library, {rows:N0} random agents, rows included", Solving(table),
                "ratios, then `Array.Sort(keys, rows)`", () => table.SortRowsByRatio(),
                Target.SpeedAtLeast(12));
            Bench.Print(
                "The same: memory beyond input and result", "", $"{bytes:F1} bytes an agent",
                target: Target.SizeAtMost(24).Judge(bytes));
        }
    }

    private static void HardInputs(Bench bench)
    {
        int rows = bench.Size(Million);
        var random = Table.Random(rows);
        int[] order = random.SortRowsByRatio();
        var outlier = Table.Random(rows);
        outlier.Second[rows / 2] = 1e300;

        static double Spread(Random r) => (1 + (9 * r.NextDouble())) * Math.Pow(10, r.Next(-300, 300));
        static (double, double) OneToThree(double k, double divisor = 1) => (k / divisor, 3 * k / divisor);

        (string Name, Table Table, double Bound)[] inputs =
        [
            ("all ratios equal: (k, 3k), k up to 1,000", Table.Of(rows, r => OneToThree(r.Next(1, 1001))), 4),
            ("all ratios equal: (k/10, 3k/10)", Table.Of(rows, r => OneToThree(r.Next(1, 1001), 10)), 4),
            ("1–5 star ratings", Table.Of(rows, r => (r.Next(1, 6), r.Next(1, 6))), 4),
            ("one-decimal values, 0.1 to 3.0", Table.Of(rows, r => (r.Next(1, 31) / 10.0, r.Next(1, 31) / 10.0)), 4),
            ("sorted", random.InOrder(order), 4),
            ("reversed", random.InOrder([.. order.Reverse()]), 4),
            ("one far outlier", outlier, 4),
            ("ratios that differ past the 16th digit", Table.Of(rows, r => OneToThree(1 - r.NextDouble())), 20),
            ("exponents from 1e-300 to 1e300", Table.Of(rows, r => (Spread(r), Spread(r))), 20),
        ];
        foreach ((string name, Table table, double bound) in inputs)
        {
            bench.Compare(
                $"Library, 1,000,000: {name}", Solving(table),
                "random agents", Solving(random),
                Target.TimeAtMost(bound));
        }
    }

    private static void RankedOnce(Bench bench)
    {
        static Action Sweeping(int rows)
        {
            // So many supplies that the ranks they read do not stay in the cache.
            var population = new Population(Table.Random(rows).Agents);
            Func<Bundle> supply = InTurn(Table.Supplies(Million, rows));
            return () => population.Solve(supply());
        }

        bench.Compare(
            "One supply on a ranked population of 10,000,000", Sweeping(bench.Size(10 * Million)),
            "of 1,000", Sweeping(1000),
            Target.TimeAtMost(5));
    }

    private static void HugeSupplies(Bench bench)
    {
        foreach (int rows in new[] { 10, 100 })
        {
            Action At(long scale)
            {
                Func<Table> table = InTurn([.. Enumerable.Range(0, 251).Select(seed => Table.Random(rows, seed))]);
                Func<Bundle> supply = InTurn(Table.Supplies(1024, scale));
                return () => Solver.Solve(table().Agents, supply());
            }

            bench.Compare(
                $"Supplies near 10^18, {rows} agents", At(1_000_000_000_000_000_000),
                "near 10^3", At(1000),
                Target.TimeAtMost(8));
        }
    }

    private static void Cohorts(Bench bench)
    {
        static Action With(ulong[]? counts, long agents)
        {
            Func<Table> tables = InTurn([.. Enumerable.Range(0, 251).Select(seed => Table.Random(100, seed))]);
            Func<Bundle> supply = InTurn(Table.Supplies(1024, agents));
            return () =>
            {
                Table table = tables();
                Solver.Solve(new Agents(table.First, table.Second, counts), supply());
            };
        }

        bench.Compare(
            "10^9 agents in 100 cohorts", With([.. Enumerable.Repeat(10_000_000UL, 100)], 1_000_000_000),
            "100 single agents", With(null, 100),
            Target.TimeAtMost(5));
    }

    private static void Verifying(Bench bench)
    {
        static Action Of(int rows)
        {
            // Bundles on a quarter circle are all different, and none has more of both goods than another.
            var table = Table.Random(rows);
            Share[] shares =
                [.. table.SortRowsByRatio().Select((row, rank) => new Share(row, OnCircle(rank / (2.0 * rows))))];
            var supply = new Bundle(
                (ulong)shares.Sum(share => (long)share.Bundle.First),
                (ulong)shares.Sum(share => (long)share.Bundle.Second));
            return () => Verifier.Verify(table.Agents, supply, shares);
        }

        static Bundle OnCircle(double turn) =>
            new((ulong)(1e12 * double.CosPi(turn)), (ulong)(1e12 * double.SinPi(turn)));

        bench.Compare(
            "Verify, 1,000,000 agents, all bundles different", Of(bench.Size(Million)),
            "100,000", Of(bench.Size(100_000)),
            new Target("time", Bound: null));
    }
}
