using System.Runtime.ExceptionServices;
using System.Threading.Channels;
using EfxPo.Grpc.Client.Connecting;
using EfxPo.V1;
using Grpc.Core;

namespace EfxPo.Grpc.Client.Streaming;

/// <summary>
/// Gets batches answered. Each stream takes them from one queue, in one <see cref="Attempt"/> after another, and puts
/// back what an attempt leaves unanswered.
/// </summary>
internal sealed class StreamPool : IAsyncDisposable
{
    /// <summary>How long the end waits for the server to close its streams, or for a source that lingers.</summary>
    public static readonly TimeSpan Grace = TimeSpan.FromSeconds(1);

    // How often the wait for a reply may double, in case the silence was only long work.
    private const int MostDoublings = 6;

    // A call stays on the replica that it started on, and the first calls all start on the first one to connect.
    // Starting afresh spreads them, also to replicas that are new or back.
    private static readonly TimeSpan SpreadStreamLifetime = TimeSpan.FromSeconds(1);

    private readonly Channel<PendingBatch> _unsent = BatchQueue.Create();
    private readonly CancellationToken _cancellation;
    private readonly CancellationTokenSource _stop;
    private readonly Retries _retries;
    private readonly Task _running;
    private Exception? _failure;

    public StreamPool(CallInvoker invoker, EfxPoClientOptions options, int streams, CancellationToken cancellation)
    {
        _cancellation = cancellation;
        _stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        _retries = new Retries(options);
        Stopped = _stop.Token;

        TimeSpan lifetime = streams > 1 ? SpreadStreamLifetime : TimeSpan.MaxValue;
        _running = Task.WhenAll(
            Enumerable.Range(0, streams).Select(_ => RunAsync(invoker, lifetime, options.ReplyTimeout)));
    }

    public ChannelWriter<PendingBatch> Unsent => _unsent.Writer;

    /// <summary>Fires when the caller cancels, when a stream gives up, and on disposal.</summary>
    public CancellationToken Stopped { get; }

    /// <summary>Waits until the batch is answered. False if the pool stops first, and has let go of it.</summary>
    public async ValueTask<bool> AnswersAsync(PendingBatch batch)
    {
        await batch.Answered.WaitAsync(Stopped).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!batch.Answered.IsCompleted)
        {
            await _running.ConfigureAwait(false);
        }

        return batch.Answered.IsCompleted;
    }

    /// <summary>Lets the streams close in good order, or throws whatever stopped them.</summary>
    public async Task EndAsync()
    {
        _cancellation.ThrowIfCancellationRequested();
        if (_failure is not null)
        {
            ExceptionDispatchInfo.Throw(_failure);
        }

        _unsent.Writer.Complete();
        await _running.WaitAsync(Grace, _cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync().ConfigureAwait(false);
        await _running.ConfigureAwait(false);
        _stop.Dispose();
    }

    /// <summary>Opens a stream only when there is a batch for it, so a paused source causes no reconnecting.</summary>
    private async Task RunAsync(CallInvoker invoker, TimeSpan lifetime, TimeSpan replyTimeout)
    {
        try
        {
            int failures = 0, silences = 0;
            while (await _unsent.Reader.NextAsync(Stopped).ConfigureAwait(false) is { } first)
            {
                TimeSpan patience = replyTimeout * (1 << Math.Min(silences, MostDoublings));
                var attempt = new Attempt(_unsent.Reader, lifetime, patience, _retries);
                RpcException end = await attempt.RunAsync(invoker, first, Stopped).ConfigureAwait(false);
                Stopped.ThrowIfCancellationRequested();
                (failures, silences) = attempt.MadeProgress ? (0, 0) : (failures, silences);
                silences += attempt.FellSilent ? 1 : 0;
                if (PutBack(attempt, end))
                {
                    await Task.Delay(Retries.Delay(++failures), Stopped).ConfigureAwait(false);
                }
            }
        }
        catch (Exception failure)
        {
            if (!Stopped.IsCancellationRequested)
            {
                Interlocked.CompareExchange(ref _failure, failure, null);
                await _stop.CancelAsync().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
    }

    /// <summary>Queues what the attempt left unanswered, for any stream to take, or gives up and throws.</summary>
    /// <returns>Whether to back off.</returns>
    private bool PutBack(Attempt attempt, RpcException end)
    {
        if (!attempt.Unanswered.TryPeek(out PendingBatch? oldest))
        {
            return false;
        }

        bool wasTooLarge = Shrink(oldest, end);
        if (wasTooLarge)
        {
            _retries.Progressed();
        }
        else if (!_retries.AllowsRetry(end))
        {
            ExceptionDispatchInfo.Throw(end);
        }

        foreach (PendingBatch batch in attempt.Unanswered.Where(batch => !batch.Answered.IsCompleted))
        {
            _unsent.Writer.TryWrite(batch);
        }

        return !wasTooLarge;
    }

    /// <summary>Mends a message that was too large. The server has answered all that came before it.</summary>
    private static bool Shrink(PendingBatch oldest, RpcException end)
    {
        if (!ServerLimit.IsTooLarge(end))
        {
            return ServerLimit.IsTooSlow(end) && oldest.TryHalve();
        }

        if (!oldest.TryHalve())
        {
            oldest.Fail(new Error { Code = ErrorCode.LimitExceeded, Message = end.Status.Detail });
        }

        return true;
    }
}
