using System.Diagnostics;
using EfxPo.Benchmarks.Measuring;
using EfxPo.Grpc.Testing;
using Grpc.Net.Client;

namespace EfxPo.Benchmarks.Service;

/// <summary>How the service uses its cores and its memory, and what one caller does to another.</summary>
internal static class LoadBenchmarks
{
    public static async Task RunAsync(Bench bench)
    {
        await BatchSizesAsync(bench);
        await WorkersAsync(bench);
        V1.Instance[] instances = Caller.Instances(4096, agents: 10);
        V1.SolveStreamRequest[] batches = Caller.Batches(instances, 256);
        V1.SolveColumnsRequest[] columns = Caller.ColumnBatches(instances);
        await WorkingSetAsync(bench, "SolveStream", (caller, goOn) => caller.StreamAsync(batches, goOn));
        await WorkingSetAsync(bench, "SolveColumns", (caller, goOn) => caller.StreamAsync(columns, goOn));
    }

    private static async Task BatchSizesAsync(Bench bench)
    {
        V1.Instance[] instances = Caller.Instances(4096, agents: 10);
        V1.SolveStreamRequest[] usual = Caller.Batches(instances, 256);
        await using Caller caller = await Caller.OfEfxPoAsync();
        await caller.StreamAsync(usual, bench.Duration(5));
        foreach (int size in new[] { 16, 64, 4096 })
        {
            V1.SolveStreamRequest[] batches = Caller.Batches(instances, size);
            await bench.CompareAsync(
                $"SolveStream, 10 agents, {size:N0} a message", () => caller.StreamAsync(batches, bench.Duration(0.4)),
                "256 a message", () => caller.StreamAsync(usual, bench.Duration(0.4)),
                Target.SpeedReported);
        }
    }

    private static async Task WorkersAsync(Bench bench)
    {
        // Near ties take the most solving for each byte carried, so that the solver is the bound and not the client.
        V1.Instance[] instances = Caller.Instances(bench.IsTiny ? 16 : 256, agents: 1000);
        foreach (V1.Agents agents in instances.Select(instance => instance.Agents))
        {
            agents.SecondValues.Clear();
            agents.SecondValues.AddRange(agents.FirstValues.Select(value => 3 * value));
        }

        V1.SolveStreamRequest[] batches = Caller.Batches(instances, 16);
        Array.ForEach(batches, batch => batch.Options = new V1.SolveOptions { OmitRows = true });

        await using Caller two = await Caller.OfEfxPoAsync(("EfxPo__Workers", "2"));
        await using Caller one = await Caller.OfEfxPoAsync(("EfxPo__Workers", "1"));
        await bench.CompareAsync(
            "One stream of 1,000-agent instances (near ties, no rows), 2 workers",
            () => two.StreamAsync(batches, bench.Duration(1)),
            "1 worker",
            () => one.StreamAsync(batches, bench.Duration(1)),
            Target.SpeedReported);
    }

    private static async Task WorkingSetAsync(Bench bench, string call, Func<Caller, Func<long, bool>, Task> stream)
    {
        int early = bench.Size(2_000_000);
        List<(double Late, double Early)> rounds = [];
        for (int round = 0; round < Math.Min(bench.Rounds, 3); round++)
        {
            await using Caller caller = await Caller.OfEfxPoAsync();
            await stream(caller, sent => sent < early);
            double before = caller.Server.WorkingSet;
            await stream(caller, sent => sent < 9L * early);
            rounds.Add((caller.Server.WorkingSet, before));
        }

        Bench.Report(
            $"The server's working set after 20,000,000 instances by {call}", "after 2,000,000", rounds,
            bytes => $"{bytes / (1 << 20):F0} MiB", Target.SizeAtMost(1.1));
    }

    public static async Task NeighboursAsync(Bench bench)
    {
        await using Caller caller = await Caller.OfEfxPoAsync();
        using GrpcChannel channel = caller.Connect();
        var neighbour = new V1.AllocationService.AllocationServiceClient(channel);
        var small = new V1.SolveRequest { Instance = Messages.RandomInstance(10) };
        V1.Instance[] large = Caller.Instances(1, bench.Size(1_000_000));

        async Task<string> LatenciesAsync(Task meanwhile)
        {
            List<double> seconds = [];
            do
            {
                long start = Stopwatch.GetTimestamp();
                await neighbour.SolveAsync(small);
                seconds.Add(Stopwatch.GetElapsedTime(start).TotalSeconds);

                // At a steady pace, or the quick moments would be sampled most.
                await Task.Delay(1);
            }
            while (!meanwhile.IsCompleted);
            await meanwhile;
            return $"p50 {Bench.Time(Bench.Percentile(seconds, 0.5))}, "
                + $"p99 {Bench.Time(Bench.Percentile(seconds, 0.99))}";
        }

        V1.SolveStreamRequest[] markets = Caller.Batches(
            [.. Caller.Instances(bench.Size(4096), agents: 10).Select((instance, i) => instance.WithTerms(i))], 4096);
        (string What, Func<TimeSpan, Task> Load)[] others =
        [
            ("sends 1,000,000 agents", duration => caller.CallAsync(large, inFlight: 1, duration)),
            ("streams instances with weights and caps", duration => caller.StreamAsync(markets, duration)),
        ];

        await caller.CallAsync([small.Instance], inFlight: 4, bench.Duration(3));
        string quiet = await LatenciesAsync(Task.Delay(bench.Duration(10)));
        foreach ((string what, Func<TimeSpan, Task> load) in others)
        {
            await LatenciesAsync(Task.Run(() => load(bench.Duration(2))));
            string busy = await LatenciesAsync(Task.Run(() => load(bench.Duration(10))));
            Bench.Print($"A small Solve while another caller {what}", "on a quiet server", $"{busy} : {quiet}");
        }
    }
}
