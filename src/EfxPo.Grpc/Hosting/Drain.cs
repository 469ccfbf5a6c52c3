using EfxPo.Grpc.Admission;
using EfxPo.Grpc.Settings;
using EfxPo.Grpc.Telemetry;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Connections.Features;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace EfxPo.Grpc.Hosting;

/// <summary>
/// Stops the server in order: readiness fails, calls are served for a delay while load balancers notice, streams stop
/// reading, connections close, and only then does Kestrel stop. Left alone, it would keep streams open until the
/// host's timeout. Thread-safe.
/// </summary>
internal sealed class Drain(ServerSettings settings, Gate gate, IHostApplicationLifetime lifetime, ILogger<Drain> log)
    : IHostedLifecycleService, IHealthCheck
{
    private int _connections;

    public bool IsReady => !lifetime.ApplicationStopping.IsCancellationRequested;

    public async Task StoppingAsync(CancellationToken cancellationToken)
    {
        log.Stopping(settings.Timeouts.DrainDelay);
        await Task.Delay(settings.Timeouts.DrainDelay, cancellationToken)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await gate.CloseAsync();

        // Once it is stopping, Kestrel closes a connection whose last call has ended only if its client speaks again.
        while (Volatile.Read(ref _connections) > 0 && !cancellationToken.IsCancellationRequested)
        {
            await Task.Delay(TimeSpan.FromMilliseconds(20), CancellationToken.None);
        }
    }

    /// <summary>
    /// Serves a connection, and asks it to close after its calls when it is old or the server drains, so that its
    /// client looks for another replica.
    /// </summary>
    public async Task ServeAsync(ConnectionContext connection, ConnectionDelegate next)
    {
        var life = Lifetime.About(settings.Timeouts.MaxConnectionAge);
        using var retire = CancellationTokenSource.CreateLinkedTokenSource(gate.Closed);
        retire.CancelAfter(life.Length ?? Timeout.InfiniteTimeSpan);

        // Kestrel goes on serving a client that ignores its GOAWAY, so the gate refuses what comes later. It allows for
        // calls that were on their way.
        connection.Features.Set(life with { Length = life.Length + settings.Timeouts.Read });
        var closing = connection.Features.GetRequiredFeature<IConnectionLifetimeNotificationFeature>();
        await using CancellationTokenRegistration _ = retire.Token.Register(closing.RequestClose);

        Interlocked.Increment(ref _connections);
        try
        {
            await next(connection);
        }
        finally
        {
            Interlocked.Decrement(ref _connections);
        }
    }

    public Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken) =>
        Task.FromResult(IsReady ? HealthCheckResult.Healthy() : HealthCheckResult.Unhealthy("stopping"));

    Task IHostedLifecycleService.StartingAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    Task IHostedService.StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    Task IHostedLifecycleService.StartedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    Task IHostedService.StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    Task IHostedLifecycleService.StoppedAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
