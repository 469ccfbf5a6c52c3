using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;
using System.Threading.Channels;
using EfxPo.V1;
using Google.Protobuf;
using Grpc.Core;

namespace EfxPo.Grpc.Client.Streaming;

/// <summary>
/// One pass over a source. The <see cref="Batcher"/> fills a queue, each lane carries batches from it over one
/// <see cref="Attempt"/> after another, and the caller takes the answered batches in the source's order.
/// </summary>
internal sealed class Delivery : IAsyncDisposable
{
    // A call stays on the replica that it started on, and the first calls all start on the first one to connect.
    // Starting afresh spreads them, also to replicas that are new or back.
    private static readonly TimeSpan SpreadStreamLifetime = TimeSpan.FromSeconds(1);

    // How long the end waits for the server to close its streams, or for a source that ignores its token.
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(1);

    private readonly Channel<Batch> _unsent = BatchQueue.Create();
    private readonly CancellationTokenSource _stop;
    private readonly Retries _retries;
    private readonly Batcher _batcher;
    private readonly Task _reading;
    private readonly Task _lanes;
    private Exception? _failure;

    private Delivery(
        CallInvoker invoker,
        EfxPoClientOptions options,
        int streams,
        IAsyncEnumerable<Instance> source,
        byte[] settings,
        CancellationToken cancellation)
    {
        _stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        _retries = new Retries(options);
        _batcher = new Batcher(options, streams, _unsent.Writer);

        CancellationToken stop = _stop.Token;
        TimeSpan lifetime = streams > 1 ? SpreadStreamLifetime : TimeSpan.MaxValue;
        _lanes = Task.WhenAll(
            Enumerable.Range(0, streams).Select(_ => RunLaneAsync(invoker, settings, lifetime, stop)));
        _reading = Task.Run(() => _batcher.ReadAsync(source, stop), CancellationToken.None);
    }

    public static async IAsyncEnumerable<Result> ResultsAsync(
        CallInvoker invoker,
        EfxPoClientOptions options,
        int streams,
        IAsyncEnumerable<Instance> source,
        SolveOptions? solveOptions,
        [EnumeratorCancellation] CancellationToken cancellation)
    {
        string traceparent = Activity.Current is { IdFormat: ActivityIdFormat.W3C, Id: { } id } ? id : "";
        byte[] settings = new SolveStreamRequest { Options = solveOptions, Traceparent = traceparent }.ToByteArray();
        var delivery = new Delivery(invoker, options, streams, source, settings, cancellation);
        await using (delivery.ConfigureAwait(false))
        {
            while (await delivery.NextAsync().ConfigureAwait(false) is { } batch)
            {
                foreach (Result result in batch.Results())
                {
                    cancellation.ThrowIfCancellationRequested();
                    yield return result;
                }

                if (!batch.Answered.IsCompleted)
                {
                    break;
                }
            }

            await delivery.EndAsync(cancellation).ConfigureAwait(false);
        }
    }

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync().ConfigureAwait(false);
        await _lanes.ConfigureAwait(false);
        await _reading.WaitAsync(Grace).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _stop.Dispose();
    }

    /// <summary>The next batch once it is answered, or as it stands if it has stopped. Null at the end.</summary>
    private async ValueTask<Batch?> NextAsync()
    {
        Batch? batch = null;
        try
        {
            if (_batcher.InOrder.TryRead(out batch)
                || (batch = await _batcher.InOrder.NextAsync(_stop.Token).ConfigureAwait(false)) is not null)
            {
                await batch.Answered.WaitAsync(_stop.Token).ConfigureAwait(false);
                _batcher.Release(batch);
            }
        }
        catch (OperationCanceledException)
        {
            await _lanes.ConfigureAwait(false);
        }

        return batch;
    }

    /// <summary>Lets the streams close in good order, and throws whatever cut the delivery short.</summary>
    private async Task EndAsync(CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        if (_failure is not null)
        {
            ExceptionDispatchInfo.Throw(_failure);
        }

        _unsent.Writer.Complete();
        await _lanes.WaitAsync(Grace, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await _reading.ConfigureAwait(false);
    }

    /// <summary>Opens a stream only when there is a batch for it, so a paused source causes no reconnecting.</summary>
    private async Task RunLaneAsync(CallInvoker invoker, byte[] settings, TimeSpan lifetime, CancellationToken stop)
    {
        try
        {
            for (int failures = 0; await _unsent.Reader.NextAsync(stop).ConfigureAwait(false) is { } first;)
            {
                var attempt = new Attempt(_unsent.Reader, settings, lifetime, _retries);
                RpcException end = await attempt.RunAsync(invoker, first, stop).ConfigureAwait(false);
                stop.ThrowIfCancellationRequested();
                failures = attempt.MadeProgress ? 0 : failures;
                if (PutBack(attempt, end))
                {
                    await Task.Delay(Retries.Delay(++failures), stop).ConfigureAwait(false);
                }
            }
        }
        catch (Exception failure)
        {
            if (!stop.IsCancellationRequested)
            {
                Interlocked.CompareExchange(ref _failure, failure, null);
                await _stop.CancelAsync().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
    }

    /// <summary>Queues what the attempt left unanswered, for any lane to take, or gives up and throws.</summary>
    /// <returns>Whether to back off.</returns>
    private bool PutBack(Attempt attempt, RpcException end)
    {
        if (!attempt.Unanswered.TryPeek(out Batch? oldest))
        {
            return false;
        }

        // The server answers all that came before a message that it refuses.
        bool wasRefused = Retries.IsPastServerLimit(end);
        if (wasRefused)
        {
            _retries.Progressed();
            oldest.Refuse(end.Status.Detail);
        }
        else if (!_retries.AllowsRetry(end))
        {
            ExceptionDispatchInfo.Throw(end);
        }

        foreach (Batch batch in attempt.Unanswered.Where(batch => !batch.Answered.IsCompleted))
        {
            _unsent.Writer.TryWrite(batch);
        }

        return !wasRefused;
    }
}
