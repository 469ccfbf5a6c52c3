using System.Threading.Channels;
using EfxPo.Grpc.Settings;
using EfxPo.Grpc.Wire;

namespace EfxPo.Grpc.Solving;

/// <summary>Takes over a reply.</summary>
/// <param name="reply">The next reply, in order. The sink disposes of it.</param>
/// <param name="nextIsReady">Whether another follows at once, so that flushing can wait.</param>
internal delegate ValueTask ReplySink(Reply reply, bool nextIsReady);

/// <summary>
/// Solves the parts of one call side by side and hands on their replies in order. A producer adds jobs while the sink
/// takes replies; a slow sink makes the producer wait, and so a slow reader slows its own input.
/// </summary>
internal sealed class Pipeline : IDisposable
{
    private readonly Workers _workers;
    private readonly long _mostBytes;
    private readonly Channel<StartedPart> _started;
    private readonly CancellationTokenSource _stop;
    private readonly SemaphoreSlim _roomMade = new(0);
    private long _bytes;

    /// <param name="settings">The server's settings.</param>
    /// <param name="workers">Where the parts run.</param>
    /// <param name="mostInHand">Of parts that are started and not yet sent: at least two.</param>
    /// <param name="cancellation">The call's.</param>
    public Pipeline(ServerSettings settings, Workers workers, int mostInHand, CancellationToken cancellation)
    {
        _workers = workers;
        _mostBytes = settings.Limits.MaxStreamBytesInFlight;
        _stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);

        // One more is with the sink.
        _started = Channel.CreateBounded<StartedPart>(new BoundedChannelOptions(mostInHand - 1)
        {
            SingleReader = true,
            SingleWriter = true,

            // A tiny message is then read, solved and answered on one thread, without waking another.
            AllowSynchronousContinuations = true,
        });
    }

    /// <summary>Fires when the call is cancelled or the sink has failed.</summary>
    public CancellationToken Stopped => _stop.Token;

    /// <summary>Enough parts in hand to keep every worker busy while earlier replies are written.</summary>
    public static int MostInHand(ServerSettings settings) => 9 + (2 * settings.Workers);

    /// <summary>
    /// Ends when no work is running and every job that it took over is disposed of. If the producer fails,
    /// all that it added is still answered first.
    /// </summary>
    public async Task RunAsync(Func<Task> producer, ReplySink sink)
    {
        // On its own thread-pool turn, or a backlog of small messages would be solved before any reply went out.
        var producing = Task.Run(() => ProduceAsync(producer));
        try
        {
            await ConsumeAsync(sink);
        }
        catch
        {
            await _stop.CancelAsync();
            await DiscardAsync();
            await producing.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            throw;
        }

        await producing;
    }

    /// <summary>Starts each part as there is room for it.</summary>
    /// <param name="job">What to answer.</param>
    /// <param name="takeOver">Whether to dispose of its request and span after its last reply.</param>
    public async ValueTask AddAsync(Job job, bool takeOver)
    {
        Job? owned = takeOver ? job : null;
        Interlocked.Add(ref _bytes, owned?.Request.Lease.Bytes ?? 0);
        if (job.Parts.Count == 0)
        {
            End(owned);
        }

        for (int i = 0; i < job.Parts.Count; i++)
        {
            // Not cancellable, because only the last part ends the job. Once stopped, the parts do nothing.
            await _started.Writer.WaitToWriteAsync(CancellationToken.None);
            Job? ends = i == job.Parts.Count - 1 ? owned : null;
            _started.Writer.TryWrite(new StartedPart(job.Start(job.Parts[i], _workers, Stopped), ends));
        }
    }

    /// <summary>Waits until the jobs in hand are under the stream's bound in bytes.</summary>
    public async ValueTask WaitForRoomAsync()
    {
        while (Volatile.Read(ref _bytes) >= _mostBytes)
        {
            await _roomMade.WaitAsync(Stopped);
        }
    }

    public void Dispose()
    {
        _stop.Dispose();
        _roomMade.Dispose();
    }

    private async Task ProduceAsync(Func<Task> producer)
    {
        try
        {
            await producer();
        }
        finally
        {
            _started.Writer.Complete();
        }
    }

    private async Task ConsumeAsync(ReplySink sink)
    {
        while (await _started.Reader.WaitToReadAsync(CancellationToken.None))
        {
            while (_started.Reader.TryRead(out StartedPart part))
            {
                try
                {
                    Reply reply = await part.Reply;
                    await sink(reply, _started.Reader.TryPeek(out var next) && next.Reply.IsCompletedSuccessfully);
                }
                finally
                {
                    End(part.Ends);
                }
            }
        }
    }

    private async Task DiscardAsync()
    {
        await foreach (StartedPart part in _started.Reader.ReadAllAsync(CancellationToken.None))
        {
            Task<Reply> running = part.Reply.AsTask();
            await ((Task)running).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (running.IsCompletedSuccessfully)
            {
                (await running).Dispose();
            }

            End(part.Ends);
        }
    }

    private void End(Job? job)
    {
        if (job is null)
        {
            return;
        }

        long bytes = job.Request.Lease.Bytes;
        job.Span?.Dispose();
        job.Request.Dispose();
        long left = Interlocked.Add(ref _bytes, -bytes);
        if (left < _mostBytes && left + bytes >= _mostBytes)
        {
            _roomMade.Release();
        }
    }

    /// <param name="Reply">Running or done.</param>
    /// <param name="Ends">Its job, if it is that job's last.</param>
    private readonly record struct StartedPart(ValueTask<Reply> Reply, Job? Ends);
}
