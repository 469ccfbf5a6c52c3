using System.Net;
using System.Net.Sockets;
using System.Threading.Channels;
using Grpc.Core;

namespace EfxPo.Grpc.Client.Tests.Streaming;

public sealed class RetriesTests(SharedServers servers)
{
    [Fact]
    public async Task SolveAsync_ServerIsStoppedAndThenKilled_Resumes()
    {
        ServerProcess server = await ServerProcess.StartAsync();
        try
        {
            using EfxPoClient client = server.Client(new() { GiveUpAfter = Wait.Patience });
            AssertFirst(20_000, await client.SolveAsync(First(20_000)).Select(async (result, index, _) =>
            {
                if (index == 1000)
                {
                    await server.TerminateAsync();
                    await server.ExitAsync();
                }

                if (index is 1000 or 10_000)
                {
                    await server.DisposeAsync();
                    server = await ServerProcess.StartAsync(("Kestrel__Endpoints__Grpc__Url", $"{server.Grpc}"));
                }

                return result;
            }).AllAsync());
        }
        finally
        {
            await server.DisposeAsync();
        }
    }

    [Fact]
    public async Task SolveAsync_StreamsKeepAging_ProgressKeepsItGoing()
    {
        await using ServerProcess server = await ServerProcess.StartAsync(("EfxPo__Timeouts__MaxStreamAge", "00:00:00.3"));
        using var tap = new Wiretap(server.Grpc, new() { MaxBatchInstances = 16 });
        int sent = 0;
        IAsyncEnumerable<V1.Instance> source = First(int.MaxValue).TakeWhile(_ => tap.Calls < 5 && ++sent > 0);
        int received = await tap.Client.SolveAsync(source).Select((result, index) =>
        {
            Assert.Equal($"{index}", result.Id);
            return result;
        }).CountAsync().AsTask().WaitAsync(Wait.Patience);
        Assert.Equal(sent, received);
    }

    [Fact]
    public async Task SolveAsync_IdleStreamIsEnded_NeitherReconnectsNorGivesUp()
    {
        await using ServerProcess server = await ServerProcess.StartAsync(("EfxPo__Timeouts__Idle", "00:00:01"));
        using var tap = new Wiretap(server.Grpc, new() { GiveUpAfter = TimeSpan.FromMilliseconds(500) });
        var source = Channel.CreateUnbounded<V1.Instance>();
        await using IAsyncEnumerator<V1.Result> results = tap.Client.SolveAsync(source.Reader.ReadAllAsync()).GetAsyncEnumerator();
        for (int i = 0; i < 3; i++)
        {
            source.Writer.TryWrite(Numbered(i));
            Assert.True(await results.NextAsync());
            Assert.Equal($"{i}", results.Current.Id);
            int calls = tap.Calls;
            await Wait.UntilAsync(async () => await server.MetricAsync("efxpo_streams_open") == 0);
            Assert.Equal(calls, tap.Calls);
        }
    }

    [Fact]
    public async Task SolveAsync_ServerStaysAway_BacksOffAndGivesUpWithTheCause()
    {
        using var nobody = new DeadPort();
        using var tap = new Wiretap(nobody.Address, new() { GiveUpAfter = TimeSpan.FromSeconds(1) });
        RpcException failure = await Assert.ThrowsAsync<RpcException>(() => tap.Client.SolveAsync(First(10)).AllAsync());
        Assert.Equal(StatusCode.Unavailable, failure.StatusCode);
        Assert.IsType<SocketException>(failure.GetBaseException());
        Assert.InRange(tap.Calls, 2, 9);
    }

    [Fact]
    public async Task SolveAsync_SilentReplica_ResendsToAnother_OrGivesUpIfThereIsNone()
    {
        using var silent = new TcpListener(IPAddress.Loopback, 0);
        silent.Start();
        string address = $"http://{silent.LocalEndpoint}";
        using var both = EfxPoClient.Create([address, $"{servers.Plain.Grpc}"], new() { ReplyTimeout = TimeSpan.FromSeconds(2) });
        for (int run = 0; run < 2; run++)
        {
            AssertFirst(1000, await both.SolveAsync(First(1000)).AllAsync());
        }

        using var alone = EfxPoClient.Create(address, new() { ReplyTimeout = TimeSpan.FromSeconds(0.2), GiveUpAfter = TimeSpan.Zero });
        RpcException failure = await Assert.ThrowsAsync<RpcException>(() => alone.SolveAsync(First(10)).AllAsync());
        Assert.Contains("ReplyTimeout", failure.Status.Detail);
    }

    [Fact]
    public async Task SolveAsync_EveryReplyTakesLongerThanTheTimeout_WaitsLongerEachTime()
    {
        using var tap = new Wiretap(servers.Plain.Grpc, new() { ReplyTimeout = TimeSpan.FromSeconds(0.1) }) { ReplyDelay = TimeSpan.FromSeconds(0.5) };
        AssertFirst(1, await tap.Client.SolveAsync(First(1)).AllAsync());
    }

    [Fact]
    public async Task SolveAsync_LinkTooSlow_HalvesABatch_AndGivesUpOnOneInstance()
    {
        using var link = new Link(servers.Impatient.Grpc);
        using var tap = new Wiretap(link.Address);
        link.IsOpen = () => link.Uploaded < 50_000 || tap.Calls > 1;
        var columns = new Arrays([.. Enumerable.Range(0, 16).Select(seed => Messages.RandomInstance(1000, seed))]);

        columns.AssertAnswered(await columns.SolveAsync(tap.Client));
        Assert.Equal([16, 8, 8], tap.SentColumns.Select(request => request.Sizes.Length / sizeof(int)).Take(3));

        int calls = tap.Calls;
        link.BytesPerSecond = 50_000;
        var failure = await Assert.ThrowsAsync<RpcException>(() => tap.Client.SolveAsync(First(0).Append(Messages.RandomInstance(100_000))).AllAsync());
        Assert.Contains("EfxPo:Timeouts:Read", failure.Status.Detail);
        Assert.Equal(calls + 1, tap.Calls);
    }

    [Theory]
    [InlineData("http")]
    [InlineData("https")]
    public async Task SolveAsync_WrongProtocol_GivesUpAtOnce(string scheme)
    {
        using var tap = new Wiretap(new UriBuilder(servers.Plain.Http) { Scheme = scheme }.Uri);
        await Assert.ThrowsAsync<RpcException>(() => tap.Client.SolveAsync(First(10)).AllAsync());
        Assert.InRange(tap.Calls, 1, 3);
    }

    [Fact]
    public async Task SolveAsync_ClientIsDisposed_Throws()
    {
        EfxPoClient client = servers.Plain.Client();
        await Assert.ThrowsAsync<ObjectDisposedException>(() => client.SolveAsync(First(100_000)).Select(result =>
        {
            client.Dispose();
            return result;
        }).AllAsync());
    }

    [Theory]
    [InlineData("MaxMessageBytes", 2_000)]
    [InlineData("MaxMessageBytes", 500_000)]
    [InlineData("MaxRows", 301)]
    public async Task SolveAsync_PastTheServersLimit_OnlyTheInstanceThatIsTooLargeFails(string limit, int rows)
    {
        using EfxPoClient client = servers.Strict.Client(new() { ApiKey = SharedServers.Key });
        V1.Instance large = Messages.RandomInstance(rows, id: "large");
        List<V1.Result> results = await client.SolveAsync(First(300).Append(large).Concat(First(600).Skip(300))).AllAsync();

        Assert.Equal(601, results.Count);
        Assert.Equal(("large", V1.ErrorCode.LimitExceeded), (results[300].Id, results[300].Error.Code));
        Assert.Contains(limit, results[300].Error.Message);
        results.RemoveAt(300);
        AssertFirst(600, results);
    }

    [Fact]
    public async Task SolveAsync_ResultPast4MiB_ArrivesUnlessTheCallersOwnChannelRefusesIt()
    {
        IEnumerable<ulong> ones = Enumerable.Repeat(1UL, 1_600_000);
        var large = new V1.Instance { Agents = new() { FirstIntegers = { ones }, SecondIntegers = { ones } } };
        using EfxPoClient client = servers.Plain.Client();
        Assert.Equal(1_600_000, (await client.SolveAsync(First(1).Append(large)).AllAsync())[1].Allocation.BundlesByRow().Length);

        using var tap = new Wiretap(servers.Plain.Grpc);
        await using IAsyncEnumerator<V1.Result> results = tap.Client.SolveAsync(First(1).Append(large)).GetAsyncEnumerator();
        Assert.True(await results.NextAsync());
        Assert.Equal(StatusCode.ResourceExhausted, (await Assert.ThrowsAsync<RpcException>(results.NextAsync)).StatusCode);
        Assert.Equal(1, tap.Calls);
    }
}
