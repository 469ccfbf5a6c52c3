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
}
