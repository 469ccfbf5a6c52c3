using System.Diagnostics;
using EfxPo.Grpc.Settings;
using EfxPo.Grpc.Telemetry;
using EfxPo.Grpc.Wire;

namespace EfxPo.Grpc.Solving;

/// <summary>The caller keeps the request until the reply is sent, because its lease pays for both.</summary>
internal delegate ValueTask<Reply> UnaryMethod(Request request, CancellationToken cancellation);

/// <summary>Gives a stream's next request, which the engine disposes of, or null at the end.</summary>
internal delegate ValueTask<Request?> RequestSource(CancellationToken cancellation);

internal delegate Task StreamMethod(RequestSource read, ReplySink sink, CancellationToken cancellation);

/// <summary>
/// The service's methods, from encoded requests to encoded replies, whatever carries them. A failure of the whole call
/// is a <see cref="Admission.RefusedException"/>. Thread-safe.
/// </summary>
internal sealed class Engine(ServerSettings settings, InstanceSolver solver, Workers workers)
{
    // Scanning is this many times as fast as solving, byte for byte.
    private const int ScanSpeed = 32;

    private delegate TJob Scan<out TJob>(Request request, ServerSettings settings, InstanceSolver solver);

    public async ValueTask<Reply> SolveAsync(Request request, CancellationToken cancellation)
    {
        SolveJob job = await ScanAsync(
            request, static (request, settings, solver) => new SolveJob(request, settings, solver), cancellation);
        job.Span = Activity.Current;
        return await job.Start(job.Parts[0], workers, cancellation);
    }

    public async ValueTask<Reply> SolveBatchAsync(Request request, CancellationToken cancellation)
    {
        BatchJob job = await ScanAsync(
            request,
            static (request, settings, solver) => new BatchJob(request, isStreamed: false, settings, solver),
            cancellation);
        using Activity? span = job.Span = Traces.StartBatch()?.DescribeBatch(job.Instances);
        if (job.Parts is [Part only])
        {
            return await job.Start(only, workers, cancellation);
        }

        var whole = new Reply(capacity: 0);
        try
        {
            using var pipeline = new Pipeline(settings, workers, cancellation);
            await pipeline.RunAsync(() => pipeline.AddAsync(job, takeOver: false).AsTask(), (reply, _) =>
            {
                whole.Append(reply);
                return default;
            });
            return whole;
        }
        catch
        {
            whole.Dispose();
            throw;
        }
    }

    public Task SolveStreamAsync(RequestSource read, ReplySink sink, CancellationToken cancellation) => StreamAsync(
        read,
        static (request, settings, solver) => new BatchJob(request, isStreamed: true, settings, solver),
        sink,
        cancellation);

    public Task SolveColumnsAsync(RequestSource read, ReplySink sink, CancellationToken cancellation) => StreamAsync(
        read, static (request, settings, solver) => new ColumnsJob(request, settings, solver), sink, cancellation);

    public async Task SweepAsync(Request request, ReplySink sink, CancellationToken cancellation)
    {
        using Activity? span = Traces.StartBatch();
        SweepJob job = await workers.Run(
            request.Length,
            request,
            request => new SweepJob(request, span, settings, solver, cancellation),
            cancellation,
            span);

        using var pipeline = new Pipeline(settings, workers, cancellation);
        await pipeline.RunAsync(() => pipeline.AddAsync(job, takeOver: false).AsTask(), sink);
    }

    public async ValueTask<Reply> VerifyAsync(Request request, CancellationToken cancellation)
    {
        // Segments can be tiny and many, so this scan is no faster than a solve.
        VerifyJob job = await workers.Run(
            request.Length, request, request => new VerifyJob(request, settings), cancellation, Activity.Current);
        job.Span = Activity.Current;
        return await job.Start(job.Parts[0], workers, cancellation);
    }

    private async Task StreamAsync(
        RequestSource read, Scan<StreamedJob> scan, ReplySink sink, CancellationToken cancellation)
    {
        using var pipeline = new Pipeline(settings, workers, cancellation);
        await pipeline.RunAsync(ReadAllAsync, sink);

        async Task ReadAllAsync()
        {
            var batches = new StreamTrace();
            while (await read(pipeline.Stopped) is { } request)
            {
                StreamedJob job;
                try
                {
                    job = await ScanAsync(request, scan, pipeline.Stopped);
                }
                catch
                {
                    request.Dispose();
                    throw;
                }

                job.Span = batches.IsListenedTo
                    ? batches.StartBatch(job.Traceparent, request.Announced)?.DescribeBatch(job.Instances)
                    : null;
                await pipeline.AddAsync(job, takeOver: true);
                await pipeline.WaitForRoomAsync();
            }
        }
    }

    private ValueTask<TJob> ScanAsync<TJob>(Request request, Scan<TJob> scan, CancellationToken cancellation) =>
        workers.Run(
            request.Length / ScanSpeed,
            (scan, request, settings, solver),
            static s => s.scan(s.request, s.settings, s.solver),
            cancellation,
            Activity.Current);
}
