using Grpc.Core;

namespace EfxPo.Grpc.Client.Tests.Decoding;

public sealed class GuaranteesTests(SharedServers servers)
{
    [Theory]
    [InlineData("""{"agents": {"weights": [1, 2]}}""")]
    [InlineData("""{"agents": {"firstCaps": [1, 2]}}""")]
    [InlineData("""{"agents": {"secondCaps": [1, 2]}}""")]
    [InlineData("""{"agents": {"totalCaps": [1, 2]}}""")]
    [InlineData("""{"rules": {"chores": true}}""")]
    [InlineData("""{"rules": {"lottery": 1}}""")]
    public async Task EveryCall_ServerIgnoresAField_Fails(string field)
    {
        await using OldReplica replica = await OldReplica.StartAsync(servers.Plain.Grpc);
        using EfxPoClient old = EfxPoClient.Create($"{replica.Address}"), current = servers.Plain.Client();
        V1.Instance plain = Messages.Example.ToWire(), special = plain.Clone();
        plain.Rules = new();
        special.MergeFrom(V1.Instance.Parser.ParseJson(field));

        foreach (Func<EfxPoClient, V1.Instance, Task> call in Calls())
        {
            await call(current, special);
            await call(old, plain);
            RpcException failure = await Assert.ThrowsAsync<RpcException>(() => call(old, special));
            Assert.Equal((StatusCode.Unimplemented, true), (failure.StatusCode, failure.Status.Detail.Contains("too old")));
        }

        Assert.Equal(StatusCode.Unimplemented, (await Assert.ThrowsAsync<RpcException>(() => new Arrays([special]).SolveAsync(old))).StatusCode);
    }

    [Fact]
    public async Task SolveAsync_ServerIgnoresAField_GivesTheEarlierResultsFirst()
    {
        await using OldReplica replica = await OldReplica.StartAsync(servers.Plain.Grpc);
        using var client = EfxPoClient.Create($"{replica.Address}");
        List<V1.Result> results = [];

        await Assert.ThrowsAsync<RpcException>(() => client.SolveAsync(First(300).Append(Numbered(300).WithTerms())).Select(result =>
        {
            results.Add(result);
            return result;
        }).AllAsync());

        AssertFirst(300, results);
    }

    // Where a call takes several instances, a bad one comes first, which has no guarantee and needs none.
    private static Func<EfxPoClient, V1.Instance, Task>[] Calls()
    {
        var bad = new V1.Instance { Rules = new() { Chores = true } };
        return
        [
            (client, instance) => Task.Run(() => client.Service.Solve(new() { Instance = instance })),
            (client, instance) => client.Service.SolveAsync(new() { Instance = instance }).ResponseAsync,
            (client, instance) => client.Service.SolveBatchAsync(new() { Instances = { bad, instance } }).ResponseAsync,
            (client, instance) => client.Service.VerifyAsync(new() { Instance = instance, Allocation = Messages.Expected(instance) }).ResponseAsync,
            (client, instance) => client.SolveAsync(new[] { bad, instance }.ToAsyncEnumerable()).AllAsync(),
            (client, instance) => client.Service.Sweep(new() { Agents = instance.Agents, Rules = instance.Rules, Supplies = { instance.Supply } })
                .ResponseStream.ReadAllAsync().ToListAsync().AsTask(),
            async (client, instance) =>
            {
                using var stream = client.Service.SolveStream();
                await stream.RequestStream.WriteAsync(new() { Instances = { bad } });
                await stream.RequestStream.WriteAsync(new() { Instances = { instance } });
                await stream.RequestStream.CompleteAsync();
                Assert.Equal(2, (await stream.ResponseStream.ReadAllAsync().ToListAsync()).Sum(reply => reply.Results.Count));
            },
        ];
    }
}
