using EfxPo.Grpc.Settings;
using EfxPo.Grpc.Telemetry;
using EfxPo.Tracing;
using Microsoft.Extensions.Logging.Console;
using OpenTelemetry;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace EfxPo.Grpc.Hosting;

/// <summary>
/// Logs, metrics and traces, set up by the standard <c>OTEL_*</c> variables. With no endpoint, nothing is exported.
/// </summary>
internal static class TelemetrySetup
{
    public static void AddTelemetry(this WebApplicationBuilder builder)
    {
        ConfigurationManager configuration = builder.Configuration;

        builder.Logging.AddConsole(console =>
        {
            // The slim builder fixes the format whatever the configuration says.
            console.FormatterName = configuration["Logging:Console:FormatterName"];

            // A slow reader of the log must not stall the service.
            console.QueueFullMode = ConsoleLoggerQueueFullMode.DropWrite;
        });

        OtlpTarget traces = new("Traces", configuration), metrics = new("Metrics", configuration);
        builder.Services.AddSingleton(traces).AddSingleton(metrics)
            .AddSingleton<ExportWarnings>().AddSingleton<ServerMetrics>().AddSingleton<CallLog>();
        Normalise(configuration);

        OpenTelemetryBuilder telemetry = builder.Services.AddOpenTelemetry().ConfigureResource(resource => resource
            .AddService("efxpo", serviceVersion: typeof(Server).Assembly.GetName().Version?.ToString(3))
            .AddEnvironmentVariableDetector());

        telemetry.WithMetrics(provider =>
        {
            provider.AddMeter(SolveTrace.SourceName, "System.Runtime").AddPrometheusExporter();
            if (metrics.IsExported)
            {
                provider.AddOtlpExporter("metrics", metrics.Configure);
            }
        });

        if (traces.IsExported)
        {
            telemetry.WithTracing(provider => provider
                .AddSource(SolveTrace.SourceName, Traces.CallSourceName)
                .AddOtlpExporter("traces", traces.Configure));
        }
    }

    /// <summary>Starts the SDK, and says where each signal goes once the server is up.</summary>
    /// <exception cref="SettingsException">The SDK refuses a variable.</exception>
    public static void StartTelemetry(this WebApplication app)
    {
        // Services are disposed of in reverse order, and the last export needs both of these.
        app.Services.GetRequiredService<ExportWarnings>();
        app.Services.GetRequiredService<ServerMetrics>();
        foreach (OtlpTarget target in app.Services.GetServices<OtlpTarget>())
        {
            app.Lifetime.ApplicationStarted.Register(() => target.Announce(app.Logger));
        }

        foreach (IConfigurationSection variable in Variables(app.Configuration))
        {
            if (WhyIgnored(variable) is { } cause)
            {
                app.Lifetime.ApplicationStarted.Register(
                    () => app.Logger.ExportTrouble($"{variable.Key} is ignored: {cause}"));
            }
        }

        try
        {
            app.Services.GetService<MeterProvider>();
            app.Services.GetService<TracerProvider>();
        }
        catch (ArgumentException refused)
        {
            string names = string.Join(", ", Variables(app.Configuration).Select(variable => variable.Key));
            throw new SettingsException($"OpenTelemetry refuses its {refused.ParamName}, set by one of {names}");
        }
    }

    private static IConfigurationSection[] Variables(IConfiguration configuration) =>
        [.. configuration.GetChildren().Where(given => given.Key.StartsWith("OTEL_", StringComparison.Ordinal))];

    /// <summary>What the specification has, and the SDK would pass over in silence.</summary>
    private static string? WhyIgnored(IConfigurationSection variable) => variable.Key.Split('_') switch
    {
        _ when string.IsNullOrWhiteSpace(variable.Value) => null,
        [_, "EXPORTER", "OTLP", "TRACES" or "METRICS", .. var option] when option is [.., "CERTIFICATE" or "KEY"] =>
            $"set OTEL_EXPORTER_OTLP_{string.Join('_', option)}, which is for both signals",
        [_, "PROPAGATORS"] when variable.Value.Replace(" ", "") is not ("tracecontext" or "tracecontext,baggage") =>
            "a caller's trace is always read from W3C traceparent",
        [_, "LOGS", "EXPORTER"] when variable.Value is not ("none" or "console") => "logs go to standard output",
        _ => null,
    };

    /// <summary>Rewrites the values that the specification allows and the SDK does not.</summary>
    private static void Normalise(IConfiguration configuration)
    {
        foreach (IConfigurationSection variable in Variables(configuration))
        {
            variable.Value = variable.Key.Split('_') switch
            {
                // The targets have taken note. To the SDK it would also mean no /metrics.
                [_, "SDK", "DISABLED"] => "false",
                [.., "PROTOCOL"] => variable.Value?.ToLowerInvariant(),
                [.., "TIMEOUT"] when int.TryParse(variable.Value, out int limit) && limit == 0 => $"{int.MaxValue}",
                _ => variable.Value,
            };
        }
    }
}
