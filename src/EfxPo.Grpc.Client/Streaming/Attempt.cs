using System.Collections.Concurrent;
using System.Diagnostics;
using System.Threading.Channels;
using EfxPo.Grpc.Client.Connecting;
using Grpc.Core;

namespace EfxPo.Grpc.Client.Streaming;

/// <summary>One streaming call. It sends batches as they come, and hands each result to its batch.</summary>
/// <param name="unsent">Where the batches after the first come from.</param>
/// <param name="lifetime">After this long it takes no more batches.</param>
/// <param name="replyTimeout">How long to wait for a reply to a small batch. Below zero is for ever.</param>
/// <param name="retries">Is told of each reply.</param>
internal sealed class Attempt(
    ChannelReader<PendingBatch> unsent, TimeSpan lifetime, TimeSpan replyTimeout, Retries retries)
{
    // How often in a reply timeout the call is looked at. That is cheaper than a timer for each reply.
    private const int Looks = 8;
    private const double MiB = 1 << 20;

    private static readonly TimeSpan NudgeInterval = TimeSpan.FromSeconds(1);

    private int _replies;

    /// <summary>The batches that it took and that still lack a result, in the order sent.</summary>
    public ConcurrentQueue<PendingBatch> Unanswered { get; } = [];

    public bool MadeProgress => _replies != 0;

    public bool FellSilent { get; private set; }

    /// <returns>Why the call ended. It matters only if a batch is left unanswered.</returns>
    public async Task<RpcException> RunAsync(CallInvoker invoker, PendingBatch first, CancellationToken stop)
    {
        using var ended = CancellationTokenSource.CreateLinkedTokenSource(stop);
        using var call = invoker.AsyncDuplexStreamingCall(
            first.Method, host: null, new CallOptions(cancellationToken: ended.Token));
        Unanswered.Enqueue(first);

        // On a turn of its own, or reading would not start while there is a backlog to write.
        var writing = Task.Run(() => WriteAsync(call.RequestStream, first, ended.Token), CancellationToken.None);
        Task reading = ReadAsync(call.ResponseStream);
        try
        {
            FellSilent = !await EndsAsync(reading, writing).ConfigureAwait(false);
            if (FellSilent)
            {
                // A write that this side refused, as for its size, leaves the call open and silent.
                return writing.Exception?.InnerException as RpcException
                    ?? Unavailable($"no reply came within {nameof(EfxPoClientOptions.ReplyTimeout)}");
            }

            await reading.ConfigureAwait(false);
            return Unavailable("the stream ended before its last result");
        }
        catch (RpcException failure)
        {
            return failure;
        }
        catch (OperationCanceledException failure)
        {
            return new RpcException(new Status(StatusCode.Cancelled, failure.Message, failure));
        }
        finally
        {
            // A write fails only because the call has ended, and the reader has the reason.
            await ended.CancelAsync().ConfigureAwait(false);
            await Task.WhenAll(reading, writing).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private static RpcException Unavailable(string why) => new(new Status(StatusCode.Unavailable, why));

    /// <summary>Waits for the call's end. False if it falls silent, as when a proxy has lost its server.</summary>
    private async Task<bool> EndsAsync(Task reading, Task writing)
    {
        TimeSpan interval = replyTimeout < TimeSpan.Zero ? Timeout.InfiniteTimeSpan : replyTimeout / Looks;
        for (long silentLooks = 0; !reading.IsCompleted;)
        {
            // A large batch takes longer to arrive and to solve.
            bool isOwed = Unanswered.TryPeek(out PendingBatch? oldest);
            if (silentLooks >= Looks * (1 + ((oldest?.Bytes ?? 0) / MiB)))
            {
                return false;
            }

            int replies = Volatile.Read(ref _replies);
            bool isWaiting = isOwed || writing.IsCompleted;
            await reading.WaitAsync(interval).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            silentLooks = isWaiting && replies == Volatile.Read(ref _replies) ? silentLooks + 1 : 0;
        }

        return true;
    }

    private async Task WriteAsync(
        IClientStreamWriter<StreamRequest> requests, PendingBatch first, CancellationToken ended)
    {
        long opened = Stopwatch.GetTimestamp();
        for (PendingBatch? batch = first; batch is not null;)
        {
            foreach (StreamRequest request in batch.UnansweredMessages())
            {
                await requests.WriteAsync(request, CancellationToken.None).ConfigureAwait(false);
            }

            bool takesMore = Stopwatch.GetElapsedTime(opened) < lifetime;
            batch = takesMore ? await NextAsync(requests, ended).ConfigureAwait(false) : null;
            if (batch is not null)
            {
                Unanswered.Enqueue(batch);
            }
        }

        await requests.CompleteAsync().ConfigureAwait(false);
    }

    /// <summary>
    /// Waits for a batch, and sends empty messages meanwhile if results are owed. A proxy that waits for our next
    /// message, as Traefik does, tells of its server's end only once one comes.
    /// </summary>
    private async ValueTask<PendingBatch?> NextAsync(
        IClientStreamWriter<StreamRequest> requests, CancellationToken ended)
    {
        while (true)
        {
            using var patience = CancellationTokenSource.CreateLinkedTokenSource(ended);
            patience.CancelAfter(NudgeInterval);
            try
            {
                return await unsent.NextAsync(patience.Token).ConfigureAwait(false);
            }
            catch (OperationCanceledException) when (!ended.IsCancellationRequested)
            {
                if (!Unanswered.IsEmpty)
                {
                    await requests.WriteAsync(StreamRequest.Empty, CancellationToken.None).ConfigureAwait(false);
                }
            }
        }
    }

    private async Task ReadAsync(IAsyncStreamReader<byte[]> replies)
    {
        while (await replies.MoveNext(CancellationToken.None).ConfigureAwait(false))
        {
            Interlocked.Increment(ref _replies);
            retries.Progressed();
            for (ArraySegment<byte> rest = replies.Current; rest.Count > 0;)
            {
                rest = Unanswered.TryPeek(out PendingBatch? batch)
                    ? rest[batch.Read(rest)..]
                    : throw PendingBatch.Surplus();
                if (batch.Unanswered == 0)
                {
                    Unanswered.TryDequeue(out _);
                }
            }
        }
    }
}
