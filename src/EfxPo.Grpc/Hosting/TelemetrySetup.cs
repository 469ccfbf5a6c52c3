using EfxPo.Grpc.Settings;
using EfxPo.Grpc.Telemetry;
using EfxPo.Tracing;
using Microsoft.Extensions.Logging.Console;
using OpenTelemetry;
using OpenTelemetry.Exporter;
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
        builder.Services.AddSingleton<ServerMetrics>().AddSingleton<CallLog>();

        OpenTelemetryBuilder telemetry = builder.Services.AddOpenTelemetry().ConfigureResource(resource => resource
            .AddService("efxpo", serviceVersion: typeof(Server).Assembly.GetName().Version?.ToString(3))
            .AddEnvironmentVariableDetector());

        telemetry.WithMetrics(metrics =>
        {
            metrics.AddMeter(SolveTrace.SourceName, "System.Runtime").AddPrometheusExporter();
            if (Exporter(configuration, "METRICS") is { } configure)
            {
                metrics.AddOtlpExporter("metrics", configure);
            }
        });

        if (Exporter(configuration, "TRACES") is { } configureTraces)
        {
            telemetry.WithTracing(tracing => tracing
                .AddSource(SolveTrace.SourceName, Traces.CallSourceName)
                .AddOtlpExporter("traces", configureTraces));
        }
    }

    public static void MapMetrics(this WebApplication app)
    {
        // With the SDK switched off there is no exporter to ask.
        if (!string.Equals(app.Configuration["OTEL_SDK_DISABLED"], "true", StringComparison.OrdinalIgnoreCase))
        {
            app.MapPrometheusScrapingEndpoint("/metrics").ServedOn(Listeners.Management);
        }
    }

    /// <summary>
    /// Null if the signal is not exported. The SDK reads the general variables, but not a signal's own.
    /// </summary>
    private static Action<OtlpExporterOptions>? Exporter(ConfigurationManager configuration, string signal)
    {
        string? Given(string name) => configuration[name] is { Length: > 0 } value ? value : null;
        string? Own(string option) => Given($"OTEL_EXPORTER_OTLP_{signal}_{option}");

        string variable = Own("ENDPOINT") is null
            ? "OTEL_EXPORTER_OTLP_ENDPOINT"
            : $"OTEL_EXPORTER_OTLP_{signal}_ENDPOINT";
        if (Given(variable) is not { } endpoint || Given($"OTEL_{signal}_EXPORTER") == "none")
        {
            return null;
        }

        // The SDK would fall back to its default address in silence.
        if (!Uri.TryCreate(endpoint, UriKind.Absolute, out Uri? address) || address.Scheme is not ("http" or "https"))
        {
            throw new SettingsException($"{variable} must be a URL that starts with http:// or https://");
        }

        return options =>
        {
            if (Own("ENDPOINT") is not null)
            {
                options.Endpoint = address;
            }

            if (Own("PROTOCOL") is { } protocol)
            {
                options.Protocol = protocol == "grpc" ? OtlpExportProtocol.Grpc : OtlpExportProtocol.HttpProtobuf;
            }

            options.Headers = Own("HEADERS") ?? options.Headers;
            options.TimeoutMilliseconds = int.TryParse(Own("TIMEOUT"), out int timeout)
                ? timeout
                : options.TimeoutMilliseconds;
        };
    }
}
