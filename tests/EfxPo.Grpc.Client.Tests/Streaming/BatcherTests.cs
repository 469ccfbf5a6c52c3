using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Threading.Channels;

namespace EfxPo.Grpc.Client.Tests.Streaming;

public sealed class BatcherTests(SharedServers servers) : IDisposable
{
    private readonly EfxPoClient _client = servers.Plain.Client();

    public void Dispose() => _client.Dispose();

    [Theory]
    [InlineData(0, 1)]
    [InlineData(1, 1)]
    [InlineData(256, 1)]
    [InlineData(10_000, 1)]
    [InlineData(10_000, 3)]
    public async Task SolveAsync_AnswersEachInstanceInOrder(int count, int streams)
    {
        using EfxPoClient client = servers.Plain.Client(new() { Streams = streams });
        AssertFirst(count, await client.SolveAsync(First(count)).AllAsync());
    }

    [Fact]
    public async Task SolveAsync_BatchAnsweredBySeveralReplies_LosesNothing()
    {
        // Their results together are past the 1 MiB of one reply.
        V1.Instance[] instances = [.. Enumerable.Range(0, 20).Select(seed => Messages.RandomInstance(40_000, seed))];
        using EfxPoClient client = servers.Plain.Client(new() { MaxBatchBytes = 32 << 20 });
        List<V1.Result> results = await client.SolveAsync(instances.Concat(instances).ToAsyncEnumerable()).AllAsync();
        Assert.Equal(instances.Concat(instances).Select(instance => Messages.Expected(instance)), results.Select(result => result.Allocation));
    }

    [Fact]
    public async Task SolveAsync_BadInstance_GetsAnErrorAmongItsNeighbours()
    {
        V1.Instance[] instances = [Numbered(0), new(), Numbered(2)];
        List<V1.Result> results = await _client.SolveAsync(instances.ToAsyncEnumerable()).AllAsync();
        Assert.Equal([null, V1.ErrorCode.InvalidInstance, null], results.Select(result => result.Error?.Code));
    }

    [Theory]
    [InlineData(7, 1 << 20)]
    [InlineData(256, 1000)]
    public async Task SolveAsync_BatchesByCountAndBytes(int mostInstances, int mostBytes)
    {
        using var tap = new Wiretap(servers.Plain.Grpc, new() { MaxBatchInstances = mostInstances, MaxBatchBytes = mostBytes });
        AssertFirst(1000, await tap.Client.SolveAsync(First(1000)).AllAsync());
        Assert.InRange(tap.Sent.Max(message => message.Instances.Count), 7, mostInstances);
        Assert.InRange(tap.Sent.Max(message => message.CalculateSize()), 1, mostBytes);
        Assert.Equal(1000, tap.Sent.Sum(message => message.Instances.Count));
    }

    [Fact]
    public async Task SolveAsync_EveryMessageCarriesTheOptionsAndTheTrace()
    {
        using var tap = new Wiretap(servers.Plain.Grpc);
        using Activity activity = new Activity("caller").Start();
        var options = new V1.SolveOptions { OmitRows = true, IncludeCertificate = true };
        List<V1.Result> results = await tap.Client.SolveAsync(First(600), options).AllAsync();
        Assert.Equal(Messages.Expected(Numbered(599), options), results[599].Allocation);
        Assert.Equal([(activity.Id, options)], tap.Sent.Select(message => ((string?)message.Traceparent, message.Options)).Distinct());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task SolveAsync_SourceWaitsForEachResult_DoesNotDeadlock(bool blocksItsThread)
    {
        using var answered = new SemaphoreSlim(0);
        async IAsyncEnumerable<V1.Instance> Source()
        {
            for (int i = 0; i < 30; i++)
            {
                yield return Numbered(i);
                Assert.True(blocksItsThread ? answered.Wait(Wait.Patience) : await answered.WaitAsync(Wait.Patience));
            }
        }

        AssertFirst(30, await _client.SolveAsync(Source()).Select(result =>
        {
            answered.Release();
            return result;
        }).AllAsync());
    }

    [Fact]
    public async Task SolveAsync_SourceReusesOneObject_SendsWhatItYielded()
    {
        var reused = new V1.Instance();
        AssertFirst(600, await _client.SolveAsync(First(600).Select(instance =>
        {
            (reused.Id, reused.Supply, reused.Agents) = (instance.Id, instance.Supply, instance.Agents);
            return reused;
        })).AllAsync());
    }

    [Theory]
    [InlineData(typeof(FormatException))]
    [InlineData(typeof(OperationCanceledException))]
    [InlineData(typeof(ChannelClosedException))]
    public async Task SolveAsync_SourceThrows_DeliversEarlierResultsFirst(Type type)
    {
        var thrown = (Exception)Activator.CreateInstance(type)!;
        List<V1.Result> results = [];
        Exception? caught = await Record.ExceptionAsync(async () =>
        {
            await foreach (V1.Result result in _client.SolveAsync(First(999).Select((instance, i) => i < 300 ? instance : throw thrown)))
            {
                results.Add(result);
            }
        });
        Assert.Same(thrown, caught);
        AssertFirst(300, results);
    }

    [Fact]
    public Task SolveAsync_NullInstance_Throws() =>
        Assert.ThrowsAsync<ArgumentException>(() => _client.SolveAsync(First(1).Append(null!)).AllAsync());

    [Fact]
    public async Task SolveAsync_SlowCaller_HoldsBackTheSource_AndDisposalEndsIt()
    {
        int read = 0;
        var disposed = new TaskCompletionSource();
        IEnumerable<V1.Instance> Endless()
        {
            try
            {
                while (true)
                {
                    yield return Numbered(Interlocked.Increment(ref read));
                }
            }
            finally
            {
                disposed.SetResult();
            }
        }

        using EfxPoClient client = servers.Plain.Client(new() { MaxBatchInstances = 10, MaxBatchesInFlight = 3 });
        await using (IAsyncEnumerator<V1.Result> results = client.SolveAsync(Endless().ToAsyncEnumerable()).GetAsyncEnumerator())
        {
            for (int taken = 1; taken <= 500; taken++)
            {
                Assert.True(await results.NextAsync());

                // Three batches in flight, the one being taken, and the one being filled.
                Assert.InRange(read - taken, 0, 50);
            }
        }

        await disposed.Task.WaitAsync(Wait.Patience);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task SolveAsync_CancelledWhileTheSourceIsPaused_Throws(bool sourceHeedsItsToken)
    {
        async IAsyncEnumerable<V1.Instance> Source([EnumeratorCancellation] CancellationToken token = default)
        {
            yield return Numbered(0);
            await Task.Delay(Timeout.Infinite, sourceHeedsItsToken ? token : default);
        }

        using var cancellation = new CancellationTokenSource();
        await using IAsyncEnumerator<V1.Result> results = _client.SolveAsync(Source()).GetAsyncEnumerator(cancellation.Token);
        Assert.True(await results.NextAsync());
        Task<bool> next = results.NextAsync();
        await cancellation.CancelAsync();
        Assert.Equal(cancellation.Token, (await Assert.ThrowsAnyAsync<OperationCanceledException>(() => next)).CancellationToken);
    }
}
