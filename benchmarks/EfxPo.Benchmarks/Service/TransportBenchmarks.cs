using EfxPo.Benchmarks.Measuring;
using EfxPo.Grpc.Testing;

namespace EfxPo.Benchmarks.Service;

/// <summary>The service beside what carrying its requests costs, and beside itself traced or older.</summary>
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

        await ColumnsAsync(bench, small);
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
            for (int round = 0; round < (bench.IsTiny ? 1 : 11); round++)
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

    /// <summary>Whether a change has cost the plain paths anything.</summary>
    public static async Task BesideBuildAsync(Bench bench, string assembly)
    {
        V1.Instance[] small = Caller.Instances(4096, agents: 10), large = Caller.Instances(1, bench.Size(1_000_000));
        V1.SolveColumnsRequest[] columns = Caller.ColumnBatches(small);
        (string, Load)[] loads =
        [
            .. SmallLoads(bench, small).Select(load => (load.Name, load.Load)),
            ("SolveColumns, 10 agents", caller => caller.StreamAsync(columns, bench.Duration(1))),
            ("Solve of 1,000,000 agents", caller => caller.CallAsync(large, inFlight: 1, bench.Duration(1))),
        ];
        foreach ((string name, Load load) in loads)
        {
            await using Caller ours = await Caller.OfEfxPoAsync();
            await using Caller other = await Caller.OfBuildAsync(assembly);
            await bench.CompareAsync(
                name, () => load(ours), "that build", () => load(other), Target.SpeedAtLeast(0.95));
            await bench.CompareAsync(
                "The server's processor time for it", () => ours.ProcessorTimeAsync(load.Invoke),
                "that build", () => other.ProcessorTimeAsync(load.Invoke),
                Target.TimeAtMost(1.05));
        }
    }

    private static (string Name, Load Load, double Target)[] SmallLoads(Bench bench, V1.Instance[] instances)
    {
        V1.SolveStreamRequest[] batches = Caller.Batches(instances, 256), singles = Caller.Batches(instances, 1);
        return
        [
            ("SolveStream, 10 agents, 256 a message", caller => caller.StreamAsync(batches, bench.Duration(1)), 1.0),
            ("SolveStream, 10 agents, 1 a message", caller => caller.StreamAsync(singles, bench.Duration(1)), 0.9),
            ("Solve, 10 agents, 32 in flight", caller => caller.CallAsync(instances, 32, bench.Duration(1)), 0.9),
        ];
    }

    private static async Task ColumnsAsync(Bench bench, V1.Instance[] instances)
    {
        V1.SolveColumnsRequest[] columns = Caller.ColumnBatches(instances);
        V1.SolveStreamRequest[] batches = Caller.Batches(instances, Caller.ColumnsSize);
        Task<double> ByColumns(Caller caller) => caller.StreamAsync(columns, bench.Duration(1));
        Task<double> ByObjects(Caller caller) => caller.StreamAsync(batches, bench.Duration(1));

        string name = $"SolveColumns, 10 agents, {Caller.ColumnsSize} a message";
        await CompareAsync(bench, name, instances, ByColumns, Target.SpeedAtLeast(2), (" on SolveStream", ByObjects));
        await CompareAsync(bench, name, instances, ByColumns, Target.SpeedReported, (" on SolveColumns", ByColumns));

        await using Caller ours = await Caller.OfEfxPoAsync();
        await bench.CompareAsync(
            "The server's processor time for an instance, by SolveColumns", () => ours.ProcessorTimeAsync(ByColumns),
            "by SolveStream", () => ours.ProcessorTimeAsync(ByObjects),
            new Target("time", Bound: null));
    }

    /// <summary>
    /// The baseline gets the same load unless it is given another, and whichever garbage collector makes it faster.
    /// </summary>
    private static async Task CompareAsync(
        Bench bench, string name, V1.Instance[] instances, Load load, Target target, (string, Load)? baseline = null)
    {
        (string on, Load idleLoad) = baseline ?? ("", load);
        await using Caller ours = await Caller.OfEfxPoAsync();
        await using Caller workstation = await Caller.OfIdleServerAsync(instances, serverGc: false);
        await using Caller server = await Caller.OfIdleServerAsync(instances, serverGc: true);

        double bestWorkstation = double.MaxValue, bestServer = double.MaxValue;
        for (int round = 0; round < (bench.IsTiny ? 1 : 5); round++)
        {
            await load(ours);
            bestWorkstation = Math.Min(bestWorkstation, await idleLoad(workstation));
            bestServer = Math.Min(bestServer, await idleLoad(server));
        }

        (Caller idle, string collector) = bestServer < bestWorkstation
            ? (server, "server")
            : (workstation, "workstation");
        await bench.CompareAsync(
            name, () => load(ours), $"idle server{on} ({collector} GC)", () => idleLoad(idle), target);
    }
}
