using CsCheck;
using EfxPo.Grpc.Solving;
using EfxPo.Grpc.Tests.Http;
using EfxPo.Grpc.Wire;
using Google.Protobuf;
using Grpc.Core;

namespace EfxPo.Grpc.Tests.Solving;

public class VerifyJobTests(DefaultServer fixture) : IClassFixture<DefaultServer>
{
    private const string Two = """ "firstIntegers":[1,1],"secondIntegers":[10,9] """;

    private readonly V1.AllocationService.AllocationServiceClient _client = fixture.Server.Client;

    [Fact]
    public async Task Verify_SolversAnswers_GetTheLibrarysAudit()
    {
        foreach (Case instance in Gen.OneOf(Cases.Any(100), Cases.Cohorts).Seeded(200))
        {
            V1.Instance wire = instance.ToWire();
            V1.VerifyResponse reply = await _client.VerifyAsync(
                new V1.VerifyRequest { Instance = wire, Allocation = Messages.Expected(wire, new() { IncludeCertificate = true }) });

            Audit audit = Verifier.Verify(instance.ToAgents(), instance.Supply, Share.ListOf(instance.Solve()));
            Assert.Equal(AuditReply.From(audit, rules: default, hasTerms: false), reply);
            Assert.All([reply.Complete, reply.Efx, reply.ParetoOptimal], check => Assert.Equal(V1.Verdict.Holds, check.Verdict));
        }
    }

    [Fact]
    public async Task Verify_UnfairAllocation_CarriesEachKindOfWitness()
    {
        V1.VerifyRequest request = Request(Two, """{"rows":[1]},{"bundle":{"first":1,"second":2},"rows":[0]}""");
        V1.VerifyResponse reply = await _client.VerifyAsync(request);

        Assert.Equal(V1.Verdict.Fails, reply.Efx.Verdict);
        Assert.Equal(new V1.Totals { First = "1", Second = "2" }, reply.Complete.Totals);
        Assert.Equal(
            V1.Envy.Parser.ParseJson("""{"row":1,"bundle":{},"enviedBundle":{"first":1,"second":2},"dropped":{"first":1},"amount":"18"}"""),
            reply.Efx.Envy);
        Assert.Equal("10", reply.Ef1.Envy.Amount);
        Assert.Equal(
            new V1.Shortfall { Row = 1, Bundle = new(), Worth = "0", SupplyWorth = "20", AgentCount = 2 }, reply.Proportional.Shortfall);
        Assert.Equal([new V1.Move { Row = 1, Bundle = new(), First = "1", Second = "0", Gain = "1" }], reply.ParetoOptimal.Trade.Moves);

        using var local = new LocalService();
        Assert.Equal(reply, await local.VerifyAsync(request, default));
    }

    [Fact]
    public async Task Verify_UnderWeightsAndCaps_CarriesTheirWitnesses()
    {
        V1.VerifyRequest request = Request(
            Two + ""","weights":[3,2],"totalCaps":[2,9]""", """{"rows":[1]},{"bundle":{"first":2,"second":2},"rows":[0]}""");
        V1.VerifyResponse reply = await _client.VerifyAsync(request);

        Assert.Equal(reply, V1.VerifyResponse.Parser.ParseJson(await fixture.Server.PostAsync("/v1/verify", $"{request}").JsonAsync()));
        Assert.Equal(new V1.Rules(), reply.Rules);
        Assert.Equal(new V1.Excess { Row = 0, Bundle = new() { First = 2, Second = 2 } }, reply.WithinCaps.Excess);
        Assert.Equal(reply.WithinCaps, reply.ParetoOptimal);
        Assert.Equal(("40", "3"), (reply.EnvyFree.Envy.Amount, reply.EnvyFree.Envy.Divisor));
        Assert.Equal(("40", "5"), (reply.Proportional.Shortfall.Due, reply.Proportional.Shortfall.Divisor));
    }

    [Fact]
    public async Task Verify_Chores_DropsOneOfTheEnviersOwn()
    {
        V1.VerifyRequest request = Request(Two, """{"rows":[1]},{"bundle":{"first":2,"second":2},"rows":[0]}""");
        request.Instance.Rules = new V1.Rules { Chores = true, Lottery = 7 };
        V1.VerifyResponse reply = await _client.VerifyAsync(request);

        Assert.Equal((request.Instance.Rules, null), (reply.Rules, reply.WithinCaps));
        Assert.Equal((0u, 1UL, "12"), (reply.Ef1.Envy.Row, reply.Ef1.Envy.Dropped.Second, reply.Ef1.Envy.Amount));
    }

    [Fact]
    public async Task Verify_PastTheBudget_IsUnknownWithoutAWitness()
    {
        (Case instance, Bundle[] bundles) = CostlyAudit.Of(rows: 5000);
        V1.VerifyResponse reply = await _client.VerifyAsync(new V1.VerifyRequest
        {
            Instance = instance.ToWire(),
            Allocation = new() { Segments = { bundles.Select((bundle, row) => new V1.Segment { Bundle = bundle.ToWire(), Rows = { (uint)row } }) } },
        });

        Assert.Equal((V1.Verdict.Unknown, V1.Check.WitnessOneofCase.None), (reply.Ef1.Verdict, reply.Ef1.WitnessCase));
    }

    [Theory]
    [InlineData(Two + ""","weights":[1,0]""", """{"rows":[0,1]}""", "agents.weights[1] is 0")]
    [InlineData(Two, "", "row 0 is missing")]
    [InlineData(Two, """{"rows":[0,1]},{"rows":[1]}""", "row 1 is in the allocation twice")]
    [InlineData(Two, """{"rows":[0,4294967295]}""", "row 4294967295 of the allocation is out of range")]
    [InlineData(Two, """{},{"rows":[0,1],"rowCounts":[1]}""", "allocation.segments[1] has 2 rows and 1 row_counts")]
    [InlineData(Two + ""","counts":[2,3]""", """{"rows":[0,1]}""", "allocation.segments[0] has 2 rows and 0 row_counts")]
    [InlineData(Two + ""","counts":[2,3]""", """{"rows":[0,1],"rowCounts":[2,2]}""", "row 1 has a count of 3")]
    [InlineData(""" "firstValues":[-1],"secondValues":[1] """, """{"rows":[0]}""", "agents.first_values[0] is -1")]
    public async Task Verify_Malformed_NamesThePlace(string agents, string segments, string message)
    {
        var failure = await Assert.ThrowsAsync<RpcException>(async () => await _client.VerifyAsync(Request(agents, segments)));

        Assert.Equal(StatusCode.InvalidArgument, failure.StatusCode);
        Assert.StartsWith(message, failure.Status.Detail);
    }

    [Fact]
    public async Task Verify_AllocationInPiecesWithUnpackedRows_IsJoined()
    {
        byte[] Piece(byte row) => Messages.Field(2, Messages.Field(1, [V1.Segment.RowsFieldNumber << 3, row]));
        byte[] message = [.. Piece(1), .. Messages.Field(1, Messages.Example.ToWire().ToByteArray()), .. Piece(0)];

        Assert.Equal(StatusCode.OK, (await RawCall.SendAsync(fixture.Server.Process.Grpc, "Verify", message)).StatusCode);
    }

    [Fact]
    public async Task Verify_PastALimit_NamesItAndFreesTheBudget()
    {
        await using TestServer server = await TestServer.StartAsync(
            ("EfxPo__Limits__MaxRows", "100000"), ("EfxPo__Limits__MaxBytesInFlight", "4000000"));
        foreach ((int segments, int rows, string message) in new[]
        {
            (100_001, 0, "too many segments: the limit EfxPo:Limits:MaxRows"),
            (2, 50_001, "too many rows: the limit EfxPo:Limits:MaxRows"),
            (1, 100_000, "EfxPo:Limits:MaxBytesInFlight"),
        })
        {
            V1.VerifyRequest request = Request(Two, "");
            request.Allocation.Segments.AddRange(Enumerable.Repeat(new V1.Segment { Rows = { new uint[rows] } }, segments));
            var failure = await Assert.ThrowsAsync<RpcException>(async () => await server.Client.VerifyAsync(request));

            Assert.Equal(StatusCode.ResourceExhausted, failure.StatusCode);
            Assert.Contains(message, failure.Status.Detail);
        }

        await server.WaitUntilIdleAsync();
    }

    [Fact]
    public async Task Verify_CancelledWhileItRuns_FreesTheBudget()
    {
        const int Rows = 200_000;
        await using TestServer server = await ServerPool.BorrowAsync();
        V1.Instance instance = Messages.RandomInstance(Rows);
        using var cancel = new CancellationTokenSource();
        using var call = server.Client.VerifyAsync(
            new V1.VerifyRequest { Instance = instance, Allocation = Messages.Expected(instance) }, cancellationToken: cancel.Token);

        // Only the scan raises the charge this far. If the audit wins the race, there is nothing to stop.
        await Wait.UntilAsync(async () =>
            call.ResponseAsync.IsCompleted || await server.Process.MetricAsync("efxpo_in_flight_bytes") > 100L * Rows);
        await cancel.CancelAsync();

        await server.WaitUntilIdleAsync();
        Assert.Equal(1, await server.Process.MetricAsync("efxpo_calls_total", "Verify"));
        await server.AssertServesAsync();
    }

    private static V1.VerifyRequest Request(string agents, string segments) => V1.VerifyRequest.Parser.ParseJson(
        $$$"""{"instance":{"supply":{"first":2,"second":2},"agents":{{{{agents}}} } },"allocation":{"segments":[{{{segments}}}]}}""");
}
