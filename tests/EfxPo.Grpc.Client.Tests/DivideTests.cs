using Grpc.Core;

namespace EfxPo.Grpc.Client.Tests;

public sealed class DivideTests(SharedServers servers)
{
    // So many rows are past the search for less envy, which would take most of the time.
    private const int Unsearched = 20;

    [Fact]
    public async Task DivideAsync_GivesADivisionThatAuditAsyncConfirms()
    {
        using EfxPoClient client = servers.Strict.Client(new() { ApiKey = SharedServers.Key });
        ProblemCase problem = Problems.Random(83, 3);

        V1.Division division = await client.DivideAsync(problem.ToWire());
        V1.AuditResponse ours = await client.AuditAsync(problem.ToWire(), division.Copies);
        V1.AuditResponse reversed = await client.AuditAsync(problem.ToWire(), division.Copies.Reverse());

        Assert.Equal(problem.Expected().Division, division);
        Assert.Equal((V1.Verdict.Holds, V1.Verdict.Holds), (ours.Ef1.Verdict, ours.ParetoOptimal.Verdict));
        Assert.Equal(V1.Verdict.Fails, reversed.Ef1.Verdict);
    }

    [Fact]
    public async Task DivideAsync_BadProblem_ThrowsWithItsPlace()
    {
        using EfxPoClient client = servers.Plain.Client();

        var failure = await Assert.ThrowsAsync<RpcException>(() => client.DivideAsync(new V1.Problem { Supply = { 1, 1 }, Values = { 1, -2 } }));

        Assert.Equal(StatusCode.InvalidArgument, failure.StatusCode);
        Assert.Contains("row 0, kind 1", failure.Status.Detail);
    }

    [Fact]
    public async Task DivideStreamAsync_BadAndOversizedProblems_FailAloneAndInOrder()
    {
        using EfxPoClient client = servers.Strict.Client(new() { ApiKey = SharedServers.Key, Streams = 2 });
        ProblemCase[] problems = [.. Enumerable.Range(0, 300).Select(i => i switch
        {
            7 => Problems.Example with { Weights = [1, 0, 1] },
            100 => Problems.Random(301, 3),
            _ => Problems.Random(Unsearched, 3, seed: i),
        })];

        List<V1.DivisionResult> results = await client.DivideStreamAsync(problems.Select((problem, i) => problem.ToWire($"{i}")).ToAsyncEnumerable()).AllAsync();

        Assert.Equal(("100", V1.ErrorCode.LimitExceeded), (results[100].Id, results[100].Error.Code));
        Assert.Equal(problems.Select((problem, i) => i == 100 ? results[i] : problem.Expected($"{i}")), results);
    }

    [Fact]
    public async Task DivideStreamAsync_ServerIsKilled_ResumesOnAnother()
    {
        ProblemCase[] problems = [.. Enumerable.Range(0, 1000).Select(seed => Problems.Random(Unsearched, 3, seed))];
        using var link = new Link(servers.Plain.Grpc);
        using var client = EfxPoClient.Create($"{link.Address}", new() { MaxBatchInstances = 16 });
        Task<List<V1.DivisionResult>> dividing;
        await using (ServerProcess doomed = await ServerProcess.StartAsync())
        {
            (link.Server, link.IsOpen) = (doomed.Grpc, () => link.Uploaded < 30_000);
            dividing = client.DivideStreamAsync(problems.Select((problem, i) => problem.ToWire($"{i}")).ToAsyncEnumerable()).AllAsync();
            await Wait.UntilAsync(async () => await doomed.MetricAsync("efxpo_instances_total") > 100);
            link.Server = servers.Plain.Grpc;
        }

        Assert.False(dividing.IsCompleted);
        link.IsOpen = () => true;
        Assert.Equal(problems.Select((problem, i) => problem.Expected($"{i}")), await dividing);
    }
}
