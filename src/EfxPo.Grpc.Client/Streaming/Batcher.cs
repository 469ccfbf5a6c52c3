using System.Threading.Channels;
using Google.Protobuf;

namespace EfxPo.Grpc.Client.Streaming;

/// <summary>Cuts a source into batches, and stops reading it while too many are in flight. Thread-safe.</summary>
internal sealed class Batcher<TItem, TResult>(
    EfxPoClientOptions options,
    int streams,
    Func<long, ListBatch<TItem, TResult>> newBatch,
    ChannelWriter<PendingBatch> unsent)
    where TItem : IMessage
{
    // With this many in flight a pause sends nothing, or a source that awaits before every item would never batch.
    private const int MostEagerBatches = 4;

    // No item waits longer for its batch to fill. It also covers a source that pauses by blocking its thread.
    private static readonly TimeSpan Linger = TimeSpan.FromMilliseconds(5);

    private readonly Channel<ListBatch<TItem, TResult>> _inOrder =
        Channel.CreateUnbounded<ListBatch<TItem, TResult>>(new() { SingleReader = true });
    private readonly long _mostBatches = (long)options.MaxBatchesInFlight * streams;

    // Taken for each item, but contended at most once a batch.
    private readonly Lock _lock = new();
    private ListBatch<TItem, TResult>? _open;
    private long _opened;
    private int _batchesInFlight;
    private long _bytesInFlight;
    private TaskCompletionSource? _roomMade;

    /// <summary>Every batch, in the source's order. It completes when the source ends or throws.</summary>
    public ChannelReader<ListBatch<TItem, TResult>> InOrder => _inOrder.Reader;

    // However large the items, each stream may have one, and one more may wait.
    private bool HasRoom => _batchesInFlight < _mostBatches
        && (_bytesInFlight < _mostBatches * options.MaxBatchBytes || _batchesInFlight <= streams);

    public async Task ReadAsync(IAsyncEnumerable<TItem> source, CancellationToken stop)
    {
        using var linger = new Timer(_ => Flush(int.MaxValue));
        try
        {
            IAsyncEnumerator<TItem> items = source.GetAsyncEnumerator(stop);
            await using (items.ConfigureAwait(false))
            {
                while (!stop.IsCancellationRequested)
                {
                    ValueTask<bool> next = items.MoveNextAsync();
                    if (!next.IsCompleted)
                    {
                        Flush(MostEagerBatches);
                    }

                    if (!await next.ConfigureAwait(false))
                    {
                        break;
                    }

                    if (Add(items.Current ?? throw NullItem(nameof(source)), linger) is { } roomMade)
                    {
                        await roomMade.WaitAsync(stop).ConfigureAwait(false);
                    }
                }
            }
        }
        finally
        {
            Flush(int.MaxValue);
            _inOrder.Writer.Complete();
        }
    }

    /// <summary>The batch has been answered, and the caller is taking its results.</summary>
    public void Release(PendingBatch batch)
    {
        lock (_lock)
        {
            _batchesInFlight--;
            _bytesInFlight -= batch.Bytes;
            if (HasRoom)
            {
                _roomMade?.SetResult();
                _roomMade = null;
            }
        }
    }

    private static ArgumentException NullItem(string name) => new("The source yielded null.", name);

    /// <returns>What to wait for before reading on, if there is no room.</returns>
    private Task? Add(TItem item, Timer linger)
    {
        int size = item.CalculateSize();
        lock (_lock)
        {
            if (_open?.Bytes > options.MaxBatchBytes - ListBatch<TItem, TResult>.Framed(size))
            {
                Send();
            }

            ListBatch<TItem, TResult> batch = _open ?? newBatch(_opened++);
            batch.Add(item, size);
            _open = batch;
            if (batch.Count == options.MaxBatchInstances || batch.Bytes >= options.MaxBatchBytes)
            {
                Send();
            }
            else if (batch.Count == 1)
            {
                linger.Change(Linger, Timeout.InfiniteTimeSpan);
            }

            return HasRoom ? null : (_roomMade = new(TaskCreationOptions.RunContinuationsAsynchronously)).Task;
        }
    }

    private void Flush(int unlessInFlight)
    {
        lock (_lock)
        {
            if (_open is not null && _batchesInFlight < unlessInFlight)
            {
                Send();
            }
        }
    }

    private void Send()
    {
        ListBatch<TItem, TResult> batch = _open!;
        _open = null;
        _batchesInFlight++;
        _bytesInFlight += batch.Bytes;
        _inOrder.Writer.TryWrite(batch);
        unsent.TryWrite(batch);
    }
}
