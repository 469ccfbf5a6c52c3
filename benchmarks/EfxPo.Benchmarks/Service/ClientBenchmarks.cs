using System.Diagnostics;
using EfxPo.Benchmarks.Measuring;
using EfxPo.Grpc.Client;

namespace EfxPo.Benchmarks.Service;

/// <summary>What the .NET client's batching and resuming cost.</summary>
internal static class ClientBenchmarks
{
    public static async Task RunAsync(Bench bench)
    {
        V1.Instance[] instances = Caller.Instances(4096, agents: 10);
        V1.SolveStreamRequest[] batches = Caller.Batches(instances, 256);
        await using Caller caller = await Caller.OfEfxPoAsync();
        using var client = EfxPoClient.Create(caller.Server.Grpc.ToString());

        async Task<double> ThroughClientAsync()
        {
            var clock = Stopwatch.StartNew();
            IEnumerable<V1.Instance> Source()
            {
                do
                {
                    foreach (V1.Instance instance in instances)
                    {
                        yield return instance;
                    }
                }
                while (clock.Elapsed < bench.Duration(1));
            }

            long allocations = await client.SolveAsync(Source().ToAsyncEnumerable())
                .LongCountAsync(result => result.Allocation is not null);
            return clock.Elapsed.TotalSeconds / allocations;
        }

        await bench.CompareAsync(
            "The .NET client, 10 agents", ThroughClientAsync,
            "a raw stream of ready-made batches of 256", () => caller.StreamAsync(batches, bench.Duration(1)),
            Target.SpeedAtLeast(0.9));

        V1.Instance[] many = [.. Enumerable.Range(0, bench.Size(200_000)).Select(i => instances[i % instances.Length])];
        int[] sizes = [.. many.Select(instance => instance.Agents.FirstValues.Count)];
        ulong[] firstSupplies = [.. many.Select(instance => instance.Supply.First)];
        ulong[] secondSupplies = [.. many.Select(instance => instance.Supply.Second)];
        double[] firstValues = [.. many.SelectMany(instance => instance.Agents.FirstValues)];
        double[] secondValues = [.. many.SelectMany(instance => instance.Agents.SecondValues)];

        async Task<double> ByColumnsAsync()
        {
            var clock = Stopwatch.StartNew();
            long allocations = 0;
            do
            {
                ResultColumns results = await client.SolveColumnsAsync(new()
                {
                    Sizes = sizes,
                    FirstSupplies = firstSupplies,
                    SecondSupplies = secondSupplies,
                    FirstValues = firstValues,
                    SecondValues = secondValues,
                });
                allocations += sizes.Length - results.Errors.Count;
            }
            while (clock.Elapsed < bench.Duration(1));
            return clock.Elapsed.TotalSeconds / allocations;
        }

        await bench.CompareAsync(
            "The .NET client by columns, 10 agents, arrays in and out", ByColumnsAsync,
            "the same client by objects", ThroughClientAsync,
            Target.SpeedReported);
    }
}
