using EfxPo.Grpc.Admission;
using EfxPo.Grpc.Settings;
using EfxPo.Grpc.Solving;
using EfxPo.Grpc.Telemetry;
using EfxPo.Grpc.Wire;

namespace EfxPo.Grpc.Tests.Solving;

public class WorkersTests
{
    [Theory]
    [InlineData("Solve")]
    [InlineData("SolveBatch")]
    [InlineData("SolveStream")]
    [InlineData("SolveColumns")]
    [InlineData("Sweep")]
    [InlineData("Verify")]
    [InlineData("Divide")]
    [InlineData("DivideStream")]
    [InlineData("Audit")]
    public async Task Call_ThatExpiresInTheQueue_EndsAtOnceUnscanned(string method)
    {
        var settings = new ServerSettings { Workers = 1 };
        using var metrics = new ServerMetrics();
        using var workers = new Workers(settings, metrics);
        using var release = new ManualResetEventSlim();
        using var expiry = new CancellationTokenSource();
        ValueTask<bool> blocker = workers.Run(Effort.Long, release, it => it.Wait(Wait.Patience), CancellationToken.None);

        // It is long work, and a scan would refuse it as malformed.
        using var request = new Request(16 << 20, settings.Limits, new MemoryBudget(settings));
        request.Memory.Span.Clear();
        var engine = new Engine(settings, solver: null!, problems: null!, workers);
        Task call = method switch
        {
            "Solve" => engine.SolveAsync(request, expiry.Token).AsTask(),
            "SolveBatch" => engine.SolveBatchAsync(request, expiry.Token).AsTask(),
            "SolveStream" => engine.SolveStreamAsync(_ => new(request), (_, _) => default, expiry.Token),
            "SolveColumns" => engine.SolveColumnsAsync(_ => new(request), (_, _) => default, expiry.Token),
            "Sweep" => engine.SweepAsync(request, (_, _) => default, expiry.Token),
            "Divide" => engine.DivideAsync(request, expiry.Token).AsTask(),
            "DivideStream" => engine.DivideStreamAsync(_ => new(request), (_, _) => default, expiry.Token),
            "Audit" => engine.AuditAsync(request, expiry.Token).AsTask(),
            _ => engine.VerifyAsync(request, expiry.Token).AsTask(),
        };
        expiry.CancelAfter(100);

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => call);
        Assert.False(blocker.IsCompleted);
        release.Set();
        Assert.True(await blocker);
        Assert.Equal(7, await workers.Run(Effort.Long, 7, it => it, CancellationToken.None));
    }
}
