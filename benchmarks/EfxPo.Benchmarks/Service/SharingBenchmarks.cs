using System.Diagnostics;
using EfxPo.Benchmarks.Measuring;
using EfxPo.Grpc.Testing;
using Grpc.Core;
using Grpc.Net.Client;
using Client = EfxPo.V1.AllocationService.AllocationServiceClient;

namespace EfxPo.Benchmarks.Service;

/// <summary>What four costly calls do to a short one, on a server with two workers.</summary>
internal static class SharingBenchmarks
{
    private const int CostlyCalls = 4;

    private delegate Task Call(Client client, CancellationToken stop);

    public static async Task RunAsync(Bench bench)
    {
        var batch = new V1.SolveBatchRequest
        {
            Instances = { Caller.Instances(256, agents: 10).Select((instance, i) => instance.WithTerms(i)) },
        };
        await using Caller caller = await Caller.OfEfxPoAsync(("EfxPo__Workers", "2"));
        await MeanSecondsAsync(caller, batch, bench.Duration(5));
        foreach ((string name, Call costly) in Costly(bench))
        {
            await bench.CompareAsync(
                $"SolveBatch of 256 small markets, beside four {name}",
                () => BesideAsync(caller, costly, () => MeanSecondsAsync(caller, batch, bench.Duration(3))),
                "on an idle server",
                () => MeanSecondsAsync(caller, batch, bench.Duration(0.5)),
                Target.TimeAtMost(5));
        }
    }

    private static (string Name, Call Call)[] Costly(Bench bench)
    {
        var random = new Random(1);
        V1.Instance extreme = Messages.RandomInstance(bench.IsTiny ? 10 : 1000);
        extreme.Agents.Weights.Add(extreme.Agents.FirstValues.Select(_ => ulong.MaxValue - (ulong)random.Next(256)));
        extreme.Supply = new V1.Bundle { First = 1_000_000_000_000_000_003, Second = 999_999_999_999_999_989 };
        V1.Instance large = Messages.RandomInstance(bench.Size(400_000));
        large.Agents.Weights.Add(large.Agents.FirstValues.Select(_ => (ulong)random.Next(1, 11)));

        var solve = new V1.SolveRequest { Instance = large, Options = new() { OmitRows = true } };
        var divide = new V1.DivideRequest { Problem = Problems.Random(bench.Size(20_000), kinds: 8).ToWire() };
        return
        [
            ("Sweeps of 1,000 rows, with weights near 2^64 and supplies near 10^18", SweepOf(extreme)),
            ("Sweeps of 400,000 weighted rows", SweepOf(large)),
            ("Solves of 400,000 weighted rows", (to, stop) => to.SolveAsync(solve, null, null, stop).ResponseAsync),
            ("Divides of 20,000 rows, 8 kinds", (to, stop) => to.DivideAsync(divide, null, null, stop).ResponseAsync),
        ];
    }

    private static Call SweepOf(V1.Instance instance) => async (client, stop) =>
    {
        using var sweep = client.Sweep(
            new() { Agents = instance.Agents, Supplies = { Enumerable.Repeat(instance.Supply, 100) } },
            cancellationToken: stop);
        while (await sweep.ResponseStream.MoveNext(stop))
        {
            if (sweep.ResponseStream.Current.Results.FirstOrDefault(result => result.Error is not null) is { } failed)
            {
                throw new InvalidOperationException(failed.Error.Message);
            }
        }
    };

    /// <summary>Measures while the costly calls are made over and over, and then waits until they have gone.</summary>
    private static async Task<double> BesideAsync(Caller caller, Call costly, Func<Task<double>> measure)
    {
        using var stop = new CancellationTokenSource();
        var load = Task.WhenAll(Enumerable.Range(0, CostlyCalls).Select(_ => Task.Run(RepeatAsync)));
        await Wait.UntilAsync(async () => load.IsCompleted || await InFlightAsync() > 0);
        double seconds = await measure();
        await stop.CancelAsync();
        await load;
        await Wait.UntilAsync(async () => await InFlightAsync() == 0);
        return seconds;

        Task<double> InFlightAsync() => caller.Server.MetricAsync("efxpo_in_flight_bytes");

        async Task RepeatAsync()
        {
            using GrpcChannel channel = caller.Connect();
            try
            {
                while (true)
                {
                    await costly(new Client(channel), stop.Token);
                }
            }
            catch (RpcException) when (stop.IsCancellationRequested)
            {
                // A reply that is cancelled halfway can end as unavailable. An earlier failure fails the benchmark.
            }
        }
    }

    /// <summary>With a pause between calls, so that each arrives in the middle of the others' turns.</summary>
    private static async Task<double> MeanSecondsAsync(Caller caller, V1.SolveBatchRequest batch, TimeSpan duration)
    {
        List<double> seconds = [];
        for (var clock = Stopwatch.StartNew(); seconds.Count == 0 || clock.Elapsed < duration; await Task.Delay(20))
        {
            long start = Stopwatch.GetTimestamp();
            await caller.Client.SolveBatchAsync(batch);
            seconds.Add(Stopwatch.GetElapsedTime(start).TotalSeconds);
        }

        return seconds.Average();
    }
}
