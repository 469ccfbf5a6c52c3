namespace EfxPo.Clients.Check;

/// <summary>The .NET client gets each vector's answer, and an example prints exactly what the .NET client gets.</summary>
internal static class Answers
{
    public static async Task CheckAsync(string[] example)
    {
        V1.Instance[] instances =
        [
            .. TestVector.All.Select((vector, i) => vector.Case.ToWire($"vector {i}")),
            (Messages.Example with { Second = ["10", "-2.5"] }).ToWire("negative"),
            (Messages.Example with { Supply = new Bundle(ulong.MaxValue, 3), Counts = [(1UL << 62) + 1, (1UL << 53) + 1] }).ToWire("huge"),
            .. Cases.Cohorts.Seeded(50).Select(cohorts => cohorts.ToWire("cohorts")),
            .. Cases.Cohorts.WithTerms().Seeded(50).Select(terms => terms.ToWire("terms")),
        ];
        await using ServerProcess server = await ServerProcess.StartAsync();
        using var client = EfxPoClient.Create($"{server.Grpc}");
        V1.Result[] results = await client.SolveAsync(instances.ToAsyncEnumerable()).ToArrayAsync();
        Require.That(results.Length == instances.Length, "the .NET client lost results");
        foreach ((TestVector vector, V1.Result result) in TestVector.All.Zip(results))
        {
            Require.That(result.Allocation.BundlesByRow().SequenceEqual(vector.Bundles.Select(Messages.ToWire)), $"wrong: {result}");
        }

        using var file = new InstanceFile(instances);
        using var streaming = new Child([.. example, server.Grpc.Authority, file.Path]);
        Require.SameLines([.. results.Select(InstanceFile.Line)], await streaming.OutputAsync());

        using var unary = new Child([.. example, server.Grpc.Authority]);
        Require.SameLines([InstanceFile.Describe(Messages.Expected(Messages.Example.ToWire()))], await unary.OutputAsync());

        using var columns = new Child([.. example, server.Grpc.Authority, "--columns"]);
        string[] rows = await columns.OutputAsync();
        Require.SameLines(["row 0: (1, 1)", "row 1: (1, 1)", "row 2: (0, 0)", "row 3: (0, 2)", "row 4: (3, 1)"], rows[..^1]);
        Require.That(rows[^1].StartsWith("instance 1: agents.first_values[0] is -1", StringComparison.Ordinal), rows[^1]);

        await using OldReplica old = await OldReplica.StartAsync(server.Grpc);
        using var ignored = new Child([.. example, old.Address.Authority, file.Path]);
        await ignored.FailsAsync(1, "the server is too old");
    }
}
