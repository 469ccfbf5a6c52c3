[assembly: AssemblyFixture(typeof(EfxPo.Grpc.Client.Tests.SharedServer))]

namespace EfxPo.Grpc.Client.Tests;

/// <summary>One server with the default settings, for the tests that leave it running.</summary>
public sealed class SharedServer : IAsyncLifetime
{
    public ServerProcess Process { get; private set; } = null!;

    public async ValueTask InitializeAsync() => Process = await ServerProcess.StartAsync();

    public ValueTask DisposeAsync() => Process.DisposeAsync();
}
