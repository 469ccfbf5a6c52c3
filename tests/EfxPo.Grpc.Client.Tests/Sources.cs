namespace EfxPo.Grpc.Client.Tests;

/// <summary>Numbered instances, and the check that their results are all there, right and in order.</summary>
public static class Sources
{
    public static V1.Instance Numbered(int number) => Messages.RandomInstance(rows: 5, seed: number, id: $"{number}");

    public static IAsyncEnumerable<V1.Instance> First(int count) => AsyncEnumerable.Range(0, count).Select(Numbered);

    public static Task<List<T>> AllAsync<T>(this IAsyncEnumerable<T> results) =>
        results.ToListAsync().AsTask().WaitAsync(Wait.Patience);

    public static Task<bool> NextAsync(this IAsyncEnumerator<V1.Result> results) =>
        results.MoveNextAsync().AsTask().WaitAsync(Wait.Patience);

    public static void AssertFirst(int count, List<V1.Result> results)
    {
        Assert.Equal(Enumerable.Range(0, count).Select(number => $"{number}"), results.Select(result => result.Id));
        Assert.All(results, (result, number) => Assert.Equal(Messages.Expected(Numbered(number)), result.Allocation));
    }

    public static EfxPoClient Client(this ServerProcess server, EfxPoClientOptions? options = null) =>
        EfxPoClient.Create($"{server.Grpc}", options);
}
