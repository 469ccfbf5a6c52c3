using CsCheck;

namespace EfxPo.Grpc.Tests.Solving;

public sealed class ColumnsJobTests(DefaultServer fixture) : IClassFixture<DefaultServer>
{
    private static readonly Gen<V1.Instance> Instances = Gen.Frequency(
        (20, Cases.Any(12).Select(c => c.ToWire())),
        (1, Cases.Any(600).Select(c => c.ToWire())),
        (1, Gen.OneOf(Gen.Const("-1.0"), Gen.Const("NaN"), Gen.Const("Infinity")).Select(bad => new Case(new Bundle(3, 4), ["1", "2"], ["3", bad]).ToWire())),
        (1, Gen.Const(() => new V1.Instance { Supply = new(), Agents = new() })));

    private readonly TestServer _server = fixture.Server;

    [Fact]
    public async Task SolveColumns_RaggedBatchesWithBadInstances_AnswersAsSolveStream()
    {
        V1.Instance[][] batches =
        [
            .. Instances.Array[0, 900].Seeded(12).SelectMany(batch => batch.GroupBy(i => i.Agents.FirstValues.Count > 0)).Select(g => g.ToArray()),
            [],
        ];
        V1.Instance[] instances = [.. batches.SelectMany(batch => batch)];
        using SolveStream stream = _server.Client.SolveStream();
        V1.Result[] results =
            [.. (await stream.ExchangeAsync(batches.Select(batch => new V1.SolveStreamRequest { Instances = { batch } }))).SelectMany(reply => reply.Results)];

        int answered = 0;
        foreach (V1.SolveColumnsResponse reply in await ExchangeAsync(batches.Select(Columns.From)))
        {
            Range next = answered..(answered += (int)reply.InstanceCount);
            Assert.Equal(Columns.Reply(instances[next], results[next]), reply);
        }

        Assert.Equal(instances.Length, answered);
        Assert.Contains(results, result => result.Error is not null);
    }

    private async Task<List<V1.SolveColumnsResponse>> ExchangeAsync(IEnumerable<V1.SolveColumnsRequest> requests)
    {
        using var stream = _server.Client.SolveColumns();
        return await stream.ExchangeAsync(requests);
    }
}
