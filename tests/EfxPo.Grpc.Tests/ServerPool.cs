using System.Collections.Concurrent;

[assembly: AssemblyFixture(typeof(EfxPo.Grpc.Tests.ServerPool))]

// Many tests only wait for a timeout to pass.
[assembly: Xunit.v3.Parallelization(MaxThreads = 4)]

namespace EfxPo.Grpc.Tests;

/// <summary>Servers that one test has finished with, for the next that wants their settings. A start costs a second.</summary>
public sealed class ServerPool : IAsyncDisposable
{
    private static readonly ConcurrentDictionary<string, ConcurrentStack<ServerProcess>> Idle = [];

    /// <summary>A server for the caller alone, whose log and counters are empty. It must be left running.</summary>
    public static async Task<TestServer> BorrowAsync(params (string, string)[] environment)
    {
        ConcurrentStack<ServerProcess> alike = Idle.GetOrAdd(string.Join('\n', environment), _ => []);
        if (alike.TryPop(out ServerProcess? used))
        {
            await used.ForgetAsync();
        }

        // A 2 GiB container, which is the chart's, gives the heap three quarters of that.
        return new TestServer(used ?? await ServerProcess.StartAsync([("DOTNET_GCHeapHardLimit", "0x60000000"), .. environment]), alike.Push);
    }

    public async ValueTask DisposeAsync() =>
        await Task.WhenAll(Idle.Values.SelectMany(alike => alike).Select(server => server.DisposeAsync().AsTask()));
}

/// <summary>Settings that several tests want.</summary>
public static class Setups
{
    public const string Key = "made-up";

    public static (string, string)[] Keyed => [("EfxPo__Security__ApiKeys__0", Key)];

    public static (string, string)[] OneWorker => [("EfxPo__Workers", "1")];

    public static (string, string)[] NoPage => [("EfxPo__Page__Enabled", "false")];

    public static (string, string)[] ShortRead => [("EfxPo__Timeouts__Read", "00:00:00.5"), ("EfxPo__Timeouts__Idle", "00:00:00.5")];

    public static (string, string)[] ShortWrite => [("EfxPo__Timeouts__Write", "00:00:00.5")];
}

/// <summary>One server with the default settings, for a class of tests.</summary>
public sealed class DefaultServer : IAsyncLifetime
{
    public TestServer Server { get; private set; } = null!;

    public async ValueTask InitializeAsync() => Server = await ServerPool.BorrowAsync();

    public ValueTask DisposeAsync() => Server.DisposeAsync();
}
