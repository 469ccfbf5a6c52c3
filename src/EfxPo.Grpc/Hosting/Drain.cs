using EfxPo.Grpc.Settings;
using EfxPo.Grpc.Telemetry;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace EfxPo.Grpc.Hosting;

/// <summary>
/// Stops the server in order: readiness fails, calls are served for a delay while load balancers notice, and then
/// streams stop reading. The host would leave them open until its timeout.
/// </summary>
internal sealed class Drain(ServerSettings settings, IHostApplicationLifetime lifetime, ILogger<Drain> log)
    : IHostedLifecycleService, IHealthCheck, IDisposable
{
    private readonly CancellationTokenSource _begun = new();

    public bool IsReady => !lifetime.ApplicationStopping.IsCancellationRequested;

    /// <summary>Fires after the delay. From then on only what has been read is answered.</summary>
    public CancellationToken Begun => _begun.Token;

    public async Task StoppingAsync(CancellationToken cancellationToken)
    {
        log.Stopping(settings.Timeouts.DrainDelay);
        await Task.Delay(settings.Timeouts.DrainDelay, cancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await _begun.CancelAsync();
    }

    public Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken) =>
        Task.FromResult(IsReady ? HealthCheckResult.Healthy() : HealthCheckResult.Unhealthy("stopping"));

    public void Dispose() => _begun.Dispose();

    Task IHostedLifecycleService.StartingAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    Task IHostedService.StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    Task IHostedLifecycleService.StartedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    Task IHostedService.StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    Task IHostedLifecycleService.StoppedAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
