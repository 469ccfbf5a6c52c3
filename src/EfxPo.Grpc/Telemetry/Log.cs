using Grpc.Core;

namespace EfxPo.Grpc.Telemetry;

/// <summary>
/// Every event that the server logs. None carries a key, an id, a value or any other text of a caller's.
/// </summary>
internal static partial class Log
{
    [LoggerMessage(1, LogLevel.Information, "Now listening on: {Url} ({Endpoint})")]
    public static partial void Listening(this ILogger log, string url, string endpoint);

    [LoggerMessage(2, LogLevel.Information, "Stopping: readiness fails, and streams end in {Delay}")]
    public static partial void Stopping(this ILogger log, TimeSpan delay);

    [LoggerMessage(3, LogLevel.Information, "{Method} ended as {Status} by {Limit}")]
    public static partial void CallRefused(this ILogger log, string method, StatusCode status, string limit);

    [LoggerMessage(4, LogLevel.Error, "{Method} failed")]
    public static partial void CallFailed(this ILogger log, Exception failure, string method);

    [LoggerMessage(5, LogLevel.Error, "A solve failed its own check, and its instance got an error")]
    public static partial void SolveFailed(this ILogger log, Exception failure);

    [LoggerMessage(6, LogLevel.Information, "Reloaded {Setting}")]
    public static partial void Reloaded(this ILogger log, string setting);

    [LoggerMessage(7, LogLevel.Warning, "{Setting} has changed, but what it held before stays in use. {Cause}")]
    public static partial void NotReloaded(this ILogger log, string setting, string cause);

    [LoggerMessage(8, LogLevel.Information, "A client was refused: {Cause}")]
    public static partial void ClientRefused(this ILogger log, string cause);

    [LoggerMessage(9, LogLevel.Information, "{Signal} go to {Url} by {Protocol}")]
    public static partial void Exporting(this ILogger log, string signal, string url, string protocol);

    [LoggerMessage(10, LogLevel.Information, "{Signal} are not exported: {Cause}")]
    public static partial void NotExporting(this ILogger log, string signal, string cause);

    [LoggerMessage(11, LogLevel.Warning, "{Variable} must be grpc or http/protobuf, and is taken as {Protocol}")]
    public static partial void UnknownProtocol(this ILogger log, string variable, string protocol);

    [LoggerMessage(12, LogLevel.Warning, "OpenTelemetry: {Complaint}")]
    public static partial void ExportTrouble(this ILogger log, string complaint);
}
