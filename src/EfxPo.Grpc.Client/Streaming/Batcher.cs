using System.Threading.Channels;
using EfxPo.V1;

namespace EfxPo.Grpc.Client.Streaming;

/// <summary>Cuts a source into batches, and stops reading it while too many are in flight. Thread-safe.</summary>
internal sealed class Batcher(
    EfxPoClientOptions options, int streams, SolveStreamRequest settings, ChannelWriter<Batch> unsent)
{
    // With this many in flight a pause sends nothing, or a source that awaits before every instance would never batch.
    private const int MostEagerBatches = 4;

    // No instance waits longer for its batch to fill. It also covers a source that pauses by blocking its thread.
    private static readonly TimeSpan Linger = TimeSpan.FromMilliseconds(5);

    private readonly Channel<InstanceBatch> _inOrder =
        Channel.CreateUnbounded<InstanceBatch>(new() { SingleReader = true });
    private readonly long _mostBatches = (long)options.MaxBatchesInFlight * streams;

    // Taken for each instance, but contended at most once a batch.
    private readonly Lock _lock = new();
    private InstanceBatch? _open;
    private long _opened;
    private int _batchesInFlight;
    private long _bytesInFlight;
    private TaskCompletionSource? _roomMade;

    /// <summary>Every batch, in the source's order. It completes when the source ends or throws.</summary>
    public ChannelReader<InstanceBatch> InOrder => _inOrder.Reader;

    // However large the instances, each stream may have one, and one more may wait.
    private bool HasRoom => _batchesInFlight < _mostBatches
        && (_bytesInFlight < _mostBatches * options.MaxBatchBytes || _batchesInFlight <= streams);

    public async Task ReadAsync(IAsyncEnumerable<Instance> source, CancellationToken stop)
    {
        using var linger = new Timer(_ => Flush(int.MaxValue));
        try
        {
            IAsyncEnumerator<Instance> instances = source.GetAsyncEnumerator(stop);
            await using (instances.ConfigureAwait(false))
            {
                while (!stop.IsCancellationRequested)
                {
                    ValueTask<bool> next = instances.MoveNextAsync();
                    if (!next.IsCompleted)
                    {
                        Flush(MostEagerBatches);
                    }

                    if (!await next.ConfigureAwait(false))
                    {
                        break;
                    }

                    if (Add(instances.Current ?? throw NullInstance(nameof(source)), linger) is { } roomMade)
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
    public void Release(Batch batch)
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

    private static ArgumentException NullInstance(string name) => new("The source yielded a null instance.", name);

    /// <returns>What to wait for before reading on, if there is no room.</returns>
    private Task? Add(Instance instance, Timer linger)
    {
        int size = instance.CalculateSize();
        lock (_lock)
        {
            if (_open?.Bytes > options.MaxBatchBytes - InstanceBatch.Framed(size))
            {
                Send();
            }

            InstanceBatch batch = _open ?? new(_opened++, settings);
            batch.Add(instance, size);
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
        InstanceBatch batch = _open!;
        _open = null;
        _batchesInFlight++;
        _bytesInFlight += batch.Bytes;
        _inOrder.Writer.TryWrite(batch);
        unsent.TryWrite(batch);
    }
}
