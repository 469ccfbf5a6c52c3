using EfxPo.Grpc.Admission;
using EfxPo.Grpc.Settings;
using EfxPo.Grpc.Solving;
using EfxPo.Grpc.Telemetry;
using EfxPo.Grpc.Wire;
using Google.Protobuf;
using Microsoft.Extensions.Logging.Abstractions;

namespace EfxPo.Grpc.Tests.Solving;

/// <summary>Weights and caps cost more than their bytes, and are scheduled and charged for so.</summary>
public sealed class SurchargeTests : IDisposable
{
    private static readonly V1.Instance Small = Messages.RandomInstance(10);

    private readonly ServerSettings _settings = new() { Workers = 1 };
    private readonly ServerMetrics _metrics = new();
    private readonly Workers _workers;
    private readonly InstanceSolver _solver;

    public SurchargeTests()
    {
        _workers = new Workers(_settings);
        _solver = new InstanceSolver(_settings, _metrics, NullLogger<InstanceSolver>.Instance);
    }

    public static TheoryData<string> Calls => ["SolveBatch", "SolveColumns", "Sweep"];

    public void Dispose()
    {
        _workers.Dispose();
        _metrics.Dispose();
    }

    [Theory]
    [MemberData(nameof(Calls))]
    public async Task BatchWithTerms_WaitsAmongLongWorkWhileSmallCallsPass(string call)
    {
        using var release = new ManualResetEventSlim();
        Task<bool> longWork = _workers.Run(Workers.Heavy, release, gate => gate.Wait(Wait.Patience), CancellationToken.None).AsTask();
        Job market = Scan(call, Small.WithTerms(), count: 300);

        Task<Reply> waiting = market.Start(market.Parts[0], _workers, default).AsTask();
        foreach (Job small in new[] { Scan(call, Small, count: 300), Scan(call, Small.WithTerms(), count: 1) })
        {
            (await small.Start(small.Parts[0], _workers, default).AsTask().WaitAsync(Wait.Patience)).Dispose();
        }

        Assert.False(waiting.IsCompleted);
        release.Set();
        Assert.True(await longWork);
        (await waiting).Dispose();
    }

    [Theory]
    [MemberData(nameof(Calls))]
    public async Task BatchWithTerms_CancelledAfterItWasQueued_Stops(string call)
    {
        using var release = new ManualResetEventSlim();
        using var cancellation = new CancellationTokenSource();
        Task<bool> longWork = _workers.Run(Workers.Heavy, release, gate => gate.Wait(Wait.Patience), CancellationToken.None).AsTask();
        Job market = Scan(call, Small.WithTerms(), count: 300);
        Task<Reply> waiting = market.Start(market.Parts[0], _workers, cancellation.Token).AsTask();

        await cancellation.CancelAsync();
        release.Set();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => waiting);
        Assert.True(await longWork);
    }

    [Theory]
    [MemberData(nameof(Calls))]
    public async Task TinyInstanceWithTermsAndAHugeSupply_IsNotSolvedOnTheCallersThread(string call)
    {
        using var release = new ManualResetEventSlim();
        Task<bool>[] busy =
            [.. new[] { Workers.HeaviestShort, Workers.Heavy }.Select(weight => _workers.Run(weight, release, gate => gate.Wait(Wait.Patience), default).AsTask())];
        V1.Instance instance = Messages.RandomInstance(2).WithTerms();
        instance.Supply = new V1.Bundle { First = 1UL << 60, Second = 1UL << 60 };
        Job job = Scan(call, instance, count: 1);

        Task<Reply> waiting = job.Start(job.Parts[0], _workers, default).AsTask();

        Assert.False(waiting.IsCompleted);
        release.Set();
        Assert.DoesNotContain(false, await Task.WhenAll(busy));
        (await waiting).Dispose();
    }

    [Theory]
    [MemberData(nameof(Calls))]
    public void InstanceWithTerms_IsChargedItsSolveAndItsSegments(string call)
    {
        V1.Instance plain = Messages.RandomInstance(10_000);

        long more = Scan(call, plain.WithTerms(), count: 1).Request.Lease.Bytes - Scan(call, plain, count: 1).Request.Lease.Bytes;

        Assert.InRange(more, 10_000 * 150, 10_000 * 400);
    }

    [Fact]
    public void LargestBatchOfSmallInstancesWithTerms_FitsTheDefaultPod()
    {
        // A 2 GiB container's budget is 768 MiB.
        Assert.InRange(Scan("SolveBatch", Small.WithTerms(), count: 100_000).Request.Lease.Bytes, 0, 384 << 20);
    }

    private Job Scan(string call, V1.Instance instance, int count)
    {
        V1.Instance[] batch = [.. Enumerable.Repeat(instance, count)];
        Request Encode(IMessage message) => Request.From(message, _settings.Limits, new MemoryBudget(_settings));
        return call switch
        {
            "SolveBatch" => new BatchJob(Encode(new V1.SolveBatchRequest { Instances = { batch } }), isStreamed: false, _settings, _solver),
            "SolveColumns" => new ColumnsJob(Encode(Columns.From(batch)), _settings, _solver),
            _ => new SweepJob(
                Encode(new V1.SweepRequest { Agents = instance.Agents, Supplies = { batch.Select(i => i.Supply) } }), null, _settings, _solver, default),
        };
    }
}
