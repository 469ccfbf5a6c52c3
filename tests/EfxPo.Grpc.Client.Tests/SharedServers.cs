[assembly: AssemblyFixture(typeof(EfxPo.Grpc.Client.Tests.SharedServers))]

// Many tests only wait for a timeout to pass.
[assembly: Xunit.v3.Parallelization(MaxThreads = 4)]

namespace EfxPo.Grpc.Client.Tests;

/// <summary>For the tests that neither stop a server nor read its metrics.</summary>
public sealed class SharedServers : IAsyncLifetime
{
    public const string Key = "right";

    private ServerProcess[] _all = [];

    /// <summary>Has the default settings.</summary>
    public ServerProcess Plain => _all[0];

    /// <summary>Wants <see cref="Key"/>, and takes 300 rows and 20,000 bytes in a message.</summary>
    public ServerProcess Strict => _all[1];

    /// <summary>Gives a message two seconds to arrive.</summary>
    public ServerProcess Impatient => _all[2];

    public async ValueTask InitializeAsync() => _all = await Task.WhenAll(
        ServerProcess.StartAsync(),
        ServerProcess.StartAsync(("EfxPo__Security__ApiKeys__0", Key), ("EfxPo__Limits__MaxRows", "300"), ("EfxPo__Limits__MaxMessageBytes", "20000")),
        ServerProcess.StartAsync(("EfxPo__Timeouts__Read", "00:00:02")));

    public async ValueTask DisposeAsync() => await Task.WhenAll(_all.Select(server => server.DisposeAsync().AsTask()));
}
