using CsCheck;
using Grpc.Core;

namespace EfxPo.Grpc.Tests.Calls;

public class SolveTests(DefaultServer fixture) : IClassFixture<DefaultServer>
{
    private readonly V1.AllocationService.AllocationServiceClient _client = fixture.Server.Client;

    public static TheoryData<string, string> BadAgents => new()
    {
        { "{}", "agents.first_values and agents.second_values are empty" },
        { """{"firstValues":[1,2],"secondValues":[1]}""", "agents.second_values[1] is missing" },
        { """{"secondIntegers":[1]}""", "agents.first_integers[0] is missing" },
        { """{"firstValues":[1],"secondIntegers":[1]}""", "agents.first_values[0] and agents.second_integers[0] are both given" },
        { """{"firstValues":[1,2],"secondValues":[1,-2.5]}""", "agents.second_values[1] is -2.5: values must be zero or more" },
        { """{"firstValues":[1,"NaN"],"secondValues":[1,2]}""", "agents.first_values[1] is NaN" },
        { """{"firstValues":["Infinity"],"secondValues":[1]}""", "agents.first_values[0] is Infinity" },
        { """{"firstValues":[1,1],"secondValues":[1,2],"counts":[1]}""", "agents.counts[1] is missing" },
        { """{"firstValues":[1,1],"secondValues":[1,2],"counts":[0,0]}""", "agents.counts are all 0" },
        { """{"firstValues":[1,1],"secondValues":[1,2],"counts":[2,"18446744073709551615"]}""", "agents.counts[1] is 18446744073709551615, which overflows" },
    };

    [Fact]
    public async Task Solve_Vectors_GiveTheirAnswers()
    {
        foreach (TestVector vector in TestVector.All)
        {
            V1.SolveResponse reply = await _client.SolveAsync(
                new V1.SolveRequest { Instance = vector.Case.ToWire(), Options = new() { IncludeCertificate = true } });

            IEnumerable<V1.Bundle> bundles = reply.Allocation.Segments
                .SelectMany(segment => segment.Rows.Select(row => (row, segment.Bundle))).OrderBy(held => held.row).Select(held => held.Bundle);
            Assert.Equal(vector.Bundles.Select(Messages.ToWire), bundles);
            Assert.Equal($"{vector.Exit}", $"{reply.Allocation.Certificate.Construction}");
        }
    }

    [Theory]
    [InlineData(false, false)]
    [InlineData(false, true)]
    [InlineData(true, true)]
    public async Task SolveBatch_ManyParts_AnswersEachInOrder(bool omitRows, bool includeCertificate)
    {
        var options = new V1.SolveOptions { OmitRows = omitRows, IncludeCertificate = includeCertificate };
        V1.Instance[] instances =
        [
            .. Gen.OneOf(Cases.Any(200), Cases.Cohorts).Seeded(1500).Select((instance, i) => instance.ToWire($"ü{i}")),
            Messages.RandomInstance(40_000),
        ];

        V1.SolveBatchResponse reply = await _client.SolveBatchAsync(new V1.SolveBatchRequest { Instances = { instances }, Options = options });

        Assert.Equal(instances.Select(i => new V1.Result { Id = i.Id, Allocation = Messages.Expected(i, options) }), reply.Results);
    }

    [Fact]
    public async Task SolveBatch_Empty_HasNoResults() => Assert.Empty((await _client.SolveBatchAsync(new V1.SolveBatchRequest())).Results);

    [Theory]
    [MemberData(nameof(BadAgents))]
    public async Task AnyMethod_BadAgents_NamesFieldAndRow(string json, string message)
    {
        var bad = new V1.Instance { Id = "bad", Agents = V1.Agents.Parser.ParseJson(json) };
        V1.Instance good = Messages.Example.ToWire("good");

        (await _client.SolveAsync(new V1.SolveRequest { Instance = bad }).RefusalAsync()).AssertIs(StatusCode.InvalidArgument, message);

        using AsyncServerStreamingCall<V1.SweepResponse> sweep = _client.Sweep(new V1.SweepRequest { Agents = bad.Agents, Supplies = { good.Supply } });
        (await Assert.ThrowsAsync<RpcException>(() => sweep.ResponseStream.MoveNext())).Status.AssertIs(StatusCode.InvalidArgument, message);

        V1.SolveBatchResponse batch = await _client.SolveBatchAsync(new V1.SolveBatchRequest { Instances = { good, bad, good } });
        Assert.Equal(["good", "bad", "good"], batch.Results.Select(result => result.Id));
        Assert.Equal([Messages.Expected(good), null, Messages.Expected(good)], batch.Results.Select(result => result.Allocation));
        Assert.Equal(V1.ErrorCode.InvalidInstance, batch.Results[1].Error.Code);
        Assert.StartsWith(message, batch.Results[1].Error.Message);
    }

    [Fact]
    public async Task Sweep_ManySupplies_MatchSolveInOrder()
    {
        var options = new V1.SolveOptions { OmitRows = true, IncludeCertificate = true };
        foreach (V1.Agents agents in Gen.OneOf(Cases.Any(50), Cases.Cohorts).Seeded(6).Select(instance => instance.ToWire().Agents))
        {
            V1.Bundle[] supplies = [.. Cases.Supplies(400, 100).Seeded(3000).Select(Messages.ToWire)];

            using AsyncServerStreamingCall<V1.SweepResponse> sweep =
                _client.Sweep(new V1.SweepRequest { Agents = agents, Supplies = { supplies }, Options = new() { IncludeCertificate = true } });

            Assert.Equal(
                supplies.Select(supply => new V1.Result { Allocation = Messages.Expected(new() { Agents = agents, Supply = supply }, options) }),
                (await sweep.ResponseStream.ReadAllAsync().ToListAsync()).SelectMany(reply => reply.Results));
        }
    }

    [Theory]
    [InlineData(new byte[0], "no request message")]
    [InlineData(new byte[] { 0, 0, 0 }, "in the middle of a message")]
    [InlineData(new byte[] { 0, 0, 0, 0, 9, 1 }, "in the middle of a message")]
    [InlineData(new byte[] { 0, 0, 0, 0, 0, 0, 0, 0, 0, 0 }, "more than one request message")]
    [InlineData(new byte[] { 7, 0, 0, 0, 0 }, "compression flag")]
    [InlineData(new byte[] { 0, 0, 0, 0, 2, 10, 5 }, "not valid protobuf near byte 2")]
    public async Task Solve_BrokenFrame_IsInvalid(byte[] body, string message)
    {
        using var call = new RawCall(fixture.Server.Process.Grpc, "Solve");
        await call.WriteAsync(body);
        call.Complete();

        (await call.StatusAsync()).AssertIs(StatusCode.InvalidArgument, message);
        await fixture.Server.WaitUntilIdleAsync();
    }
}
