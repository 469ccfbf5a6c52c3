using EfxPo.Grpc.Settings;
using EfxPo.Grpc.Telemetry;
using OpenTelemetry.Exporter;

namespace EfxPo.Grpc.Hosting;

/// <summary>
/// Where one signal is exported. The SDK reads the general <c>OTEL_EXPORTER_OTLP_*</c> variables. It reads a signal's
/// own only if all three signals are exported, so those are read here.
/// </summary>
internal sealed class OtlpTarget
{
    private const string Prefix = "OTEL_EXPORTER_OTLP_";
    private const string Grpc = "grpc", Http = "http/protobuf";

    private readonly IConfiguration _configuration;
    private readonly string _signal;
    private readonly string? _whyNot;
    private readonly Uri? _address;

    /// <param name="signal">"Traces" or "Metrics".</param>
    /// <param name="configuration">Holds the variables.</param>
    /// <exception cref="SettingsException">A variable is malformed. The message never has its value.</exception>
    public OtlpTarget(string signal, IConfiguration configuration)
    {
        (_signal, _configuration) = (signal, configuration);
        string exporters = $"OTEL_{signal.ToUpperInvariant()}_EXPORTER";
        _whyNot = Word("OTEL_SDK_DISABLED") == "true" ? "OTEL_SDK_DISABLED is true"
            : Word(exporters)?.Split(',', StringSplitOptions.TrimEntries).Contains("otlp") == false
                ? $"{exporters} does not list otlp, the only exporter here"
            : Given(Name("ENDPOINT")) is null ? $"{Prefix}ENDPOINT is not set"
            : null;
        if (!IsExported)
        {
            return;
        }

        // The SDK would fall back to its default address in silence.
        if (!Uri.TryCreate(Given(Name("ENDPOINT")), UriKind.Absolute, out _address)
            || _address.Scheme is not ("http" or "https"))
        {
            throw new SettingsException($"{Name("ENDPOINT")} must be a URL that starts with http:// or https://");
        }

        if (Given(Name("HEADERS")) is { } headers && !AreHeaders(headers))
        {
            throw new SettingsException($"{Name("HEADERS")} must be name=value pairs with commas between, each name "
                + "once, such as authorization=Bearer%20KEY");
        }
    }

    public bool IsExported => _whyNot is null;

    // An unknown protocol is gRPC to the SDK. In a signal's own variable it can only be meant as the other one.
    private string Protocol => Word(Name("PROTOCOL")) switch
    {
        Grpc => Grpc,
        Http => Http,
        _ => Own("PROTOCOL") is null ? Grpc : Http,
    };

    public void Configure(OtlpExporterOptions options)
    {
        options.Protocol = Protocol == Grpc ? OtlpExportProtocol.Grpc : OtlpExportProtocol.HttpProtobuf;
        options.Headers = Own("HEADERS") ?? options.Headers;
        if (Own("ENDPOINT") is not null)
        {
            options.Endpoint = _address!; // Setting it stops the SDK from adding the signal's path.
        }

        if (int.TryParse(Own("TIMEOUT"), out int timeout))
        {
            options.TimeoutMilliseconds = timeout;
        }

        if (Enum.TryParse(Own("COMPRESSION"), ignoreCase: true, out OtlpExportCompression compression))
        {
            options.Compression = compression;
        }
    }

    public void Announce(ILogger log)
    {
        if (_whyNot is not null)
        {
            log.NotExporting(_signal, _whyNot);
            return;
        }

        // A URL's user and query may be secrets.
        string url = _address!.GetComponents(UriComponents.SchemeAndServer | UriComponents.Path, UriFormat.UriEscaped);
        string protocol = Protocol;
        log.Exporting(_signal, url, protocol);
        if (Word(Name("PROTOCOL")) is not (null or Grpc or Http))
        {
            log.UnknownProtocol(Name("PROTOCOL"), protocol);
        }
    }

    // The SDK would abort the process, or take the start of a secret for a name and quote it.
    private static bool AreHeaders(string headers)
    {
        using var request = new HttpRequestMessage();
        return headers.TrimEnd(',').Split(',').All(pair => pair.Split('=', 2) is [var given, _]
            && Uri.UnescapeDataString(given.Trim()) is var name
            && !request.Headers.NonValidated.Contains(name)
            && request.Headers.TryAddWithoutValidation(name, ""));
    }

    private string? Given(string name) => _configuration[name]?.Trim() is { Length: > 0 } value ? value : null;

    private string? Word(string name) => Given(name)?.ToLowerInvariant();

    private string OwnName(string option) => $"{Prefix}{_signal.ToUpperInvariant()}_{option}";

    private string? Own(string option) => Given(OwnName(option));

    /// <summary>The variable that decides an option.</summary>
    private string Name(string option) => Own(option) is null ? Prefix + option : OwnName(option);
}
