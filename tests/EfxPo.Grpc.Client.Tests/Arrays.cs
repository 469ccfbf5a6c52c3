namespace EfxPo.Grpc.Client.Tests;

/// <summary>Instances to send as columns, under the first one's rules.</summary>
public sealed class Arrays(V1.Instance[] instances)
{
    public Task<ResultColumns> SolveAsync(EfxPoClient client, CancellationToken cancellation = default) => client.SolveColumnsAsync(
        new()
        {
            Sizes = [.. instances.Select(Rows)],
            FirstSupplies = [.. instances.Select(instance => instance.Supply.First)],
            SecondSupplies = [.. instances.Select(instance => instance.Supply.Second)],
            FirstValues = Join(agents => agents.FirstValues),
            SecondValues = Join(agents => agents.SecondValues),
            FirstIntegers = Join(agents => agents.FirstIntegers),
            SecondIntegers = Join(agents => agents.SecondIntegers),
            Weights = Join(agents => agents.Weights),
            FirstCaps = Join(agents => agents.FirstCaps),
            SecondCaps = Join(agents => agents.SecondCaps),
            TotalCaps = Join(agents => agents.TotalCaps),
            Rules = instances.FirstOrDefault()?.Rules,
        },
        cancellation).WaitAsync(Wait.Patience, CancellationToken.None);

    /// <summary>Just the bad instances have errors, and the others have the library's answers.</summary>
    public void AssertAnswered(ResultColumns results, params int[] bad)
    {
        V1.Allocation?[] expected = [.. instances.Select((instance, i) => bad.Contains(i) ? null : Messages.Expected(instance))];
        V1.Bundle[] bundles = [.. instances.SelectMany((instance, i) => expected[i]?.BundlesByRow() ?? Enumerable.Repeat(new V1.Bundle(), Rows(instance)))];
        Assert.Equal(bad, results.Errors.Select(error => (int)error.Instance));
        Assert.Equal(bundles.Select(bundle => bundle.First).ToArray(), results.Firsts);
        Assert.Equal(bundles.Select(bundle => bundle.Second).ToArray(), results.Seconds);
        Assert.Equal(expected.Select(allocation => allocation?.Guarantee ?? default), results.Guarantees);
    }

    private static int Rows(V1.Instance instance) => instance.Agents.FirstValues.Count + instance.Agents.FirstIntegers.Count;

    private T[] Join<T>(Func<V1.Agents, IEnumerable<T>> column) => [.. instances.SelectMany(instance => column(instance.Agents))];
}
