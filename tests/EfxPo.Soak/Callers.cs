using System.Collections.Concurrent;
using EfxPo.Grpc.Testing;
using Grpc.Core;
using Grpc.Net.Client;
using Client = EfxPo.V1.AllocationService.AllocationServiceClient;
using SolveStream = Grpc.Core.AsyncDuplexStreamingCall<EfxPo.V1.SolveStreamRequest, EfxPo.V1.SolveStreamResponse>;

namespace EfxPo.Soak;

/// <summary>Each kind of caller, over and over until the time is up. One that sees anything wrong throws.</summary>
internal sealed class Callers(Uri server, CancellationToken timeUp)
{
    private static readonly V1.SolveStreamRequest Large = new() { Instances = { Messages.RandomInstance(50_000) } };

    private static readonly V1.SolveStreamRequest LargeMarket = new() { Instances = { Messages.RandomInstance(20_000).WithTerms() } };

    private static readonly V1.DivideRequest LargeProblem = new() { Problem = Problems.Random(20_000, kinds: 8).ToWire() };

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
        Task.Run(() => ResumeAsync("by columns", client => client.SolveColumns(), Samples.ByColumns)),
        Task.Run(() => ResumeAsync("of DivideStream", client => client.DivideStream(), Samples.Divided)),
        RepeatAsync("divisions, each audited", DivideAndAuditAsync),
        RepeatAsync("divisions cancelled in mid-work", CancelDivideAsync),
        RepeatAsync("sweeps with weights and caps", SweepAsync),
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

    private static async Task WriteWhileAsync<TRequest, TReply>(AsyncDuplexStreamingCall<TRequest, TReply> stream, Func<TRequest?> next)
        where TRequest : class
    {
        try
        {
            while (next() is { } request)
            {
                await stream.RequestStream.WriteAsync(request);
            }

            await stream.RequestStream.CompleteAsync();
        }
        catch (Exception ended) when (ended is RpcException or IOException or InvalidOperationException or HttpRequestException)
        {
            // The reader sees the status.
        }
    }

    private Task<Status> ReadAllAsync(SolveStream stream, Action<V1.Result> take) =>
        ReadAllAsync(stream.ResponseStream, reply => reply.Results.ToList().ForEach(take));

    private Task<Status> ReadAllAsync<TReply>(IAsyncStreamReader<TReply> replies, Action<TReply> take) => EndOfAsync(async () =>
    {
        await foreach (TReply reply in replies.ReadAllAsync())
        {
            take(reply);
        }
    });

    private async Task<Status> EndOfAsync(Func<Task> call)
    {
        try
        {
            await call();
            return Status.DefaultSuccess;
        }
        catch (RpcException ended) when (ended.Status.DebugException?.GetBaseException() is HttpProtocolException { ErrorCode: 0 })
        {
            // .NET reports INTERNAL if an aged connection closes, in good order, just as a call begins or ends on it.
            Count("calls whose aged connection closed under them", 1);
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
                V1.Instance sample = Samples.All[sent % Samples.All.Length].Instance;
                return new V1.Instance { Id = $"{sent++}", Supply = sample.Supply, Agents = sample.Agents, Rules = sample.Rules };
            }

            using SolveStream stream = new Client(channel).SolveStream();
            Task writing = Task.Run(() => WriteWhileAsync(stream, () =>
                timeUp.IsCancellationRequested ? null : new() { Instances = { Enumerable.Range(0, batch).Select(_ => Next()) } }));
            status = await ReadAllAsync(stream, result =>
            {
                Expect(result.Id == $"{answered}", $"result {result.Id} in place {answered}");
                Expect(Equals(result.Allocation, Samples.All[answered++ % Samples.All.Length].Answer), result);
            });
            await writing;
            Expect(status.StatusCode is StatusCode.OK or StatusCode.Unavailable, status);
            Count("streams resumed", status.StatusCode == StatusCode.OK ? 0 : 1);
        }
        while (status.StatusCode != StatusCode.OK);

        Expect(answered == sent, $"{answered} results for {sent} instances");
        Count("results, each checked and in its place", answered);
    }

    /// <summary>The same for requests that each get one reply, so that a stream ends between two.</summary>
    private async Task ResumeAsync<TRequest, TReply>(
        string what, Func<Client, AsyncDuplexStreamingCall<TRequest, TReply>> open, (TRequest Request, TReply Reply)[] samples)
        where TRequest : class
        where TReply : class
    {
        using var channel = GrpcChannel.ForAddress(server);
        long answered = 0, sent;
        Status status;
        do
        {
            sent = answered;
            using AsyncDuplexStreamingCall<TRequest, TReply> stream = open(new Client(channel));
            Task writing = Task.Run(() => WriteWhileAsync(stream, () => timeUp.IsCancellationRequested ? null : samples[sent++ % samples.Length].Request));
            status = await ReadAllAsync(stream.ResponseStream, reply =>
            {
                (reply as V1.SolveColumnsResponse)?.Errors.ToList().ForEach(bad => bad.Error.Message = "");
                Expect(reply.Equals(samples[answered++ % samples.Length].Reply), reply);
            });
            await writing;
            Expect(status.StatusCode is StatusCode.OK or StatusCode.Unavailable, status);
            Count("streams resumed", status.StatusCode == StatusCode.OK ? 0 : 1);
        }
        while (status.StatusCode != StatusCode.OK);

        Expect(answered == sent, $"{answered} replies for {sent} requests");
        Count($"replies {what}, each checked and in its place", answered);
    }

    /// <summary>Of any size, so that every size of borrowed array comes up.</summary>
    private async Task DivideAndAuditAsync(Client client)
    {
        V1.Problem problem = Problems.Random(Random.Shared.Next(1, 3000), Random.Shared.Next(1, 9), Random.Shared.Next()).ToWire();
        Status status = await EndOfAsync(async () =>
        {
            V1.Division division = (await client.DivideAsync(new() { Problem = problem })).Division;
            V1.AuditResponse audit = await client.AuditAsync(new() { Problem = problem, Copies = { division.Copies } });
            Expect(audit is { Complete.Verdict: V1.Verdict.Holds, ParetoOptimal.Verdict: V1.Verdict.Holds, Ef1.Verdict: not V1.Verdict.Fails }, audit);
        });
        Expect(status.StatusCode is StatusCode.OK or StatusCode.Unavailable, status);
    }

    private async Task CancelDivideAsync(Client client)
    {
        using var cancellation = new CancellationTokenSource(Random.Shared.Next(1, 100));
        Status status = await EndOfAsync(() => client.DivideAsync(LargeProblem, cancellationToken: cancellation.Token).ResponseAsync);
        Expect(status.StatusCode is StatusCode.OK or StatusCode.Cancelled or StatusCode.Unavailable, status);
    }

    private async Task SweepAsync(Client client)
    {
        V1.Instance instance = Messages.RandomInstance(Random.Shared.Next(1, 3000), Random.Shared.Next()).WithTerms();
        V1.Allocation expected = Messages.Expected(instance, new V1.SolveOptions { OmitRows = true });
        using var sweep = client.Sweep(new V1.SweepRequest { Agents = instance.Agents, Supplies = { Enumerable.Repeat(instance.Supply, 30) } });
        List<V1.Result> results = [];
        Status status = await ReadAllAsync(sweep.ResponseStream, reply => results.AddRange(reply.Results));
        Expect(status.StatusCode == StatusCode.Unavailable || (status.StatusCode == StatusCode.OK && results.Count == 30), status);
        results.ForEach(result => Expect(expected.Equals(result.Allocation), result));
    }

    private async Task CancelAsync(Client client)
    {
        using var cancellation = new CancellationTokenSource(Random.Shared.Next(1, 100));
        using SolveStream stream = client.SolveStream(cancellationToken: cancellation.Token);
        Task writing = WriteWhileAsync(stream, () => Random.Shared.Next(2) == 0 ? Large : LargeMarket);
        Status status = await ReadAllAsync(stream, _ => { });
        await writing;
        Expect(status.StatusCode is StatusCode.Cancelled or StatusCode.Unavailable, status);
    }

    private async Task StopReadingAsync(Client client)
    {
        using SolveStream stream = client.SolveStream();
        await WriteWhileAsync(stream, () => Large);
        Status status = await ReadAllAsync(stream, _ => { });
        Expect(status.StatusCode == StatusCode.Unavailable, status);
    }

    private async Task GoIdleAsync(Client client)
    {
        using SolveStream stream = client.SolveStream();
        Status status = await ReadAllAsync(stream, _ => { });
        Expect(status.StatusCode == StatusCode.Unavailable, status);
    }

    private async Task StopHalfwayAsync(Client client)
    {
        using var call = new RawCall(server, "SolveStream");
        await call.WriteAsync([.. RawCall.Prefix(2_000_000), .. new byte[1_000_000]]);
        Status status = await call.StatusAsync();
        Expect(status.StatusCode == StatusCode.Unavailable, status);
    }

    private async Task SendUnacceptableAsync(Client client)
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

    private async Task RepeatAsync(string what, Func<Client, Task> call)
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
