using EfxPo.Benchmarks.Measuring;
using EfxPo.Grpc.Testing;

namespace EfxPo.Benchmarks.Service;

/// <summary>The service beside what carrying its requests costs, and beside itself with tracing on.</summary>
internal static class TransportBenchmarks
{
    private delegate Task<double> Load(Caller caller);

    public static async Task BesideIdleServerAsync(Bench bench)
    {
        V1.Instance[] small = Caller.Instances(4096, agents: 10);
        foreach ((string name, Load load, double target) in SmallLoads(bench, small))
        {
            await CompareAsync(bench, name, small, load, Target.SpeedAtLeast(target));
        }

        V1.Instance[] large = Caller.Instances(1, bench.Size(1_000_000));
        await CompareAsync(
            bench, "Solve of 1,000,000 agents over gRPC, rows included", large,
            caller => caller.CallAsync(large, inFlight: 1, bench.Duration(1)), Target.TimeAtMost(1.3));
    }

    public static async Task TracingAsync(Bench bench)
    {
        foreach ((string name, Load load, _) in SmallLoads(bench, Caller.Instances(4096, agents: 10)))
        {
            await using OtlpCollector collector = await OtlpCollector.StartAsync();
            await using Caller plain = await Caller.OfEfxPoAsync();
            await using Caller traced = await Caller.OfEfxPoAsync(
                ("OTEL_EXPORTER_OTLP_ENDPOINT", collector.Url),
                ("OTEL_TRACES_SAMPLER", "parentbased_traceidratio"),
                ("OTEL_TRACES_SAMPLER_ARG", "0.01"),
                // Under a round's length, so that each round pays for exporting its own spans.
                ("OTEL_BSP_SCHEDULE_DELAY", "200"));

            // Code that only one call in a hundred reaches takes this long to be compiled at its best.
            for (int round = 0; round < bench.Rounds; round++)
            {
                await load(traced);
                await load(plain);
            }

            await bench.CompareAsync(
                $"{name}; OTLP on, 1% sampled", () => load(traced),
                "tracing off", () => load(plain),
                Target.SpeedAtLeast(0.95));
            if (!bench.IsTiny && collector.Traces.IsEmpty)
            {
                throw new InvalidOperationException("no span was exported");
            }
        }
    }

    private static (string Name, Load Load, double Target)[] SmallLoads(Bench bench, V1.Instance[] instances)
    {
        V1.SolveStreamRequest[] batches = Caller.Batches(instances, 256), singles = Caller.Batches(instances, 1);
        return
        [
            ("SolveStream, 10 agents, 256 a message", caller => caller.StreamAsync(batches, bench.Duration(1)), 0.85),
            ("SolveStream, 10 agents, 1 a message", caller => caller.StreamAsync(singles, bench.Duration(1)), 0.9),
            ("Solve, 10 agents, 32 in flight", caller => caller.CallAsync(instances, 32, bench.Duration(1)), 0.9),
        ];
    }

    /// <summary>The baseline runs with whichever garbage collector makes it faster on this load.</summary>
    private static async Task CompareAsync(Bench bench, string name, V1.Instance[] instances, Load load, Target target)
    {
        await using Caller ours = await Caller.OfEfxPoAsync();
        await using Caller workstation = await Caller.OfIdleServerAsync(instances, serverGc: false);
        await using Caller server = await Caller.OfIdleServerAsync(instances, serverGc: true);

        double bestWorkstation = double.MaxValue, bestServer = double.MaxValue;
        for (int round = 0; round < (bench.IsTiny ? 1 : 5); round++)
        {
            await load(ours);
            bestWorkstation = Math.Min(bestWorkstation, await load(workstation));
            bestServer = Math.Min(bestServer, await load(server));
        }

        (Caller idle, string collector) = bestServer < bestWorkstation
            ? (server, "server")
            : (workstation, "workstation");
        await bench.CompareAsync(name, () => load(ours), $"idle server ({collector} GC)", () => load(idle), target);
    }
}
