using System.Diagnostics;
using EfxPo.Grpc.Testing;
using Google.Protobuf;
using Grpc.Core;
using Grpc.Net.Client;

namespace EfxPo.Benchmarks.Service;

/// <summary>
/// A server in its own process and a stock client of it. Each load returns its seconds for one instance.
/// </summary>
internal sealed class Caller : IAsyncDisposable
{
    private Caller(ServerProcess server)
    {
        Server = server;
        Channel = Connect();
        Client = new(Channel);
    }

    public ServerProcess Server { get; }

    public GrpcChannel Channel { get; }

    public V1.AllocationService.AllocationServiceClient Client { get; }

    public static V1.Instance[] Instances(int count, int agents) =>
        [.. Enumerable.Range(0, count).Select(seed => Messages.RandomInstance(agents, seed))];

    public static V1.SolveStreamRequest[] Batches(V1.Instance[] instances, int size) =>
        [.. instances.Chunk(size).Select(batch => new V1.SolveStreamRequest { Instances = { batch } })];

    public static async Task<Caller> OfEfxPoAsync(params (string, string)[] settings) =>
        new(await ServerProcess.StartAsync(settings));

    /// <summary>A server that does no work, and returns the right results for these instances, prebuilt.</summary>
    public static async Task<Caller> OfIdleServerAsync(V1.Instance[] instances, bool serverGc)
    {
        string answers = Path.GetTempFileName();
        try
        {
            IEnumerable<V1.Result> results = instances.Select(i => new V1.Result { Allocation = Messages.Expected(i) });
            await File.WriteAllBytesAsync(answers, new V1.SolveBatchResponse { Results = { results } }.ToByteArray());
            return new(await ServerProcess.StartAsync(
                Path.Combine(AppContext.BaseDirectory, "EfxPo.IdleServer.dll"),
                ("Answers", answers),
                ("DOTNET_gcServer", serverGc ? "1" : "0")));
        }
        finally
        {
            File.Delete(answers);
        }
    }

    public GrpcChannel Connect() => GrpcChannel.ForAddress(Server.Grpc, new() { MaxReceiveMessageSize = null });

    /// <summary>Streams the batches round and round for a while, reading while it writes.</summary>
    public Task<double> StreamAsync(V1.SolveStreamRequest[] batches, TimeSpan duration)
    {
        var clock = Stopwatch.StartNew();
        return StreamAsync(batches, _ => clock.Elapsed < duration);
    }

    public async Task<double> StreamAsync(V1.SolveStreamRequest[] batches, Func<long, bool> goOn)
    {
        var clock = Stopwatch.StartNew();
        using var stream = Client.SolveStream();
        Task<long> reading = CountAllocationsAsync(stream.ResponseStream);
        long sent = 0;
        for (int next = 0; sent == 0 || goOn(sent); next = (next + 1) % batches.Length)
        {
            await stream.RequestStream.WriteAsync(batches[next]);
            sent += batches[next].Instances.Count;
        }

        await stream.RequestStream.CompleteAsync();
        return await reading == sent
            ? clock.Elapsed.TotalSeconds / sent
            : throw new InvalidOperationException($"{sent} instances got {await reading} allocations");
    }

    public async Task<double> CallAsync(V1.Instance[] instances, int inFlight, TimeSpan duration)
    {
        V1.SolveRequest[] requests = [.. instances.Select(instance => new V1.SolveRequest { Instance = instance })];
        int calls = 0;
        var clock = Stopwatch.StartNew();
        await Task.WhenAll(Enumerable.Range(0, inFlight).Select(async _ =>
        {
            do
            {
                await Client.SolveAsync(requests[Interlocked.Increment(ref calls) % requests.Length]);
            }
            while (clock.Elapsed < duration);
        }));
        return clock.Elapsed.TotalSeconds / calls;
    }

    public async ValueTask DisposeAsync()
    {
        Channel.Dispose();
        await Server.DisposeAsync();
    }

    private static async Task<long> CountAllocationsAsync(IAsyncStreamReader<V1.SolveStreamResponse> replies)
    {
        long allocations = 0;
        while (await replies.MoveNext(CancellationToken.None))
        {
            allocations += replies.Current.Results.Count(result => result.Allocation is not null);
        }

        return allocations;
    }
}
