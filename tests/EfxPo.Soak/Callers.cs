using System.Collections.Concurrent;
using EfxPo.Grpc.Testing;
using Grpc.Core;
using Grpc.Net.Client;
using SolveStream = Grpc.Core.AsyncDuplexStreamingCall<EfxPo.V1.SolveStreamRequest, EfxPo.V1.SolveStreamResponse>;

namespace EfxPo.Soak;

/// <summary>Each kind of caller, over and over until the time is up. One that sees anything wrong throws.</summary>
internal sealed class Callers(Uri server, CancellationToken timeUp)
{
    /// <summary>Mostly small instances, some large, and one in fifty bad, each with its right answer.</summary>
    private static readonly (V1.Instance Instance, V1.Allocation? Answer)[] Samples =
    [
        .. Enumerable.Range(0, 1009)
            .Select(i => i % 50 == 7 ? new V1.Instance() : Messages.RandomInstance(i % 500 == 3 ? 30_000 : 1 + (i % 40), i))
            .Select(instance => (instance, instance.Agents is null ? null : Messages.Expected(instance))),
    ];

    private static readonly V1.SolveStreamRequest Large = new() { Instances = { Messages.RandomInstance(50_000) } };

    public ConcurrentDictionary<string, long> Counts { get; } = [];

    /// <summary>Ends at the first failure.</summary>
    public async Task RunAsync()
    {
        await foreach (Task caller in Task.WhenEach(Start()))
        {
            await caller;
        }
    }

    private Task[] Start() =>
    [
        Task.Run(() => ResumeAsync(batch: 1)),
        Task.Run(() => ResumeAsync(batch: 200)),
        RepeatAsync("streams cancelled in mid-work", CancelAsync),
        RepeatAsync("streams that wrote without reading", StopReadingAsync),
        RepeatAsync("streams that went idle", GoIdleAsync),
        RepeatAsync("messages that stopped halfway", StopHalfwayAsync),
        RepeatAsync("oversized or malformed messages", SendUnacceptableAsync),
    ];

    private static void Expect(bool condition, object what)
    {
        if (!condition)
        {
            throw new InvalidOperationException($"Unexpected: {what}");
        }
    }

    private static async Task WriteWhileAsync(SolveStream stream, Func<V1.SolveStreamRequest?> next)
    {
        try
        {
            while (next() is { } request)
            {
                await stream.RequestStream.WriteAsync(request);
            }

            await stream.RequestStream.CompleteAsync();
        }
        catch (Exception ended) when (ended is RpcException or IOException or InvalidOperationException)
        {
            // The reader sees the status.
        }
    }

    private async Task<Status> ReadAllAsync(SolveStream stream, Action<V1.Result> take)
    {
        try
        {
            await foreach (V1.SolveStreamResponse reply in stream.ResponseStream.ReadAllAsync())
            {
                reply.Results.ToList().ForEach(take);
            }

            return Status.DefaultSuccess;
        }
        catch (RpcException ended) when (ended.Status.DebugException?.GetBaseException() is HttpProtocolException { ErrorCode: 0 })
        {
            // .NET reports INTERNAL if an aged connection closes, in good order, just as a call begins or ends on it.
            Count("streams whose aged connection closed under them", 1);
            return new Status(StatusCode.Unavailable, ended.Status.Detail);
        }
        catch (RpcException ended)
        {
            return ended.Status;
        }
    }

    /// <summary>One long run of numbered instances, resumed after each UNAVAILABLE at the first without a result.</summary>
    private async Task ResumeAsync(int batch)
    {
        using var channel = GrpcChannel.ForAddress(server);
        long answered = 0, sent;
        Status status;
        do
        {
            sent = answered;
            V1.Instance Next()
            {
                V1.Instance sample = Samples[sent % Samples.Length].Instance;
                return new V1.Instance { Id = $"{sent++}", Supply = sample.Supply, Agents = sample.Agents };
            }

            using SolveStream stream = new V1.AllocationService.AllocationServiceClient(channel).SolveStream();
            Task writing = Task.Run(() => WriteWhileAsync(stream, () =>
                timeUp.IsCancellationRequested ? null : new() { Instances = { Enumerable.Range(0, batch).Select(_ => Next()) } }));
            status = await ReadAllAsync(stream, result =>
            {
                Expect(result.Id == $"{answered}", $"result {result.Id} in place {answered}");
                Expect(Equals(result.Allocation, Samples[answered++ % Samples.Length].Answer), result);
            });
            await writing;
            Expect(status.StatusCode is StatusCode.OK or StatusCode.Unavailable, status);
            Count("streams resumed", status.StatusCode == StatusCode.OK ? 0 : 1);
        }
        while (status.StatusCode != StatusCode.OK);

        Expect(answered == sent, $"{answered} results for {sent} instances");
        Count("results, each checked and in its place", answered);
    }

    private async Task CancelAsync(V1.AllocationService.AllocationServiceClient client)
    {
        using var cancellation = new CancellationTokenSource(Random.Shared.Next(1, 100));
        using SolveStream stream = client.SolveStream(cancellationToken: cancellation.Token);
        Task writing = WriteWhileAsync(stream, () => Large);
        Status status = await ReadAllAsync(stream, _ => { });
        await writing;
        Expect(status.StatusCode is StatusCode.Cancelled or StatusCode.Unavailable, status);
    }

    private async Task StopReadingAsync(V1.AllocationService.AllocationServiceClient client)
    {
        using SolveStream stream = client.SolveStream();
        await WriteWhileAsync(stream, () => Large);
        Status status = await ReadAllAsync(stream, _ => { });
        Expect(status.StatusCode == StatusCode.Unavailable, status);
    }

    private async Task GoIdleAsync(V1.AllocationService.AllocationServiceClient client)
    {
        using SolveStream stream = client.SolveStream();
        Status status = await ReadAllAsync(stream, _ => { });
        Expect(status.StatusCode == StatusCode.Unavailable, status);
    }

    private async Task StopHalfwayAsync(V1.AllocationService.AllocationServiceClient client)
    {
        using var call = new RawCall(server, "SolveStream");
        await call.WriteAsync([.. RawCall.Prefix(2_000_000), .. new byte[1_000_000]]);
        Status status = await call.StatusAsync();
        Expect(status.StatusCode == StatusCode.Unavailable, status);
    }

    private async Task SendUnacceptableAsync(V1.AllocationService.AllocationServiceClient client)
    {
        (byte[] bytes, StatusCode expected) = Random.Shared.Next(3) switch
        {
            0 => (RawCall.Prefix(100_000_000), StatusCode.ResourceExhausted),
            1 => ([.. RawCall.Prefix(400_000), .. Enumerable.Range(0, 400_000).Select(i => (byte)(i % 2 == 0 ? 10 : 0))], StatusCode.ResourceExhausted),
            _ => ([.. RawCall.Prefix(2), 10, 5], StatusCode.InvalidArgument),
        };
        using var call = new RawCall(server, "SolveStream");
        await call.WriteAsync(bytes);
        Status status = await call.StatusAsync();
        Expect(status.StatusCode == expected, status);
    }

    private async Task RepeatAsync(string what, Func<V1.AllocationService.AllocationServiceClient, Task> call)
    {
        using var channel = GrpcChannel.ForAddress(server);
        while (!timeUp.IsCancellationRequested)
        {
            await Task.Delay(250, CancellationToken.None);
            await call(new(channel)).WaitAsync(Wait.Patience, CancellationToken.None);
            Count(what, 1);
        }
    }

    private void Count(string what, long more) => Counts.AddOrUpdate(what, more, (_, count) => count + more);
}
