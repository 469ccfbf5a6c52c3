using CsCheck;
using EfxPo.Grpc.Tests.Telemetry;
using Google.Protobuf;
using Grpc.Core;

namespace EfxPo.Grpc.Tests.Solving;

public sealed class ColumnsJobTests(DefaultServer fixture) : IClassFixture<DefaultServer>
{
    private static readonly Gen<Case> Ragged = Gen.Frequency(
        (40, Cases.Any(12)),
        (1, Cases.Any(300)),
        (2, Gen.OneOf(Gen.Const("-1.0"), Gen.Const("NaN"), Gen.Const("Infinity")).Select(bad => new Case(new Bundle(3, 4), ["1", "2"], ["3", bad]))),
        (1, Gen.Const(new Case(default, [], []))));

    private readonly TestServer _server = fixture.Server;

    [Fact]
    public async Task SolveColumns_RaggedBatchesWithBadInstances_AnswersAsSolveStream()
    {
        V1.Instance[][] batches =
        [
            .. Batches.Alike(Ragged, 0, 150).Seeded(30).SelectMany(batch => batch.GroupBy(i => i.Agents.FirstValues.Count > 0)).Select(g => g.ToArray()),
            [],
            [.. Enumerable.Range(0, 5000).Select(i => Messages.RandomInstance(i % 9, i))],
        ];
        V1.Instance[] instances = [.. batches.SelectMany(batch => batch)];
        instances.Where(i => i.Agents.Weights.Count == 7).ToList().ForEach(i => i.Agents.Weights[5] = 0);
        using SolveStream stream = _server.Client.SolveStream();
        V1.Result[] results =
            [.. (await stream.ExchangeAsync(batches.Select(batch => new V1.SolveStreamRequest { Instances = { batch } }))).SelectMany(reply => reply.Results)];

        int answered = 0;
        foreach (V1.SolveColumnsResponse reply in await ExchangeAsync(_server, batches.Select(Columns.From)))
        {
            Range next = answered..(answered += (int)reply.InstanceCount);
            V1.SolveColumnsResponse expected = Columns.Reply(instances[next], results[next]);

            // An instance without rows shows no sign of its request's lists.
            expected.Guarantees = instances[next].Any(i => i.Rows() > 0) ? expected.Guarantees : reply.Guarantees;
            Assert.Equal(expected, reply);
        }

        Assert.Equal(instances.Length, answered);
        Assert.Equal(3, results.Select(result => result.Allocation?.Guarantee).OfType<V1.Guarantee>().Distinct().Count());
        Assert.All(["weights[5] is 0", "second_values[1] is NaN", "are empty"], cause => Assert.Contains(results, r => r.Error?.Message.Contains(cause) ?? false));
    }

    [Fact]
    public async Task SolveColumns_LongestErrorsForEveryInstance_ComeInRepliesUnderOneMiB()
    {
        V1.Instance bad = Messages.RandomInstance(8);
        bad.Agents.SecondCaps.Add(Enumerable.Repeat(Agents.NoCap - 1, 8));
        bad.Rules = new V1.Rules { Chores = true };

        List<V1.SolveColumnsResponse> replies = await ExchangeAsync(_server, [Columns.From([.. Enumerable.Repeat(bad, 10_000)])]);

        Assert.Equal(10_000, replies.Sum(reply => reply.Errors.Count));
        Assert.All(replies, reply => Assert.InRange(reply.CalculateSize(), 1, Math.Min(200 * (int)reply.InstanceCount, (1 << 20) - 1)));
    }

    [Theory]
    [InlineData("sizes", 7, "sizes has 7 bytes: its length must be a multiple of 4")]
    [InlineData("total_caps", 33, "total_caps has 33 bytes: its length must be a multiple of 8")]
    [InlineData("sizes", 0, "first_supplies has length 2 (16 bytes), but sizes has length 0")]
    [InlineData("second_supplies", 0, "second_supplies has length 0 (0 bytes), but sizes has length 2")]
    [InlineData("first_integers", 24, "first_integers has length 3 (24 bytes), but sizes add up to 4")]
    [InlineData("second_integers", 0, "second_integers has length 0 (0 bytes), but sizes add up to 4")]
    [InlineData("weights", 16, "weights has length 2 (16 bytes), but sizes add up to 4")]
    [InlineData("second_caps", 40, "second_caps has length 5 (40 bytes), but sizes add up to 4")]
    [InlineData("second_values", 32, "second_values and first_integers are both given")]
    public async Task SolveColumns_ArrayOfTheWrongLength_FailsTheCallByName(string array, int bytes, string message)
    {
        V1.SolveColumnsRequest request = Columns.From(Messages.Example.ToWire(), Messages.Example.ToWire());
        V1.SolveColumnsRequest.Descriptor.FindFieldByName(array).Accessor.SetValue(request, ByteString.CopyFrom(new byte[bytes]));

        (await StatusAsync(_server, request)).AssertIs(StatusCode.InvalidArgument, message);
    }

    [Fact]
    public async Task SolveColumns_SizesWhoseSumWraps_FailTheCallByName()
    {
        V1.SolveColumnsRequest request = Columns.From(Messages.Example.ToWire(), Messages.Example.ToWire());
        request.Sizes = Columns.Pack([uint.MaxValue, 5u]);

        (await StatusAsync(_server, request)).AssertIs(StatusCode.InvalidArgument, "has length 4 (32 bytes), but sizes add up to 4294967300");
    }

    [Fact]
    public async Task SolveColumns_PastALimit_IsRefusedByName()
    {
        await using TestServer server = await TestServer.StartAsync(
            ("EfxPo__Limits__MaxInstances", "3"), ("EfxPo__Limits__MaxRows", "50000"), ("EfxPo__Limits__MaxAgents", "40000"),
            ("EfxPo__Limits__MaxMarketRows", "20000"), ("EfxPo__Limits__MaxBytesInFlight", "4000000"));
        V1.Instance small = Messages.RandomInstance(2), large = Messages.RandomInstance(20_001);

        (await StatusAsync(server, Columns.From(small, small, small, small))).AssertIs(StatusCode.ResourceExhausted, "MaxInstances is 3");
        (await StatusAsync(server, Columns.From(large, large, large))).AssertIs(StatusCode.ResourceExhausted, "MaxRows is 50000");
        (await StatusAsync(server, Columns.From(Messages.RandomInstance(20_000).WithTerms()))).AssertIs(StatusCode.ResourceExhausted, "MaxBytesInFlight");

        // A stream for each, since the budget has no room for both at once.
        List<V1.SolveColumnsResponse> replies =
        [
            .. await ExchangeAsync(server, [Columns.From(Messages.RandomInstance(40_001), small)]),
            .. await ExchangeAsync(server, [Columns.From(small.WithTerms(), large.WithTerms())]),
        ];

        Assert.Equal(4, replies.Sum(reply => reply.InstanceCount));
        Assert.Equal(
            ["MaxAgents is 40000", "MaxMarketRows is 20000"], replies.SelectMany(reply => reply.Errors).Select(error => error.Error.Message.Split(':')[^1]));
        await server.WaitUntilIdleAsync();
    }

    [Fact]
    public async Task SolveColumns_OnSigterm_AnswersTheWholeMessageThenEnds()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no SIGTERM");
        await using TestServer server = await TestServer.StartAsync(("EfxPo__Timeouts__Drain", "00:10:00"));
        using var stream = server.Client.SolveColumns();
        await stream.RequestStream.WriteAsync(Columns.From([.. Enumerable.Repeat(Messages.RandomInstance(5000), 200)]));

        // One reply shows that the message has been read. The rest cannot have been sent: they pass the window.
        Assert.True(await stream.ResponseStream.MoveNext());
        uint answered = stream.ResponseStream.Current.InstanceCount;
        await server.Process.TerminateAsync();
        await Wait.UntilAsync(() => server.Process.Output.Any(line => line.Contains("Stopping")));

        RpcException ended = await Assert.ThrowsAsync<RpcException>(async () =>
        {
            while (await stream.ResponseStream.MoveNext())
            {
                answered += stream.ResponseStream.Current.InstanceCount;
            }
        });
        ended.Status.AssertIs(StatusCode.Unavailable, "stopping");
        Assert.Equal((200u, 0), (answered, await server.Process.ExitAsync()));
    }

    [Fact]
    public async Task SolveColumns_HasTheSpansAndMetricsOfSolveStream()
    {
        const string TraceId = "0af7651916cd43dd8448eb211c80319c", ParentId = "b7ad6b7169203331";
        await using OtlpCollector collector = await OtlpCollector.StartAsync();
        await using TestServer server = await TestServer.StartAsync(
            ("OTEL_EXPORTER_OTLP_TRACES_ENDPOINT", collector.Url), ("EfxPo__Tracing__InstancesPerBatch", "3"), ("OTEL_BSP_SCHEDULE_DELAY", "50"));
        V1.SolveColumnsRequest request = Columns.From([.. Enumerable.Repeat(Messages.RandomInstance(3000), 9), Messages.RandomInstance(0)]);
        request.Traceparent = $"00-{TraceId}-{ParentId}-01";

        await ExchangeAsync(server, [request]);

        await Wait.UntilAsync(() => collector.Spans().Any(span => span.Name.EndsWith("/SolveColumns", StringComparison.Ordinal)));
        ExportedSpan batch = Assert.Single(collector.Spans(), span => span.Name == "efxpo.batch");
        Assert.Equal((TraceId, ParentId, 1), (batch.TraceId, batch.Parent, batch.Links.Length));
        Assert.Equal(3, collector.Spans().Count(span => span.Parent == batch.Id && span.Name == "efxpo.solve"));
        await Wait.UntilAsync(async () => await server.Process.MetricAsync("efxpo_calls_total", "method=\"SolveColumns\",status=\"ok\"") == 1);
        Assert.Equal(9, await server.Process.MetricAsync("efxpo_instances_total", "outcome=\"solved\""));
        Assert.Equal(1, await server.Process.MetricAsync("efxpo_instances_total", "invalid_instance"));
        Assert.Equal(27_000, await server.Process.MetricAsync("efxpo_instance_agents_sum"));
    }

    private static async Task<List<V1.SolveColumnsResponse>> ExchangeAsync(TestServer server, IEnumerable<V1.SolveColumnsRequest> requests)
    {
        using var stream = server.Client.SolveColumns();
        return await stream.ExchangeAsync(requests);
    }

    private static Task<Status> StatusAsync(TestServer server, V1.SolveColumnsRequest request) =>
        RawCall.SendAsync(server.Process.Grpc, "SolveColumns", request.ToByteArray());
}
