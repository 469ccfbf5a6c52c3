using System.Collections.Concurrent;
using System.Diagnostics.Tracing;
using System.Globalization;

namespace EfxPo.Grpc.Telemetry;

/// <summary>
/// Passes OpenTelemetry's own complaints on to the log, each kind once a minute at most. The SDK tells only its event
/// sources of a failed export or a setting that it ignores. Thread-safe.
/// </summary>
internal sealed class ExportWarnings(ILogger<ExportWarnings> log) : EventListener
{
    private const long QuietMilliseconds = 60_000;

    private readonly ConcurrentDictionary<(int Event, string? Subject), long> _lastLogged = [];

    protected override void OnEventSourceCreated(EventSource eventSource)
    {
        if (eventSource.Name is "OpenTelemetry-Sdk" or "OpenTelemetry-Exporter-OpenTelemetryProtocol")
        {
            EnableEvents(eventSource, EventLevel.Warning);
        }
    }

    protected override void OnEventWritten(EventWrittenEventArgs eventData)
    {
        // The SDK also warns of each instrument of the framework's that nobody asked for.
        if (eventData is not { Message: { } format, Payload: { } payload, PayloadNames: { } names }
            || eventData.EventName == "MetricInstrumentIgnored")
        {
            return;
        }

        // An exception comes with its stack, indented, and a collector's response could echo a key.
        string[] parts = [.. payload.Select((part, i) => names[i] == "response" ? "not shown" : Brief(part))];
        (int, string?) kind = (eventData.EventId, parts.FirstOrDefault());
        long now = Environment.TickCount64;
        if (!_lastLogged.TryGetValue(kind, out long last) || now - last >= QuietMilliseconds)
        {
            _lastLogged[kind] = now;
            log.ExportTrouble(string.Format(CultureInfo.InvariantCulture, format, parts));
        }
    }

    private static string Brief(object? part) => string.Join(' ', $"{part}".Split('\n')
        .Where(line => !line.StartsWith("   ", StringComparison.Ordinal))
        .Select(line => line.Trim()));
}
