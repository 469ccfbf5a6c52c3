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
    private static readonly Effort Metered = new(Plain: 0, Metered: Effort.Long);

    private readonly ServerSettings _settings = new() { Workers = 1 };
    private readonly ServerMetrics _metrics = new();
    private readonly Workers _workers;
    private readonly InstanceSolver _solver;

    public SurchargeTests()
    {
        _workers = new Workers(_settings, _metrics);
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
    public async Task BatchWithTerms_OvertakesLongWorkOfEitherKind(string call)
    {
        using var costlyCall = new CancellationTokenSource();
        Task<bool> plain = _workers.Run(Effort.Long, costlyCall.Token, token => token.WaitHandle.WaitOne(Wait.Patience), default).AsTask();
        Task<bool> metered = _workers.Run(Metered, costlyCall.Token, GiveWayForEver, costlyCall.Token).AsTask();
        Job market = Scan(call, Small.WithTerms(), count: 256);

        foreach (Part part in market.Parts)
        {
            (await market.Start(part, _workers, default).AsTask().WaitAsync(Wait.Patience)).Dispose();
        }

        Assert.False(plain.IsCompleted || metered.IsCompleted);
        await costlyCall.CancelAsync();
        Assert.True(await plain);
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => metered);
    }

    [Fact]
    public async Task LargeMarket_GivesWayInTheMiddleOfItsSolve()
    {
        using var costlyCall = new CancellationTokenSource();
        Job market = Scan("SolveBatch", Messages.RandomInstance(300_000).WithTerms(), count: 1);
        Task<Reply> costly = market.Start(market.Parts[0], _workers, costlyCall.Token).AsTask();

        // The one worker is either's, so the market cannot end while this runs.
        Assert.True(await _workers.Run(Effort.Long, costlyCall, call => { call.Cancel(); return true; }, default));

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => costly);
    }

    [Theory]
    [MemberData(nameof(Calls))]
    public async Task BatchWithTerms_WaitsAmongMeteredWorkWhilePlainCallsPass(string call)
    {
        using var release = new ManualResetEventSlim();
        Task<bool> longWork = _workers.Run(Metered, release, gate => gate.Wait(Wait.Patience), CancellationToken.None).AsTask();
        Job market = Scan(call, Small.WithTerms(), count: 300);

        Task<Reply> waiting = market.Start(market.Parts[0], _workers, default).AsTask();
        Job plain = Scan(call, Small, count: 300);
        (await plain.Start(plain.Parts[0], _workers, default).AsTask().WaitAsync(Wait.Patience)).Dispose();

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
        Task<bool> longWork = _workers.Run(Metered, release, gate => gate.Wait(Wait.Patience), CancellationToken.None).AsTask();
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
            [.. new Effort[] { Effort.MostShort, Effort.Long, Metered }.Select(effort => _workers.Run(effort, release, gate => gate.Wait(Wait.Patience), default).AsTask())];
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

    [Fact]
    public void LargestSweepWithTerms_WithManyWorkers_FitsTheDefaultPod()
    {
        var pod = new ServerSettings { Workers = 64, Limits = { MaxBytesInFlight = 768 << 20 } };
        V1.Instance market = Messages.RandomInstance(pod.Limits.MaxMarketRows).WithTerms();
        var sweep = new V1.SweepRequest { Agents = market.Agents, Supplies = { Enumerable.Repeat(market.Supply, 100) } };
        using var request = Request.From(sweep, pod.Limits, new MemoryBudget(pod));

        var job = new SweepJob(request, null, pod, _solver, default);

        Assert.Equal(100, job.Parts.Count);
        Assert.InRange(request.Lease.Bytes, 100 << 20, 720 << 20);
    }

    [Fact]
    public void SweepWithLargeReplies_HasFewInHand()
    {
        _settings.Limits.MaxStreamBytesInFlight = 1 << 20;

        Assert.Equal(2, ((SweepJob)Scan("Sweep", Messages.RandomInstance(10_000).WithTerms(), count: 100)).MostPartsInHand);
        Assert.Equal(Pipeline.MostInHand(_settings), ((SweepJob)Scan("Sweep", Messages.RandomInstance(10_000), count: 100)).MostPartsInHand);
    }

    private static bool GiveWayForEver(CancellationToken cancellation)
    {
        for (; ; Thread.Sleep(1))
        {
            Lane.GiveWay();
            cancellation.ThrowIfCancellationRequested();
        }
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
