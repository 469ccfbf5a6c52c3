using System.Runtime.CompilerServices;
using EfxPo.V1;
using Grpc.Core;

namespace EfxPo.Grpc.Client.Streaming;

/// <summary>
/// One pass over a source of instances. The <see cref="Batcher"/> feeds the <see cref="Lanes"/>, and the caller takes
/// the answered batches in the source's order.
/// </summary>
internal static class Delivery
{
    public static async IAsyncEnumerable<Result> ResultsAsync(
        CallInvoker invoker,
        EfxPoClientOptions options,
        int streams,
        IAsyncEnumerable<Instance> source,
        SolveOptions? solveOptions,
        [EnumeratorCancellation] CancellationToken cancellation)
    {
        var settings = new SolveStreamRequest { Options = solveOptions?.Clone(), Traceparent = Batch.Traceparent };
        var lanes = new Lanes(invoker, options, streams, cancellation);
        var batcher = new Batcher(options, streams, settings, lanes.Unsent);
        var reading = Task.Run(() => batcher.ReadAsync(source, lanes.Stopped), CancellationToken.None);
        try
        {
            for (bool goesOn = true; goesOn && await NextAsync(batcher, lanes).ConfigureAwait(false) is { } batch;)
            {
                // A batch that was cut short still gives the results that it has.
                goesOn = await lanes.AnswersAsync(batch).ConfigureAwait(false);
                batcher.Release(batch);
                foreach (Result result in batch.Results())
                {
                    cancellation.ThrowIfCancellationRequested();
                    yield return result;
                }
            }

            await lanes.EndAsync().ConfigureAwait(false);
            await reading.ConfigureAwait(false);
        }
        finally
        {
            await lanes.DisposeAsync().ConfigureAwait(false);
            await reading.WaitAsync(Lanes.Grace, CancellationToken.None)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    /// <summary>Null at the end of the source, or if the lanes stop while it pauses.</summary>
    private static async ValueTask<InstanceBatch?> NextAsync(Batcher batcher, Lanes lanes)
    {
        try
        {
            return batcher.InOrder.TryRead(out InstanceBatch? batch)
                ? batch
                : await batcher.InOrder.NextAsync(lanes.Stopped).ConfigureAwait(false);
        }
        catch (OperationCanceledException)
        {
            return null;
        }
    }
}
