namespace EfxPo.Clients.Check;

/// <summary>Left at their defaults, nginx resets a stream for its size and Traefik for its age. Callers resume.</summary>
internal static class Resets
{
    private static readonly (string, string) StockSize = ("client_max_body_size 0;", "");

    // Traefik's own minute would take too long.
    private static readonly (string, string) ShortAge = ("readTimeout: 0s", "readTimeout: 2s");

    public static async Task CheckAsync(string name, string[][] examples)
    {
        // 2 MB and four seconds, which is past either limit.
        V1.Instance[] instances = InstanceFile.Numbered(20_000);
        using var file = new InstanceFile(instances);
        await using Proxy proxy = await Proxy.StartAsync(name, StockSize, ShortAge);
        using var link = new Link(proxy.Address) { BytesPerSecond = 500_000 };
        using EfxPoClient client = proxy.Client(link.Address);
        string[] expected = InstanceFile.Lines(instances);
        Task<string[]> ours = client.SolveAsync(instances.ToAsyncEnumerable()).Select(InstanceFile.Line).ToArrayAsync().AsTask();
        await Task.WhenAll(examples.Select(async example =>
        {
            using Child child = proxy.Call([.. example, link.Address.OriginalString, file.Path]);
            Require.SameLines(expected, await child.OutputAsync());
        }));
        Require.SameLines(expected, await ours.WaitAsync(Wait.Patience));
    }

    /// <summary>The benchmarks' callers get the same bundles by columns as by objects, through resets.</summary>
    public static async Task CheckColumnsAsync(string[][] callers)
    {
        await using Proxy proxy = await Proxy.StartAsync("nginx", StockSize);
        using var link = new Link(proxy.Address) { BytesPerSecond = 1_000_000 };
        await Task.WhenAll(callers.Select(async caller =>
        {
            using Child child = proxy.Call([.. caller, link.Address.OriginalString, "10000"]);
            await child.Input.WriteAsync("columns\nstream\n");
            string[] checksums = [.. (await child.OutputAsync()).Select(line => line.Split(' ')[1])];
            Require.That(checksums is [var columns, var stream] && columns == stream, $"checksums: {string.Join(' ', checksums)}");
            Require.That(child.Errors.Any(line => line.Contains("resuming", StringComparison.Ordinal)), "no stream was reset");
        }));
    }
}
