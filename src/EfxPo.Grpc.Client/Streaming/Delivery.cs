using System.Runtime.CompilerServices;
using System.Threading.Channels;
using Google.Protobuf;
using Grpc.Core;

namespace EfxPo.Grpc.Client.Streaming;

/// <summary>
/// One pass over a source of instances or problems. The <see cref="Batcher{TItem, TResult}"/> feeds the
/// <see cref="StreamPool"/>, and the caller takes the answered batches in the source's order.
/// </summary>
internal static class Delivery
{
    /// <summary>A batch is made from its number and the traceparent of the pass.</summary>
    public static async IAsyncEnumerable<TResult> ResultsAsync<TItem, TResult>(
        CallInvoker invoker,
        EfxPoClientOptions options,
        int streams,
        IAsyncEnumerable<TItem> source,
        Func<long, string, ListBatch<TItem, TResult>> newBatch,
        [EnumeratorCancellation] CancellationToken cancellation)
        where TItem : IMessage
    {
        string trace = PendingBatch.Traceparent;
        var pool = new StreamPool(invoker, options, streams, cancellation);
        var batcher = new Batcher<TItem, TResult>(options, streams, number => newBatch(number, trace), pool.Unsent);
        var reading = Task.Run(() => batcher.ReadAsync(source, pool.Stopped), CancellationToken.None);
        try
        {
            bool goesOn = true;
            while (goesOn && await NextAsync(batcher.InOrder, pool).ConfigureAwait(false) is { } batch)
            {
                // A batch that was cut short still gives the results that it has.
                goesOn = await pool.AnswersAsync(batch).ConfigureAwait(false);
                batcher.Release(batch);
                foreach (TResult result in batch.Results())
                {
                    cancellation.ThrowIfCancellationRequested();
                    yield return result;
                }
            }

            await pool.EndAsync().ConfigureAwait(false);
            await reading.ConfigureAwait(false);
        }
        finally
        {
            await pool.DisposeAsync().ConfigureAwait(false);
            await reading.WaitAsync(StreamPool.Grace, CancellationToken.None)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    /// <summary>Null at the end of the source, or if the pool stops while it pauses.</summary>
    private static async ValueTask<TBatch?> NextAsync<TBatch>(ChannelReader<TBatch> inOrder, StreamPool pool)
        where TBatch : PendingBatch
    {
        try
        {
            return inOrder.TryRead(out TBatch? batch)
                ? batch
                : await inOrder.NextAsync(pool.Stopped).ConfigureAwait(false);
        }
        catch (OperationCanceledException)
        {
            return null;
        }
    }
}
