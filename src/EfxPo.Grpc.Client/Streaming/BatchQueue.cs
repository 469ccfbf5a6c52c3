using System.Threading.Channels;

namespace EfxPo.Grpc.Client.Streaming;

/// <summary>The batches that wait for a stream.</summary>
internal static class BatchQueue
{
    /// <summary>The oldest comes out first: the caller is waiting for what a failed stream put back.</summary>
    public static Channel<PendingBatch> Create() => Channel.CreateUnboundedPrioritized(
        new UnboundedPrioritizedChannelOptions<PendingBatch>
        {
            Comparer = Comparer<PendingBatch>.Create((left, right) => left.Number.CompareTo(right.Number)),
        });

    /// <summary>The next batch, or null at the end. Waiting streams take turns, which spreads the work.</summary>
    public static async ValueTask<T?> NextAsync<T>(this ChannelReader<T> queue, CancellationToken cancellation)
        where T : PendingBatch
    {
        try
        {
            return await queue.ReadAsync(cancellation).ConfigureAwait(false);
        }
        catch (ChannelClosedException)
        {
            return null;
        }
    }
}
