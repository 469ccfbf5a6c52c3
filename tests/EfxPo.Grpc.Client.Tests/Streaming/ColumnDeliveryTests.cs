using Grpc.Core;

namespace EfxPo.Grpc.Client.Tests.Streaming;

public sealed class ColumnDeliveryTests(SharedServers servers)
{
    [Theory]
    [InlineData(1 << 20, 1)]
    [InlineData(1000, 1)]
    [InlineData(1, 3)]
    public async Task SolveColumnsAsync_RaggedWithBadInstances_AnswersEachInOrder(int batchBytes, int streams)
    {
        V1.Instance[] instances = Ragged(2000);
        instances[0].Agents.FirstValues[0] = -1;
        instances[777].Agents = new();
        instances[1999].Agents.SecondValues[0] = double.NaN;
        var columns = new Arrays(instances);
        using EfxPoClient client = servers.Plain.Client(new() { MaxBatchBytes = batchBytes, Streams = streams });

        ResultColumns results = await columns.SolveAsync(client);

        columns.AssertAnswered(results, 0, 777, 1999);
        Assert.StartsWith("agents.first_values[0] is -1", results.Errors[0].Error.Message);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task SolveColumnsAsync_IntegersWeightsCapsAndRules_ReachTheServer(bool chores)
    {
        var random = new Random(1);
        ulong[] Numbers(int count, long most) => [.. Enumerable.Range(0, count).Select(_ => (ulong)random.NextInt64(1, most))];
        ulong[]? Caps(int count) => chores ? null : Numbers(count, 9);
        var columns = new Arrays([.. Enumerable.Range(1, 40).Select(rows => new Case(
            new(50, 30), [.. Numbers(rows, 4).Select(value => $"{ulong.MaxValue - value}")], [.. Numbers(rows, 4).Select(value => $"{value}")])
        {
            Weights = Numbers(rows, 4),
            FirstCaps = Caps(rows),
            SecondCaps = Caps(rows),
            TotalCaps = Caps(rows),
            Rules = new() { Chores = chores, Lottery = 5 },
        }.ToWire())]);
        using EfxPoClient client = servers.Plain.Client(new() { MaxBatchBytes = 5000 });
        columns.AssertAnswered(await columns.SolveAsync(client));
    }

    [Fact]
    public async Task SolveColumnsAsync_BatchAnsweredBySeveralReplies_LosesNothing()
    {
        var columns = new Arrays([.. Enumerable.Range(0, 10).Select(seed => Messages.RandomInstance(60_000, seed))]);
        using EfxPoClient client = servers.Plain.Client(new() { MaxBatchBytes = 32 << 20 });
        columns.AssertAnswered(await columns.SolveAsync(client));
    }

    [Fact]
    public async Task SolveColumnsAsync_PastTheServersLimit_OnlyTheInstanceThatIsTooLargeFails()
    {
        using EfxPoClient client = servers.Strict.Client(new() { ApiKey = SharedServers.Key });
        var columns = new Arrays([.. Ragged(100), Messages.RandomInstance(301), .. Ragged(100)]);

        ResultColumns results = await columns.SolveAsync(client);

        columns.AssertAnswered(results, 100);
        Assert.Equal(V1.ErrorCode.LimitExceeded, results.Errors[0].Error.Code);
    }

    [Fact]
    public async Task SolveColumnsAsync_ServerIsKilled_ResumesOnAnother()
    {
        var columns = new Arrays(Ragged(20_000));
        using var link = new Link(servers.Plain.Grpc);
        using var client = EfxPoClient.Create($"{link.Address}", new() { MaxBatchBytes = 10_000 });
        using var heir = new Link(servers.Plain.Grpc);
        Task<ResultColumns> solving;
        await using (ServerProcess doomed = await ServerProcess.StartAsync())
        {
            (link.Server, link.IsOpen) = (doomed.Grpc, () => link.Uploaded < 2_000_000);
            solving = columns.SolveAsync(client);
            await Wait.UntilAsync(async () => await doomed.MetricAsync("efxpo_instances_total") > 5000);
            link.Server = heir.Address;
        }

        link.IsOpen = () => true;
        columns.AssertAnswered(await solving);

        // The columns have 4.2 MB, and what was answered is not sent again.
        Assert.InRange(heir.Uploaded, 1, 4_000_000);
    }

    [Fact]
    public async Task SolveColumnsAsync_NoServer_AnswersNothing_OrThrows()
    {
        using var nobody = new DeadPort();
        using EfxPoClient patient = EfxPoClient.Create($"{nobody.Address}"), hasty = EfxPoClient.Create($"{nobody.Address}", new() { GiveUpAfter = TimeSpan.Zero });
        using var cancellation = new CancellationTokenSource(100);

        Assert.Empty((await new Arrays([]).SolveAsync(patient)).Firsts);
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => new Arrays(Ragged(3)).SolveAsync(patient, cancellation.Token));
        Assert.Equal(StatusCode.Unavailable, (await Assert.ThrowsAsync<RpcException>(() => new Arrays(Ragged(3)).SolveAsync(hasty))).StatusCode);
    }

    [Fact]
    public void SolveColumnsAsync_ColumnsThatDisagree_AreNamedAtOnce()
    {
        static InstanceColumns Good() => new() { Sizes = new[] { 2 }, FirstSupplies = new[] { 1UL }, SecondSupplies = new[] { 1UL }, FirstValues = new[] { 1.0, 2 }, SecondValues = new[] { 1.0, 2 } };
        using EfxPoClient client = servers.Plain.Client();
        string Refusal(Func<InstanceColumns> columns) => Assert.Throws<ArgumentException>(() => { _ = client.SolveColumnsAsync(columns()); }).Message;

        Assert.Equal("SecondValues has 0 entries, but Sizes calls for 2.", Refusal(() => Good() with { SecondValues = default }));
        Assert.Equal("TotalCaps has 1 entries, but Sizes calls for 2.", Refusal(() => Good() with { TotalCaps = new[] { 1UL } }));
        Assert.Equal("FirstSupplies has 1 entries, but Sizes calls for 2.", Refusal(() => Good() with { Sizes = new[] { int.MaxValue, int.MaxValue } }));
        Assert.StartsWith("Sizes[0] is -2", Refusal(() => Good() with { Sizes = new[] { -2 } }));
        Assert.StartsWith("There are both", Refusal(() => Good() with { FirstIntegers = new[] { 1UL, 2UL } }));
    }

    private static V1.Instance[] Ragged(int count) => [.. Enumerable.Range(0, count).Select(seed => Messages.RandomInstance(1 + (seed % 23), seed))];
}
