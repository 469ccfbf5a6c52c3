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
    /// <summary>The instances in a message by columns.</summary>
    public const int ColumnsSize = 256;

    private Caller(ServerProcess server)
    {
        Server = server;
        Channel = Connect();
        Client = new(Channel);
    }

    public ServerProcess Server { get; }

    public GrpcChannel Channel { get; }

    public V1.AllocationService.AllocationServiceClient Client { get; }

    /// <summary>The instances that it has had answered.</summary>
    public long Answered { get; private set; }

    public static V1.Instance[] Instances(int count, int agents) =>
        [.. Enumerable.Range(0, count).Select(seed => Messages.RandomInstance(agents, seed))];

    public static V1.SolveStreamRequest[] Batches(V1.Instance[] instances, int size) =>
        [.. instances.Chunk(size).Select(batch => new V1.SolveStreamRequest { Instances = { batch } })];

    public static V1.SolveColumnsRequest[] ColumnBatches(V1.Instance[] instances) =>
        [.. instances.Chunk(ColumnsSize).Select(Columns.From)];

    public static async Task<Caller> OfEfxPoAsync(params (string, string)[] settings) =>
        new(await ServerProcess.StartAsync(settings));

    /// <param name="assembly">The path of another build's EfxPo.Grpc.dll.</param>
    public static async Task<Caller> OfBuildAsync(string assembly) => new(await ServerProcess.StartAsync(assembly));

    /// <summary>A server that does no work, and returns the right results for these instances, prebuilt.</summary>
    public static async Task<Caller> OfIdleServerAsync(V1.Instance[] instances, bool serverGc)
    {
        string answers = Path.GetTempFileName();
        try
        {
            V1.Result[] results = [.. instances.Select(i => new V1.Result { Allocation = Messages.Expected(i) })];
            using (FileStream file = File.Create(answers))
            {
                new V1.SolveBatchResponse { Results = { results } }.WriteDelimitedTo(file);
                foreach (var (asked, answered) in instances.Chunk(ColumnsSize).Zip(results.Chunk(ColumnsSize)))
                {
                    Columns.Reply(asked, answered).WriteDelimitedTo(file);
                }
            }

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
    public Task<double> StreamAsync(V1.SolveStreamRequest[] batches, TimeSpan duration) =>
        StreamAsync(batches, For(duration));

    public Task<double> StreamAsync(V1.SolveColumnsRequest[] batches, TimeSpan duration) =>
        StreamAsync(batches, For(duration));

    /// <summary>The same for as long as a test of the number of instances sent holds.</summary>
    public Task<double> StreamAsync(V1.SolveStreamRequest[] batches, Func<long, bool> goOn) => StreamAsync(
        Client.SolveStream(), batches, goOn,
        batch => batch.Instances.Count, reply => reply.Results.Count(result => result.Allocation is not null));

    public Task<double> StreamAsync(V1.SolveColumnsRequest[] batches, Func<long, bool> goOn) => StreamAsync(
        Client.SolveColumns(), batches, goOn,
        batch => batch.Sizes.Length / sizeof(uint), reply => (int)reply.InstanceCount - reply.Errors.Count);

    /// <summary>The server's processor seconds, on all its threads, for each instance of a load.</summary>
    public async Task<double> ProcessorTimeAsync(Func<Caller, Task> load)
    {
        using var server = Process.GetProcessById(Server.Id);
        (TimeSpan before, long answered) = (server.TotalProcessorTime, Answered);
        await load(this);
        server.Refresh();
        return (server.TotalProcessorTime - before).TotalSeconds / (Answered - answered);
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
        Answered += calls;
        return clock.Elapsed.TotalSeconds / calls;
    }

    public async ValueTask DisposeAsync()
    {
        Channel.Dispose();
        await Server.DisposeAsync();
    }

    private static Func<long, bool> For(TimeSpan duration)
    {
        var clock = Stopwatch.StartNew();
        return _ => clock.Elapsed < duration;
    }

    private async Task<double> StreamAsync<TRequest, TReply>(
        AsyncDuplexStreamingCall<TRequest, TReply> call,
        TRequest[] batches,
        Func<long, bool> goOn,
        Func<TRequest, int> instancesIn,
        Func<TReply, int> allocationsIn)
    {
        var clock = Stopwatch.StartNew();
        using var stream = call;
        Task<long> reading = CountAllocationsAsync();
        long sent = 0;
        for (int next = 0; sent == 0 || goOn(sent); next = (next + 1) % batches.Length)
        {
            await stream.RequestStream.WriteAsync(batches[next]);
            sent += instancesIn(batches[next]);
        }

        await stream.RequestStream.CompleteAsync();
        Answered += await reading;
        return await reading == sent
            ? clock.Elapsed.TotalSeconds / sent
            : throw new InvalidOperationException($"{sent} instances got {await reading} allocations");

        async Task<long> CountAllocationsAsync()
        {
            long allocations = 0;
            while (await stream.ResponseStream.MoveNext(CancellationToken.None))
            {
                allocations += allocationsIn(stream.ResponseStream.Current);
            }

            return allocations;
        }
    }
}
