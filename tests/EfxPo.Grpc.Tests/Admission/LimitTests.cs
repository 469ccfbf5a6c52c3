using System.IO.Compression;
using Google.Protobuf;
using Grpc.Core;

namespace EfxPo.Grpc.Tests.Admission;

public class LimitTests
{
    private static readonly (string, string)[] FewAgentsAndStreams = [("EfxPo__Limits__MaxAgents", "10"), ("EfxPo__Limits__MaxOpenStreams", "120")];

    [Fact]
    public async Task Bombs_InTheDefaultPod_AreRefusedByName()
    {
        await using TestServer server = await ServerPool.BorrowAsync();
        Uri url = server.Process.Grpc;

        byte[] emptyInstances = new byte[60_000_000];
        for (int i = 0; i < emptyInstances.Length; i += 2)
        {
            emptyInstances[i] = 10;
        }

        byte[] agents = Messages.Field(V1.Agents.FirstIntegersFieldNumber, new byte[30_000_000]);
        byte[] oneByteValues = Messages.Field(1, Messages.Field(V1.Instance.AgentsFieldNumber, agents));
        byte[] inflating = Gzip(new byte[1_000_000], times: 400);

        foreach (string method in new[] { "SolveBatch", "SolveStream" })
        {
            (await RawCall.SendAsync(url, method, emptyInstances)).AssertIs(StatusCode.ResourceExhausted, "EfxPo:Limits:MaxInstances is 100000");
            (await RawCall.SendAsync(url, method, oneByteValues)).AssertIs(StatusCode.ResourceExhausted, "EfxPo:Limits:MaxRows is 10000000");
            (await RawCall.SendAsync(url, method, inflating, "gzip")).AssertIs(StatusCode.ResourceExhausted, "EfxPo:Limits:MaxMessageBytes");
        }

        (await RawCall.SendAsync(url, "Solve", oneByteValues)).AssertIs(StatusCode.ResourceExhausted, "MaxRows");
        (await RawCall.SendAsync(url, "Sweep", Messages.Field(1, agents))).AssertIs(StatusCode.ResourceExhausted, "MaxRows");
        emptyInstances.AsSpan().Replace((byte)10, (byte)18);
        (await RawCall.SendAsync(url, "Sweep", emptyInstances)).AssertIs(StatusCode.ResourceExhausted, "too many supplies");
        await server.AssertServesAsync();
        await server.WaitUntilIdleAsync();
    }

    [Fact]
    public async Task Message_DeclaredTooLarge_IsRefusedBeforeItArrives()
    {
        await using TestServer server = await ServerPool.BorrowAsync();
        using var call = new RawCall(server.Process.Grpc, "Solve");

        await call.WriteAsync(RawCall.Prefix(-1));

        (await call.StatusAsync()).AssertIs(StatusCode.ResourceExhausted, "4294967295 bytes: the limit EfxPo:Limits:MaxMessageBytes is 67108864");
    }

    [Theory]
    [InlineData(5000)]
    [InlineData(16_500)]
    [InlineData(50_000)]
    public async Task Message_Compressed_IsAnsweredUnlessDamaged(int rows)
    {
        await using TestServer server = await ServerPool.BorrowAsync();
        var request = new V1.SolveRequest { Instance = Messages.RandomInstance(rows) };
        byte[] compressed = Gzip(request.ToByteArray());

        V1.SolveResponse reply = await server.Client.SolveAsync(request, new Metadata { { "grpc-internal-encoding-request", "gzip" } });

        Assert.Equal(Messages.Expected(request.Instance), reply.Allocation);
        (await RawCall.SendAsync(server.Process.Grpc, "Solve", compressed[..^20], "gzip")).AssertIs(StatusCode.InvalidArgument, "not valid gzip");
        (await RawCall.SendAsync(server.Process.Grpc, "Solve", compressed, "zstd")).AssertIs(StatusCode.Unimplemented, "gzip or deflate");
        await server.WaitUntilIdleAsync();
    }

    [Fact]
    public async Task Instance_PastItsOwnLimits_FailsAlone()
    {
        await using TestServer server = await ServerPool.BorrowAsync(FewAgentsAndStreams);
        V1.Instance[] instances =
        [
            Messages.Example.ToWire(new string('é', 128)),
            Messages.Example.ToWire(new string('é', 129)),
            Messages.Example.ToWire(new string('x', 5_000_000)),
            (Messages.Example with { Counts = [5, 5] }).ToWire(),
            (Messages.Example with { Counts = [5, 6] }).ToWire(),
            (Messages.Example with { Counts = [1UL << 63, 1] }).ToWire(),
            Messages.RandomInstance(11),
        ];

        V1.SolveBatchResponse reply = await server.Client.SolveBatchAsync(new V1.SolveBatchRequest { Instances = { instances } });

        Assert.Equal(
            [
                null,
                "id is 258 bytes: the limit EfxPo:Limits:MaxIdBytes is 256",
                "id is 5000000 bytes: the limit EfxPo:Limits:MaxIdBytes is 256",
                null,
                "agents.counts[1] is 6, which makes too many agents: the limit EfxPo:Limits:MaxAgents is 10",
                "agents.counts[0] is 9223372036854775808, which makes too many agents: the limit EfxPo:Limits:MaxAgents is 10",
                "agents has 11 rows: the limit EfxPo:Limits:MaxAgents is 10",
            ],
            reply.Results.Select(result => result.Error?.Message));
        Assert.All(reply.Results.Where(r => r.Error is not null), r => Assert.Equal(V1.ErrorCode.LimitExceeded, r.Error.Code));
        Assert.Equal([instances[1].Id, ""], [reply.Results[1].Id, reply.Results[2].Id]);
        (await server.Client.SolveAsync(new V1.SolveRequest { Instance = instances[4] }).RefusalAsync()).AssertIs(StatusCode.ResourceExhausted, "MaxAgents");
    }

    [Fact]
    public async Task Streams_PastTheCap_AreRefusedAtOnceAndCallsStillPass()
    {
        // More than the 100 that Kestrel allows a connection by default.
        await using TestServer server = await ServerPool.BorrowAsync(FewAgentsAndStreams);
        SolveStream[] open = await Task.WhenAll(Enumerable.Range(0, 120).Select(_ => server.Client.SolveStream().PingAsync()));

        using SolveStream extra = server.Client.SolveStream();
        (await extra.ReadToEndAsync()).Status.AssertIs(StatusCode.Unavailable, "EfxPo:Limits:MaxOpenStreams");
        await server.AssertServesAsync();

        Array.ForEach(open, stream => stream.Dispose());
        await server.WaitUntilIdleAsync();
        (await server.Client.SolveStream().PingAsync()).Dispose();
    }

    [Fact]
    public async Task Budget_Full_RefusesLargeCallsAndServesSmallOnes()
    {
        await using TestServer server = await ServerPool.BorrowAsync(("EfxPo__Limits__MaxBytesInFlight", "32000000"));
        var large = new V1.SolveRequest { Instance = Messages.RandomInstance(200_000) };
        using (var hog = new RawCall(server.Process.Grpc, "Solve"))
        {
            await hog.WriteAsync(RawCall.Prefix(29_900_000));
            await Wait.UntilAsync(async () => await server.Process.MetricAsync("efxpo_in_flight_bytes") > 29_000_000);

            (await server.Client.SolveAsync(large).RefusalAsync()).AssertIs(StatusCode.Unavailable, "EfxPo:Limits:MaxBytesInFlight");
            await server.AssertServesAsync();
        }

        await server.WaitUntilIdleAsync();
        Assert.NotNull(await server.Client.SolveAsync(large));
    }

    [Theory]
    [InlineData(800_000)]
    [InlineData(1_900_000)]
    public async Task Budget_TooSmallEvenWhenFree_IsNotWorthRetrying(int rows)
    {
        await using TestServer server = await ServerPool.BorrowAsync(("EfxPo__Limits__MaxBytesInFlight", "32000000"));

        Status status = await server.Client.SolveAsync(new V1.SolveRequest { Instance = Messages.RandomInstance(rows) }).RefusalAsync();

        status.AssertIs(StatusCode.ResourceExhausted, "EfxPo:Limits:MaxBytesInFlight is 32000000");
    }

    [Fact]
    public async Task TwentyCallersOf15MiB_UnderAHeapOf256_AreAnsweredOrToldToRetry()
    {
        await using TestServer server = await TestServer.StartAsync(("DOTNET_GCHeapHardLimit", "0x10000000"));
        byte[] request = new V1.SolveRequest { Instance = Messages.RandomInstance((15 << 20) / 16) }.ToByteArray();

        Status[] statuses = await Task.WhenAll(Enumerable.Range(0, 20).Select(_ => RawCall.SendAsync(server.Process.Grpc, "Solve", request)));

        Assert.Equal([StatusCode.OK, StatusCode.Unavailable], statuses.Select(status => status.StatusCode).Distinct().Order());
        await server.AssertServesAsync();
        await server.WaitUntilIdleAsync();
    }

    [Fact]
    public async Task LargestRequest_InTheDefaultPod_IsAnswered()
    {
        await using TestServer server = await ServerPool.BorrowAsync();
        byte[] ones = new byte[10_000_000];
        ones.AsSpan().Fill(1);
        byte[] agents = [.. Messages.Field(3, ones), .. Messages.Field(4, ones)], cohorts = [.. agents, .. Messages.Field(5, ones)];

        Assert.Equal(StatusCode.OK, (await RawCall.SendAsync(server.Process.Grpc, "Solve", Messages.Field(1, Messages.Field(3, cohorts)))).StatusCode);
        Assert.Equal(StatusCode.OK, (await RawCall.SendAsync(server.Process.Grpc, "Sweep", Messages.Field(1, agents))).StatusCode);
    }

    [Fact]
    public async Task LargestWeightedSweep_InTheDefaultPod_IsAnswered()
    {
        await using TestServer server = await ServerPool.BorrowAsync();
        V1.Instance market = Messages.RandomInstance(1_000_000).WithTerms();

        using var sweep = server.Client.Sweep(new V1.SweepRequest { Agents = market.Agents, Supplies = { Enumerable.Repeat(market.Supply, 100) } });

        Assert.True(await sweep.ResponseStream.MoveNext());
        Assert.Equal(1_000_000, sweep.ResponseStream.Current.Results[0].Allocation.Segments.Sum(segment => (long)segment.AgentCount));
    }

    [Fact]
    public async Task WeightedSweep_WithRoomForOneSupplyAtATime_AnswersThemAll()
    {
        await using TestServer server = await ServerPool.BorrowAsync(("EfxPo__Limits__MaxBytesInFlight", "32000000"));
        V1.Instance market = Messages.RandomInstance(60_000).WithTerms();

        using var sweep = server.Client.Sweep(new V1.SweepRequest { Agents = market.Agents, Supplies = { Enumerable.Repeat(market.Supply, 5) } });

        Assert.Equal(
            Enumerable.Repeat(Messages.Expected(market, new V1.SolveOptions { OmitRows = true }), 5),
            await sweep.ResponseStream.ReadAllAsync().SelectMany(reply => reply.Results).Select(result => result.Allocation).ToListAsync());
    }

    [Fact]
    public async Task SmallCalls_WhileTheOnlyWorkerHasALargeOne_AreAnsweredFirst()
    {
        // Subnormals take the slowest exact path: this is many seconds of work.
        await using TestServer server = await ServerPool.BorrowAsync(Setups.OneWorker);
        var slow = new V1.Agents { FirstValues = { Enumerable.Repeat(5e-324, 3_000_000) }, SecondValues = { Enumerable.Repeat(1e300, 3_000_000) } };
        var medium = new V1.SolveRequest { Instance = Messages.RandomInstance(2000) };
        using AsyncUnaryCall<V1.SolveResponse> large = server.Client.SolveAsync(new V1.SolveRequest { Instance = new() { Agents = slow } });

        // The lease shrinks from its first guess once the whole message has been read and scanned.
        await Wait.UntilAsync(async () => await server.Process.MetricAsync("efxpo_in_flight_bytes") is > 100e6 and < 140e6);
        await server.AssertServesAsync();
        await server.Client.SolveAsync(medium);
        await server.Client.SolveAsync(medium, new Metadata { { "grpc-internal-encoding-request", "gzip" } });

        Assert.False(large.ResponseAsync.IsCompleted);
    }

    private static byte[] Gzip(byte[] content, int times = 1)
    {
        using var compressed = new MemoryStream();
        using (var gzip = new GZipStream(compressed, CompressionLevel.Optimal))
        {
            for (int i = 0; i < times; i++)
            {
                gzip.Write(content);
            }
        }

        return compressed.ToArray();
    }
}
