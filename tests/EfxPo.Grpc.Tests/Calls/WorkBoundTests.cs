using System.Net.Sockets;
using EfxPo.Grpc.Tests.Http;
using Grpc.Core;

namespace EfxPo.Grpc.Tests.Calls;

/// <summary>What keeps one answer, one call or one connection from going on for ever.</summary>
public class WorkBoundTests
{
    private const string TooMuch = "the answer takes too much work: the limit EfxPo:Limits:MaxWorkSteps is 50000";

    private static readonly (string, string) LittleWork = ("EfxPo__Limits__MaxWorkSteps", "50000");
    private static readonly V1.Instance Market = Messages.RandomInstance(20_000).WithTerms();

    [Fact]
    public async Task Instance_PastTheLimitOfWork_FailsAloneAndIsCounted()
    {
        await using TestServer server = await ServerPool.BorrowAsync(LittleWork);
        using var sweep = server.Client.Sweep(new V1.SweepRequest { Agents = Market.Agents, Supplies = { Market.Supply } });
        using var columns = server.Client.SolveColumns();

        V1.SolveBatchResponse batch = await server.Client.SolveBatchAsync(new V1.SolveBatchRequest { Instances = { Market, Messages.RandomInstance(50_000) } });
        var alone = await Assert.ThrowsAsync<RpcException>(() => server.Client.SolveAsync(new V1.SolveRequest { Instance = Market }).ResponseAsync);

        var expected = new V1.Error { Code = V1.ErrorCode.LimitExceeded, Message = TooMuch };
        Assert.Equal([expected, null], batch.Results.Select(result => (V1.Error?)result.Error));
        Assert.Equal(expected, (await sweep.ResponseStream.ReadAllAsync().SingleAsync()).Results.Single().Error);
        Assert.Equal(expected, (await columns.ExchangeAsync([Columns.From([Market])])).Single().Errors.Single().Error);
        Assert.Equal((StatusCode.ResourceExhausted, TooMuch, "MaxWorkSteps"), (alone.StatusCode, alone.Status.Detail, alone.Trailers.GetValue("efxpo-limit")));
        await Wait.UntilAsync(async () => await server.Process.MetricAsync("efxpo_refusals_total", "MaxWorkSteps") == 4);
    }

    [Fact]
    public async Task Problem_PastTheLimitOfWork_FailsAloneAndIsCounted()
    {
        await using TestServer server = await ServerPool.BorrowAsync(LittleWork);
        V1.Problem large = Problems.Random(20_000, kinds: 8).ToWire(), small = Problems.Example.ToWire();
        using var stream = server.Client.DivideStream();

        List<V1.DivideStreamResponse> replies = await stream.ExchangeAsync([new V1.DivideStreamRequest { Problems = { small, large, small } }]);
        var alone = await Assert.ThrowsAsync<RpcException>(() => server.Client.DivideAsync(new V1.DivideRequest { Problem = large }).ResponseAsync);

        Assert.Equal([null, TooMuch, null], replies.SelectMany(reply => reply.Results).Select(result => result.Error?.Message));
        Assert.Equal((StatusCode.ResourceExhausted, TooMuch, "MaxWorkSteps"), (alone.StatusCode, alone.Status.Detail, alone.Trailers.GetValue("efxpo-limit")));
        await Wait.UntilAsync(async () => await server.Process.MetricAsync("efxpo_refusals_total", "MaxWorkSteps") == 2);
    }

    [Fact]
    public async Task Divisions_ThatWouldGoOnForMinutes_LetShortCallsPassAndEndWhenCancelled()
    {
        await using TestServer server = await ServerPool.BorrowAsync(Setups.OneWorker);
        using var stream = server.Client.DivideStream();
        await stream.RequestStream.WriteAsync(new V1.DivideStreamRequest { Problems = { Enumerable.Repeat(Problems.Random(300, kinds: 300).ToWire(), 20) } });
        await Wait.UntilAsync(async () => await server.Process.MetricAsync("efxpo_in_flight_bytes") > 20e6);

        await server.Client.DivideAsync(new V1.DivideRequest { Problem = Problems.Example.ToWire() });
        await server.Client.SolveAsync(new V1.SolveRequest { Instance = Market });
        stream.Dispose();

        await server.WaitUntilIdleAsync();
        Assert.InRange(await server.Process.MetricAsync("efxpo_instances_total"), 2, 12);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Batch_OfManyCostlyMarkets_LetsShortCallsPassAndEndsWhenItsCallerGoes(bool isJson)
    {
        const int Markets = 3000;
        await using TestServer server = await ServerPool.BorrowAsync(Setups.OneWorker);
        ulong[] rows = [.. Enumerable.Range(1, 100).Select(row => (ulong)row)];
        var costly = new V1.Instance
        {
            Supply = new() { First = 1UL << 62, Second = 1UL << 62 },
            Agents = new() { FirstIntegers = { rows }, SecondIntegers = { rows.Reverse() }, Weights = { rows } },
        };
        var batch = new V1.SolveBatchRequest { Instances = { Enumerable.Repeat(costly, Markets) } };
        string json = $$"""{"instances":[{{string.Join(',', Enumerable.Repeat($"{costly}", Markets))}}]}""";

        using (IDisposable caller = isJson ? await server.BeginAsync($"content-length: {json.Length}", json, "/v1/solve-batch") : server.Client.SolveBatchAsync(batch))
        {
            await Wait.UntilAsync(async () => await server.Process.MetricAsync("efxpo_instances_total") > 0);
            await server.Client.SolveAsync(new V1.SolveRequest { Instance = costly });
        }

        await server.WaitUntilIdleAsync();
        Assert.InRange(await server.Process.MetricAsync("efxpo_instances_total"), 2, Markets - 1);
    }

    [Fact]
    public async Task Sweeps_OnOneWorker_ShowAsWaitingAndEndOfAgeAfterSomeResults()
    {
        await using TestServer server = await TestServer.StartAsync(("EfxPo__Timeouts__MaxStreamAge", "00:00:02"), ("EfxPo__Workers", "1"));
        var request = new V1.SweepRequest { Agents = Market.Agents, Supplies = { Enumerable.Repeat(Market.Supply, 100_000) } };
        V1.Allocation expected = Messages.Expected(Market, new V1.SolveOptions { OmitRows = true });
        bool hasWaited = false;

        await Wait.UntilAsync(async () =>
        {
            for (var both = Task.WhenAll(SweepAsync(), SweepAsync()); ; await Task.Delay(50))
            {
                hasWaited = hasWaited || await server.Process.MetricAsync("efxpo_calls_waiting") > 0;
                if (both.IsCompleted)
                {
                    await both;
                    return hasWaited;
                }
            }
        });

        await server.WaitUntilIdleAsync();
        Assert.Equal(0, await server.Process.MetricAsync("efxpo_calls_waiting"));
        Assert.True(await server.Process.MetricAsync("efxpo_work_wait_seconds_sum") > 0);

        async Task SweepAsync()
        {
            using var sweep = server.Client.Sweep(request);
            Assert.True(await sweep.ResponseStream.MoveNext());
            Assert.Equal(expected, sweep.ResponseStream.Current.Results[0].Allocation);

            var ended = await Assert.ThrowsAsync<RpcException>(() => sweep.ResponseStream.ReadAllAsync().CountAsync().AsTask());
            Assert.Equal((StatusCode.Unavailable, "MaxStreamAge"), (ended.StatusCode, ended.Trailers.GetValue("efxpo-limit")));
        }
    }

    [Fact]
    public async Task Stream_WithOneMessageOfMinutes_EndsOfAgeAfterSomeResults()
    {
        await using TestServer server = await ServerPool.BorrowAsync(("EfxPo__Timeouts__MaxStreamAge", "00:00:01"));
        ProblemCase problem = Problems.Random(100, kinds: 30);
        var request = new V1.DivideStreamRequest { Problems = { Enumerable.Repeat(problem.ToWire(), 2000) } };
        List<V1.DivisionResult> results = [];
        RpcException ended = null!;

        // On a busy machine a stream can be old before its message is sent.
        await Wait.UntilAsync(async () =>
        {
            using var stream = server.Client.DivideStream();
            await Record.ExceptionAsync(() => stream.RequestStream.WriteAsync(request));
            ended = await Assert.ThrowsAsync<RpcException>(async () =>
            {
                while (await stream.ResponseStream.MoveNext())
                {
                    results.AddRange(stream.ResponseStream.Current.Results);
                }
            });
            return results.Count > 0;
        });

        Assert.Equal((StatusCode.Unavailable, "MaxStreamAge"), (ended.StatusCode, ended.Trailers.GetValue("efxpo-limit")));
        Assert.Equal(problem.Expected(), results[0]);
        Assert.InRange(results.Count, 1, 1999);
    }

    [Fact]
    public async Task Call_OnARetiredConnectionThatAStreamHoldsOpen_IsRefused()
    {
        await using TestServer server = await TestServer.StartAsync(
            ("EfxPo__Timeouts__MaxConnectionAge", "00:00:03"), ("EfxPo__Timeouts__Read", "00:00:00.5"), ("EfxPo__Timeouts__KeepAlive", "00:10:00"));
        await server.AssertServesAsync();
        using var socket = new TcpClient();
        await socket.ConnectAsync(server.Process.Grpc.Host, server.Process.Grpc.Port);
        await socket.GetStream().WriteAsync((byte[])[.. Http2.Preface, .. Http2.Call(stream: 1, "SolveStream")]);

        // It reads nothing, and so never hears the GOAWAY.
        int stream = 1;
        await Wait.UntilAsync(async () =>
        {
            await Task.Delay(100);
            await socket.GetStream().WriteAsync(Http2.Call(stream += 2, "SolveStream", isEmpty: true));
            return await server.Process.MetricAsync("efxpo_refusals_total", "MaxConnectionAge") > 0;
        });

        Assert.Equal(1, await server.Process.MetricAsync("efxpo_streams_open"));
        await server.AssertServesAsync();
    }
}
