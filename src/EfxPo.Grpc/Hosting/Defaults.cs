using Microsoft.Extensions.Configuration.Memory;

namespace EfxPo.Grpc.Hosting;

/// <summary>
/// The framework's settings as this server wants them. They are in code so that every host of it has them.
/// </summary>
internal static class Defaults
{
    /// <summary>Puts them beneath every other source, so that files, variables and flags all win.</summary>
    public static void AddDefaults(this ConfigurationManager configuration)
    {
        bool inContainer = configuration["DOTNET_RUNNING_IN_CONTAINER"] is "true" or "1";
        var defaults = new Dictionary<string, string?>
        {
            ["Kestrel:Endpoints:Grpc:Url"] = "http://localhost:50051",
            ["Kestrel:Endpoints:Grpc:Protocols"] = "Http2",
            ["Kestrel:Endpoints:Http:Url"] = "http://localhost:8080",
            ["Kestrel:Endpoints:Http:Protocols"] = "Http1",
            ["Kestrel:Endpoints:Management:Url"] = "http://localhost:8081",
            ["Kestrel:Endpoints:Management:Protocols"] = "Http1",

            ["Logging:LogLevel:Default"] = "Information",
            ["Logging:LogLevel:Grpc"] = "Warning",
            ["Logging:LogLevel:Microsoft"] = "Warning",
            ["Logging:LogLevel:System"] = "Warning",

            // At any other level it makes a span and a scope for every request, which CallLog does only as needed.
            ["Logging:LogLevel:Microsoft.AspNetCore.Hosting.Diagnostics"] = "None",

            // These would log an orderly stop as an error, and a failed start as a stack trace.
            ["Logging:LogLevel:Microsoft.Extensions.Diagnostics.HealthChecks"] = "Critical",
            ["Logging:LogLevel:Microsoft.Extensions.Hosting.Internal.Host"] = "Critical",

            // Scopes carry the trace and span ids.
            ["Logging:Console:FormatterName"] = inContainer ? "json" : "simple",
            ["Logging:Console:FormatterOptions:IncludeScopes"] = $"{inContainer}",
            ["Logging:Console:FormatterOptions:SingleLine"] = "true",
            ["Logging:Console:FormatterOptions:UseUtcTimestamp"] = "true",
            ["Logging:Console:FormatterOptions:TimestampFormat"] = inContainer ? "O" : "HH:mm:ss ",
        };
        configuration.Sources.Insert(0, new MemoryConfigurationSource { InitialData = defaults });
    }
}
