using System.Diagnostics;
using EfxPo.Grpc.Admission;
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
/// is a <see cref="RefusedException"/>. Thread-safe.
/// </summary>
internal sealed class Engine(ServerSettings settings, InstanceSolver solver, ProblemSolver problems, Workers workers)
{
    // Scanning is this many times as fast as solving, byte for byte.
    private const int ScanSpeed = 32;

    public ValueTask<Reply> SolveAsync(Request request, CancellationToken cancellation) =>
        AnswerAsync(request, request => new SolveJob(request, settings, solver), cancellation);

    public async ValueTask<Reply> SolveBatchAsync(Request request, CancellationToken cancellation)
    {
        BatchJob job = await ScanAsync(
            request, request => new BatchJob(request, isStreamed: false, settings, solver), cancellation);
        using Activity? span = job.Span = Traces.StartBatch()?.DescribeBatch(job.Instances);
        if (job.Parts is [Part only])
        {
            return await job.Start(only, workers, cancellation);
        }

        var whole = new Reply(capacity: 0);
        try
        {
            using var pipeline = new Pipeline(settings, workers, Pipeline.MostInHand(settings), cancellation);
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

    public Task SolveStreamAsync(RequestSource read, ReplySink sink, CancellationToken cancellation) =>
        StreamAsync(read, request => new BatchJob(request, isStreamed: true, settings, solver), sink, cancellation);

    public Task SolveColumnsAsync(RequestSource read, ReplySink sink, CancellationToken cancellation) =>
        StreamAsync(read, request => new ColumnsJob(request, settings, solver), sink, cancellation);

    public async Task SweepAsync(Request request, ReplySink sink, CancellationToken cancellation)
    {
        using Activity? span = Traces.StartBatch();
        SweepJob job = await workers.Run(
            request.Length,
            request,
            request => new SweepJob(request, span, settings, solver, cancellation),
            cancellation,
            span);

        if (job.MostPartsInHand == 1)
        {
            foreach (Part part in job.Parts)
            {
                await sink(await job.Start(part, workers, cancellation), nextIsReady: false);
            }

            return;
        }

        using var pipeline = new Pipeline(settings, workers, job.MostPartsInHand, cancellation);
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

    public ValueTask<Reply> DivideAsync(Request request, CancellationToken cancellation) =>
        AnswerAsync(request, request => new DivideJob(request, settings, problems), cancellation);

    public Task DivideStreamAsync(RequestSource read, ReplySink sink, CancellationToken cancellation) =>
        StreamAsync(read, request => new DivideStreamJob(request, settings, problems), sink, cancellation);

    public ValueTask<Reply> AuditAsync(Request request, CancellationToken cancellation) =>
        AnswerAsync(request, request => new AuditJob(request, settings, problems), cancellation);

    /// <summary>For a job of one part.</summary>
    private async ValueTask<Reply> AnswerAsync(Request request, Func<Request, Job> scan, CancellationToken cancellation)
    {
        Job job = await ScanAsync(request, scan, cancellation);
        job.Span = Activity.Current;
        return await job.Start(job.Parts[0], workers, cancellation);
    }

    private async Task StreamAsync(
        RequestSource read, Func<Request, StreamedJob> scan, ReplySink sink, CancellationToken cancellation)
    {
        using var pipeline = new Pipeline(settings, workers, Pipeline.MostInHand(settings), cancellation);
        await pipeline.RunAsync(ReadAllAsync, sink);

        async Task ReadAllAsync()
        {
            // Reading stops at the stream's age. What has been read gets as long again, since it could take days.
            var life = Lifetime.About(2 * settings.Timeouts.MaxStreamAge);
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

                job.Life = life;
                job.Span = batches.IsListenedTo
                    ? batches.StartBatch(job.Traceparent, request.Announced)?.DescribeBatch(job.Instances)
                    : null;
                await pipeline.AddAsync(job, takeOver: true);
                await pipeline.WaitForRoomAsync();
            }
        }
    }

    private ValueTask<TJob> ScanAsync<TJob>(
        Request request, Func<Request, TJob> scan, CancellationToken cancellation) =>
        workers.Run(request.Length / ScanSpeed, request, scan, cancellation, Activity.Current);
}
