using System.Runtime.CompilerServices;
using EfxPo.Benchmarks.Measuring;
using static EfxPo.Benchmarks.Library.LibraryBenchmarks;

namespace EfxPo.Benchmarks.Library;

/// <summary>What chores, a lottery, and weights with caps cost beside plain goods, rows included.</summary>
internal static class RulesBenchmarks
{
    private const int Million = 1_000_000;
    private const long Quintillion = 1_000_000_000_000_000_000;

    public static async Task RunAsync(Bench bench)
    {
        ChoresAndLottery(bench);
        await MarketAsync(bench);
    }

    public static Func<Task<double>> SmallMarket(Bench bench) => Mean(bench, Tables(10), scale: 10, markets: 1024);

    private static void ChoresAndLottery(Bench bench)
    {
        Rules chores = new() { Chores = true }, lottery = new() { Lottery = 2026 };
        foreach (int rows in new[] { 10, Million })
        {
            Table[] tables = Tables(bench.Size(rows));
            bench.Compare(
                $"Chores, {rows:N0} agents", Plain(tables, chores),
                "plain goods", Plain(tables), Target.TimeAtMost(1.5));
            bench.Compare(
                $"A lottery, {rows:N0} agents", Plain(tables, lottery),
                "plain goods", Plain(tables), Target.TimeAtMost(3));
        }

        // Random values have no ties, and so never need a ticket.
        Table[] stars = [Table.Of(bench.Size(Million), r => (r.Next(1, 6), r.Next(1, 6)))];
        bench.Compare(
            "A lottery, 1,000,000 agents with 1–5 star ratings", Plain(stars, lottery),
            "plain goods", Plain(stars), Target.TimeAtMost(3));
    }

    private static async Task MarketAsync(Bench bench)
    {
        Func<Task<double>> Timed(Action work) => () => Task.FromResult(bench.Seconds(work));

        await bench.CompareAsync(
            "Weights and caps, 10 agents", SmallMarket(bench),
            "plain goods", Timed(Plain(Tables(10))), Target.TimeAtMost(100));

        (int many, int most) = (bench.Size(100_000), bench.Size(Million));
        Table[] large = Tables(many), largest = Tables(most);
        await bench.CompareAsync(
            "Weights and caps, 100,000 agents", Mean(bench, large, many, markets: 4),
            "ratios, then `Array.Sort`", Timed(() => large[0].SortRowsByRatio()), Target.TimeAtMost(100));

        // Counted on the first solve of its size, which finds no buffer to reuse.
        Func<int, Allocation> first = Markets(largest, most);
        long before = GC.GetAllocatedBytesForCurrentThread();
        int segments = first(0).Segments.Length;
        double result = sizeof(int) + ((Unsafe.SizeOf<Segment>() + sizeof(int)) * (double)segments / most);
        double bytes = ((GC.GetAllocatedBytesForCurrentThread() - before) / (double)most) - result;
        await bench.CompareAsync(
            "Weights and caps, 1,000,000 agents", Mean(bench, largest, most, markets: 4),
            "100,000", Mean(bench, large, many, markets: 4), Target.TimeAtMost(15));
        Bench.Print(
            "The same: memory beyond input and result", "", $"{bytes:F0} bytes a row, and {result:F0} of result",
            target: Target.SizeAtMost(150).Judge(bytes));

        Table[] thousands = Tables(bench.IsTiny ? 10 : 1000);
        await bench.CompareAsync(
            "Weights and caps, 1,000 agents, supplies near 10^18",
            Mean(bench, thousands, Quintillion, markets: 64),
            "near 10^4", Mean(bench, thousands, 10_000, markets: 64), Target.TimeAtMost(20));

        foreach (bool hasCaps in new[] { false, true })
        {
            Func<int, Allocation> solve = Markets(thousands, Quintillion, nearlyEqual: true, hasCaps);
            int slowest = Enumerable.Range(0, bench.IsTiny ? 2 : 64).MaxBy(i => bench.Seconds(() => solve(i)));
            await bench.CompareAsync(
                $"The same with weights within 256 of 2^64, {(hasCaps ? "and" : "but no")} caps: the slowest of 64",
                Timed(() => solve(slowest)),
                "the mean with weights up to 10", Mean(bench, thousands, Quintillion, markets: 64),
                Target.TimeAtMost(30));
        }
    }

    /// <summary>One market can take several times the probes of the next, so every round times the same ones.</summary>
    private static Func<Task<double>> Mean(Bench bench, Table[] tables, long scale, int markets)
    {
        Func<int, Allocation> solve = Markets(tables, scale);
        return () => Task.FromResult(bench.Seconds(() =>
        {
            for (int i = 0; i < markets; i++)
            {
                solve(i);
            }
        }) / markets);
    }

    /// <summary>So many small tables that the processor cannot learn their branches, or one large one.</summary>
    private static Table[] Tables(int rows) =>
        [.. Enumerable.Range(1, rows <= 1000 ? 251 : 1).Select(seed => Table.Random(rows, seed))];

    private static Action Plain(Table[] tables, Rules rules = default)
    {
        Func<Table> table = InTurn(tables);
        Func<Bundle> supply = InTurn(Table.Supplies(1024, tables[0].First.Length));
        return () => Solver.Solve(table().Agents, supply(), rules);
    }

    /// <summary>
    /// Weights from 1 to 10, or nearly equal ones, which only a sliver of prices clears. The caps follow the supply, so
    /// that many bind and yet there is room for it all: a mean share is 6 units, and they run from 2 to 12 units on
    /// each good and from 4 to 20 in all.
    /// </summary>
    private static Func<int, Allocation> Markets(
        Table[] tables, long scale, bool nearlyEqual = false, bool hasCaps = true)
    {
        int rows = tables[0].First.Length;
        long unit = scale / rows;
        var random = new Random(3);
        ulong[] Column(long least, long most) =>
            [.. Enumerable.Range(0, rows).Select(_ => (ulong)random.NextInt64(least, most + 1))];

        ulong[] Caps(long least, long most) => hasCaps ? Column(least * unit, most * unit) : [];

        ulong[][][] allTerms = [.. tables.Select(_ => new[]
        {
            nearlyEqual ? [.. Column(0, 255).Select(less => ulong.MaxValue - less)] : Column(1, 10),
            Caps(2, 12), Caps(2, 12), Caps(4, 20),
        })];
        Bundle[] supplies = Table.Supplies(1024, scale);
        return market =>
        {
            (Table table, ulong[][] terms) = (tables[market % tables.Length], allTerms[market % tables.Length]);
            Agents agents = table.Agents with
            {
                Weights = terms[0],
                FirstCaps = terms[1],
                SecondCaps = terms[2],
                TotalCaps = terms[3],
            };
            return Solver.Solve(agents, supplies[market]);
        };
    }
}
