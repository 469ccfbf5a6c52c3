using Google.Protobuf;
using Grpc.Core;

namespace EfxPo.Grpc.Tests.Calls;

public class StreamTests(DefaultServer fixture) : IClassFixture<DefaultServer>
{
    private readonly TestServer _server = fixture.Server;

    [Fact]
    public async Task SolveStream_MixedSizesAndErrors_GivesOneResultEachInOrder()
    {
        var random = new Random(1);
        int next = 0;
        V1.Instance Next() => random.Next(20) switch
        {
            0 => new V1.Instance { Id = $"{next++}" },
            1 => Messages.RandomInstance(random.Next(1, 30_000), next, $"{next++}"),
            _ => Messages.RandomInstance(random.Next(1, 20), next, $"{next++}"),
        };
        V1.SolveStreamRequest[] requests =
        [
            .. Enumerable.Range(0, 150).Select(i => new V1.SolveStreamRequest
            {
                Instances = { Enumerable.Range(0, random.Next(0, 12)).Select(_ => Next()) },
                Options = new V1.SolveOptions { OmitRows = i % 3 == 0 },
            }),
        ];

        using SolveStream stream = _server.Client.SolveStream();
        List<V1.SolveStreamResponse> replies = await stream.ExchangeAsync(requests);

        Assert.All(replies, reply => Assert.NotEmpty(reply.Results));
        Assert.Equal(
            requests.SelectMany(r => r.Instances.Select(i => (i.Id, i.Agents is null ? null : Messages.Expected(i, r.Options)))),
            replies.SelectMany(reply => reply.Results).Select(result => (result.Id, (V1.Allocation?)result.Allocation)));
    }

    [Fact]
    public async Task SolveStream_ClientWaitsForEachReply_IsAnsweredAtOnce()
    {
        using SolveStream stream = _server.Client.SolveStream();
        for (int i = 0; i < 300; i++)
        {
            await stream.SendAsync(Messages.RandomInstance(i % 10 == 0 ? 2000 : 3, i, $"{i}"));

            Assert.True(await stream.ResponseStream.MoveNext());
            Assert.Equal($"{i}", Assert.Single(stream.ResponseStream.Current.Results).Id);
        }

        await stream.RequestStream.CompleteAsync();
        Assert.False(await stream.ResponseStream.MoveNext());
    }

    [Fact]
    public async Task SolveStream_LongerThanKestrelsBodyLimit_GoesOn()
    {
        var request = new V1.SolveStreamRequest { Instances = { Messages.RandomInstance(65_536) } };
        using SolveStream stream = _server.Client.SolveStream();

        List<V1.SolveStreamResponse> replies = await stream.ExchangeAsync(Enumerable.Repeat(request, 40));

        Assert.True(40L * request.CalculateSize() > 30_000_000);
        Assert.Equal(40, replies.Sum(reply => reply.Results.Count(result => result.Allocation is not null)));
    }

    [Fact]
    public async Task SolveStream_LargeBatches_AreAnsweredInRepliesUnder1MiB()
    {
        var dense = new V1.Instance { Agents = new() { FirstIntegers = { new ulong[30_000] }, SecondIntegers = { new ulong[30_000] } } };
        var request = new V1.SolveStreamRequest
        {
            Instances =
            {
                Enumerable.Repeat(new V1.Instance(), 60_000),
                Enumerable.Repeat(dense, 30),
                Messages.RandomInstance(400_000),
                Enumerable.Repeat(Messages.Example.ToWire(new string('x', 256)), 10_000),
            },
        };
        using SolveStream stream = _server.Client.SolveStream();

        List<V1.SolveStreamResponse> replies = await stream.ExchangeAsync([request]);

        Assert.Equal(request.Instances.Count, replies.Sum(reply => reply.Results.Count));
        Assert.Single(Assert.Single(replies, reply => reply.CalculateSize() >= 1 << 20).Results);
    }

    [Fact]
    public async Task SolveStream_MalformedMessage_AnswersThoseBeforeIt()
    {
        var method = new Method<byte[], V1.SolveStreamResponse>(
            MethodType.DuplexStreaming, V1.AllocationService.Descriptor.FullName, "SolveStream",
            Marshallers.Create(bytes => bytes, bytes => bytes), Marshallers.Create(_ => [], V1.SolveStreamResponse.Parser.ParseFrom));
        using AsyncDuplexStreamingCall<byte[], V1.SolveStreamResponse> stream =
            _server.Channel.CreateCallInvoker().AsyncDuplexStreamingCall(method, null, new CallOptions(deadline: DateTime.UtcNow + Wait.Patience));
        byte[] good = new V1.SolveStreamRequest { Instances = { Messages.RandomInstance(20_000, id: "good") } }.ToByteArray();

        await stream.RequestStream.WriteAsync(good);
        await stream.RequestStream.WriteAsync([.. good, 10, 5]);

        Assert.True(await stream.ResponseStream.MoveNext());
        Assert.Equal("good", Assert.Single(stream.ResponseStream.Current.Results).Id);
        (await Assert.ThrowsAsync<RpcException>(() => stream.ResponseStream.MoveNext())).Status.AssertIs(StatusCode.InvalidArgument, "protobuf");
    }

    [Fact]
    public async Task SolveStream_CancelledWhileBusy_FreesAllAndLogsNoError()
    {
        V1.Instance instance = Messages.RandomInstance(20_000);
        double before = await _server.Process.MetricAsync("efxpo_calls_total", "cancelled");
        for (int i = 0; i < 20; i++)
        {
            using var cancellation = new CancellationTokenSource();
            using SolveStream stream = await _server.Client.SolveStream(cancellationToken: cancellation.Token).PingAsync();
            await stream.FloodAsync(instance, most: i % 5);
            await cancellation.CancelAsync();
            Assert.Equal(StatusCode.Cancelled, (await stream.ReadToEndAsync()).Status.StatusCode);
        }

        await _server.WaitUntilIdleAsync();
        await Wait.UntilAsync(async () => await _server.Process.MetricAsync("efxpo_calls_total", "cancelled") == before + 20);
        Assert.Empty(_server.Process.LoggedErrors);
    }

    [Fact]
    public async Task SolveBatch_PastItsDeadline_StopsTheWork()
    {
        // Subnormals take the slowest exact path: left alone, this is many seconds of work.
        await using TestServer server = await ServerPool.BorrowAsync(Setups.OneWorker);
        var slow = new V1.Instance { Agents = new() { FirstValues = { Enumerable.Repeat(5e-324, 2000) }, SecondValues = { Enumerable.Repeat(1e300, 2000) } } };
        byte[] batch = new V1.SolveBatchRequest { Instances = { Enumerable.Repeat(slow, 1800) } }.ToByteArray();

        using var call = new RawCall(server.Process.Grpc, "SolveBatch", ("grpc-timeout", "2S"));
        await call.WriteAsync([.. RawCall.Prefix(batch.Length), .. batch]);
        call.Complete();

        await Wait.UntilAsync(async () => await server.Process.MetricAsync("efxpo_calls_total") == 1);
        await server.WaitUntilIdleAsync();
        Assert.Equal(1, await server.Process.MetricAsync("efxpo_calls_total", "deadline_exceeded"));
        Assert.InRange(await server.Process.MetricAsync("efxpo_instances_total"), 0, 1799);
    }
}
