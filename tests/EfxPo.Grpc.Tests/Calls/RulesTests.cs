using CsCheck;
using EfxPo.Grpc.Tests.Http;
using Grpc.Core;

namespace EfxPo.Grpc.Tests.Calls;

/// <summary>Weights, caps, chores and the lottery, by each way in.</summary>
public sealed class RulesTests(DefaultServer fixture) : IClassFixture<DefaultServer>
{
    private readonly TestServer _server = fixture.Server;

    [Fact]
    public async Task EveryCall_AnyRules_GivesTheLibrarysAnswer()
    {
        V1.Instance[] instances = [.. Batches.Single(Gen.OneOf(Cases.Any(12), Cases.Cohorts)).Seeded(100)];
        V1.Allocation[] expected = [.. instances.Select(instance => Messages.Expected(instance))];
        var batch = new V1.SolveBatchRequest { Instances = { instances } };

        Assert.Equal(expected, (await _server.Client.SolveBatchAsync(batch)).Results.Select(result => result.Allocation));
        string json = await _server.PostAsync("/v1/solve-batch", $"{batch}").JsonAsync();
        Assert.Equal(expected, V1.SolveBatchResponse.Parser.ParseJson(json).Results.Select(result => result.Allocation));
        foreach ((V1.Instance instance, V1.Allocation allocation) in instances.Zip(expected))
        {
            Assert.Equal(allocation, (await _server.Client.SolveAsync(new V1.SolveRequest { Instance = instance })).Allocation);
            V1.SweepResponse swept = Assert.Single(await SweepAsync(instance, supplies: 1));
            Assert.Equal(Messages.Expected(instance, new V1.SolveOptions { OmitRows = true }), swept.Results[0].Allocation);
        }
    }

    [Theory]
    [InlineData(""" "rules": { } """, V1.Guarantee.Unspecified)]
    [InlineData(""" "rules": { "chores": true } """, V1.Guarantee.Efx)]
    [InlineData(""" "rules": { "lottery": 7 } """, V1.Guarantee.Efx)]
    [InlineData(""" "agents": { "weights": [2, 2] } """, V1.Guarantee.Efx)]
    [InlineData(""" "agents": { "firstCaps": [9, 9] } """, V1.Guarantee.Efx)]
    [InlineData(""" "agents": { "weights": [2, 1] } """, V1.Guarantee.Ef1)]
    public async Task Solve_StatesAGuaranteeUnlessPlain(string fields, V1.Guarantee guarantee)
    {
        V1.Allocation allocation = (await _server.Client.SolveAsync(new V1.SolveRequest { Instance = ExampleWith(fields) })).Allocation;

        Assert.Equal((guarantee, null), (allocation.Guarantee, allocation.LeftOver));
    }

    [Fact]
    public async Task Solve_CapsTooSmallForTheSupply_SaysWhatIsLeftOver()
    {
        V1.Instance instance = ExampleWith(""" "agents": { "totalCaps": [1, 1] } """);

        V1.Allocation allocation = (await _server.Client.SolveAsync(new V1.SolveRequest { Instance = instance })).Allocation;

        Assert.Equal(new V1.Bundle { First = 2 }, allocation.LeftOver);
    }

    [Theory]
    [InlineData(""" "agents": { "weights": [1] } """, "agents.weights[1] is missing")]
    [InlineData(""" "agents": { "weights": [1, 0] } """, "agents.weights[1] is 0")]
    [InlineData(""" "agents": { "firstCaps": [1, 2, 3] } """, "agents.first_caps has length 3")]
    [InlineData(""" "agents": { "secondCaps": [1] } """, "agents.second_caps[1] is missing")]
    [InlineData(""" "agents": { "totalCaps": [4, 4] }, "rules": { "chores": true } """, "agents.total_caps[0] is 4, but rules.chores is set")]
    [InlineData(""" "agents": { "counts": [1, 1] }, "rules": { "lottery": 1 } """, "rules.lottery and agents.counts are both given")]
    public async Task BadTerms_AreRefusedByNameAndNeighboursAnswered(string fields, string message)
    {
        V1.Instance bad = ExampleWith(fields), good = Messages.Example.ToWire();

        V1.SolveBatchResponse reply = await _server.Client.SolveBatchAsync(new V1.SolveBatchRequest { Instances = { good, bad, good } });

        Assert.Equal([null, V1.ErrorCode.InvalidInstance, null], reply.Results.Select(result => result.Error?.Code));
        Assert.Contains(message, reply.Results[1].Error.Message);
        (await _server.Client.SolveAsync(new V1.SolveRequest { Instance = bad }).RefusalAsync()).AssertIs(StatusCode.InvalidArgument, message);
        (await Assert.ThrowsAsync<RpcException>(() => SweepAsync(bad, supplies: 1))).Status.AssertIs(StatusCode.InvalidArgument, message);
    }

    [Fact]
    public async Task Sweep_AnswersWithASegmentForEachRow_ComeInRepliesUnderOneMiB()
    {
        V1.Instance instance = Messages.RandomInstance(1000);
        instance.Supply = new V1.Bundle { First = 1UL << 60, Second = 1UL << 60 };
        instance.Agents.TotalCaps.Add(Enumerable.Range(1, 1000).Select(row => (ulong)row << 40));

        List<V1.SweepResponse> replies = await SweepAsync(instance, supplies: 100);

        Assert.InRange(replies.Sum(reply => reply.CalculateSize()), 1 << 20, int.MaxValue);
        Assert.All(replies, reply => Assert.InRange(reply.CalculateSize(), 1, (1 << 20) - 1));
    }

    private static V1.Instance ExampleWith(string fields)
    {
        V1.Instance instance = Messages.Example.ToWire();
        instance.MergeFrom(V1.Instance.Parser.ParseJson($"{{{fields}}}"));
        return instance;
    }

    private async Task<List<V1.SweepResponse>> SweepAsync(V1.Instance instance, int supplies)
    {
        using var sweep = _server.Client.Sweep(
            new V1.SweepRequest { Agents = instance.Agents, Rules = instance.Rules, Supplies = { Enumerable.Repeat(instance.Supply, supplies) } });
        return await sweep.ResponseStream.ReadAllAsync().ToListAsync();
    }
}
