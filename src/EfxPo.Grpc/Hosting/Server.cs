using System.Net.Sockets;
using System.Security.Cryptography;
using EfxPo.Grpc.Admission;
using EfxPo.Grpc.Settings;
using EfxPo.Grpc.Solving;
using EfxPo.Grpc.Telemetry;
using Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets;

namespace EfxPo.Grpc.Hosting;

/// <summary>Puts the server together.</summary>
internal static class Server
{
    /// <summary>Serves until SIGTERM or Ctrl+C, and returns the exit code: 0, or 2 if it could not start.</summary>
    /// <param name="args">Settings, as <c>--EfxPo:Workers=4</c>.</param>
    public static async Task<int> RunAsync(string[] args)
    {
        WebApplication? app = null;
        try
        {
            app = Build(args);
            await app.StartAsync();
        }
        catch (Exception failure) when (failure is SettingsException or IOException or SocketException
            or InvalidOperationException or FormatException or CryptographicException or UnauthorizedAccessException)
        {
            await Console.Error.WriteLineAsync($"The server cannot start. {failure.Message}");
            await (app?.DisposeAsync() ?? default);
            return 2;
        }

        await using (app)
        {
            foreach (Listeners listener in Enum.GetValues<Listeners>())
            {
                string url = app.Services.GetRequiredService<KestrelSetup>().UrlOf(listener), name = $"{listener}";
                app.Logger.Listening(url, name);
            }

            await app.WaitForShutdownAsync();
            return 0;
        }
    }

    private static WebApplication Build(string[] args)
    {
        // The framework watches appsettings.json, by default with an inotify instance. A node may have none left.
        Environment.SetEnvironmentVariable("DOTNET_USE_POLLING_FILE_WATCHER", "true");

        // The content root is not the working directory, whose files and settings may be anyone's.
        WebApplicationBuilder builder = WebApplication.CreateSlimBuilder(new WebApplicationOptions
        {
            Args = args,
            ApplicationName = "EfxPo.Grpc",
            ContentRootPath = AppContext.BaseDirectory,
        });
        builder.Configuration.AddDefaults();

        ServerSettings settings = SettingsReader.Read(builder.Configuration);
        builder.WebHost.UseKestrelHttpsConfiguration().ConfigureKestrel(
            kestrel => kestrel.ApplicationServices.GetRequiredService<KestrelSetup>().Configure(kestrel));
        builder.Services
            .Configure<SocketTransportOptions>(sockets =>
                sockets.CreateBoundListenSocket = address => KestrelSetup.Bind(address, settings.Timeouts.KeepAlive))
            .Configure<HostOptions>(
                host => host.ShutdownTimeout = settings.Timeouts.DrainDelay + settings.Timeouts.Drain)
            .AddSingleton(settings)
            .AddSingleton<KestrelSetup>()
            .AddSingleton<TlsSetup>()
            .AddSingleton<ClientTrust>()
            .AddSingleton<FileWatch>()
            .AddHostedService(services => services.GetRequiredService<FileWatch>())
            .AddSingleton<ApiKeys>()
            .AddSingleton<MemoryBudget>()
            .AddSingleton<Gate>()
            .AddSingleton<Workers>()
            .AddSingleton<InstanceSolver>()
            .AddSingleton<ProblemSolver>()
            .AddSingleton<Engine>()
            .AddSingleton<Drain>()
            .AddHostedService(services => services.GetRequiredService<Drain>())
            .AddGrpcServices();
        builder.AddTelemetry();

        WebApplication app = builder.Build();
        if (settings.Security.ApiKeysFile is { } keys)
        {
            app.Services.GetRequiredService<FileWatch>()
                .Add(ApiKeys.FileSetting, [keys], app.Services.GetRequiredService<ApiKeys>().ReadFile);
        }

        app.StartTelemetry();
        app.Services.GetRequiredService<ServerMetrics>()
            .Observe(app.Services.GetRequiredService<Gate>(), app.Services.GetRequiredService<MemoryBudget>());

        app.UseListenerRouting();
        app.MapHttp();
        app.MapGrpcServices();
        app.MapHealthChecks("/healthz", new() { Predicate = _ => false }).ServedOn(Listeners.Management);
        app.MapHealthChecks("/readyz").ServedOn(Listeners.Management);
        app.MapPrometheusScrapingEndpoint("/metrics").ServedOn(Listeners.Management);
        return app;
    }
}
