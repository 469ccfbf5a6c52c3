using System.Collections.Concurrent;
using System.Diagnostics;
using System.Threading.Channels;
using EfxPo.V1;
using Google.Protobuf;
using Grpc.Core;

namespace EfxPo.Grpc.Client.Streaming;

/// <summary>One SolveStream call. It sends batches as they come, and hands each result to its batch.</summary>
/// <param name="unsent">Where the batches after the first come from.</param>
/// <param name="settings">What every message ends with.</param>
/// <param name="lifetime">After this long it takes no more batches.</param>
/// <param name="retries">Is told of each reply, and says how long to wait for one.</param>
internal sealed class Attempt(ChannelReader<Batch> unsent, byte[] settings, TimeSpan lifetime, Retries retries)
{
    // How often in a reply timeout the call is looked at. That is cheaper than a timer for each reply.
    private const int Looks = 4;

    private int _replies;

    /// <summary>The batches that it took and that still lack a result, in the order sent.</summary>
    public ConcurrentQueue<Batch> Unanswered { get; } = [];

    public bool MadeProgress => _replies != 0;

    /// <returns>Why the call ended. It matters only if a batch is left unanswered.</returns>
    public async Task<RpcException> RunAsync(CallInvoker invoker, Batch first, CancellationToken stop)
    {
        using var ended = CancellationTokenSource.CreateLinkedTokenSource(stop);
        using var call = invoker.AsyncDuplexStreamingCall(
            EncodedRequest.SolveStream, host: null, new CallOptions(cancellationToken: ended.Token));
        Unanswered.Enqueue(first);

        // On a turn of its own, or reading would not start while there is a backlog to write.
        var writing = Task.Run(() => WriteAsync(call.RequestStream, first, ended.Token), CancellationToken.None);
        Task reading = ReadAsync(call.ResponseStream);
        try
        {
            if (!await EndsAsync(reading, writing).ConfigureAwait(false))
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
        TimeSpan timeout = retries.ReplyTimeout;
        TimeSpan interval = timeout == Timeout.InfiniteTimeSpan ? timeout : timeout / Looks;
        for (int silentLooks = 0; silentLooks < Looks && !reading.IsCompleted;)
        {
            int replies = Volatile.Read(ref _replies);
            bool isWaiting = !Unanswered.IsEmpty || writing.IsCompleted;
            await reading.WaitAsync(interval).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            silentLooks = isWaiting && replies == Volatile.Read(ref _replies) ? silentLooks + 1 : 0;
        }

        return reading.IsCompleted;
    }

    private async Task WriteAsync(IClientStreamWriter<EncodedRequest> requests, Batch first, CancellationToken ended)
    {
        long opened = Stopwatch.GetTimestamp();
        for (Batch? batch = first; batch is not null;)
        {
            foreach (ReadOnlyMemory<byte> message in batch.UnansweredMessages())
            {
                var request = new EncodedRequest(message, settings);
                await requests.WriteAsync(request, CancellationToken.None).ConfigureAwait(false);
            }

            bool takesMore = Stopwatch.GetElapsedTime(opened) < lifetime;
            batch = takesMore ? await unsent.NextAsync(ended).ConfigureAwait(false) : null;
            if (batch is not null)
            {
                Unanswered.Enqueue(batch);
            }
        }

        await requests.CompleteAsync().ConfigureAwait(false);
    }

    private async Task ReadAsync(IAsyncStreamReader<byte[]> replies)
    {
        while (await replies.MoveNext(CancellationToken.None).ConfigureAwait(false))
        {
            Interlocked.Increment(ref _replies);
            retries.Progressed();
            HandOut(replies.Current);
        }
    }

    /// <summary>Counts a reply's results without decoding them, and cuts it where a batch ends.</summary>
    private void HandOut(byte[] reply)
    {
        using var fields = new CodedInputStream(reply);
        int start = 0, results = 0;
        while (fields.ReadTag() is not 0 and var tag)
        {
            fields.SkipLastField();
            results += WireFormat.GetTagFieldNumber(tag) == SolveStreamResponse.ResultsFieldNumber ? 1 : 0;
            if (results == 0)
            {
                continue;
            }

            if (!Unanswered.TryPeek(out Batch? batch))
            {
                throw new InvalidDataException("The server sent more results than it was sent instances.");
            }

            int end = (int)fields.Position;
            if (results == batch.Unanswered || end == reply.Length)
            {
                batch.Answer(reply.AsMemory(start..end), results);
                (start, results) = (end, 0);
                if (batch.Unanswered == 0)
                {
                    Unanswered.TryDequeue(out _);
                }
            }
        }
    }
}
