using System.Diagnostics;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Text.RegularExpressions;
using Grpc.Core;

namespace EfxPo.Grpc.Client.Connecting;

/// <summary>Decides whether and when a call, or the streams of one source, try again. Thread-safe.</summary>
internal sealed partial class Retries(EfxPoClientOptions options)
{
    private const double FirstDelayMilliseconds = 25;
    private const double LongestDelayMilliseconds = 2000;
    private const long Http11Required = 0xd;

    // The time of the first failure since the last reply, or 0.
    private long _failingSince;

    // Grpc.Net.Client keeps an HTTP status only in its text. 408 and 499 are a proxy's timeouts.
    [GeneratedRegex(@"^Bad gRPC response\. HTTP status code: (408|499|5\d\d)")]
    private static partial Regex ProxyFailure { get; }

    /// <summary>Doubles with each failure in a row, with jitter so that clients do not return together.</summary>
    public static TimeSpan Delay(int failures) => TimeSpan.FromMilliseconds(
        Math.Min(FirstDelayMilliseconds * Math.Pow(2, failures - 1), LongestDelayMilliseconds)
        * (0.5 + (Random.Shared.NextDouble() / 2)));

    public void Progressed() => Volatile.Write(ref _failingSince, 0);

    public bool AllowsRetry(RpcException failure)
    {
        long now = Stopwatch.GetTimestamp();
        long since = Interlocked.CompareExchange(ref _failingSince, now, 0);
        TimeSpan failing = since == 0 || since > now ? TimeSpan.Zero : Stopwatch.GetElapsedTime(since, now);
        return CanMend(failure.Status)
            && !ServerLimit.IsTooSlow(failure)
            && (options.GiveUpAfter == Timeout.InfiniteTimeSpan || failing < options.GiveUpAfter);
    }

    // A killed server or a proxy's reset comes as one of several statuses, with the broken transport as its cause. A
    // proxy that ends the stream cleanly but without a status comes as CANCELLED, and one that loses its server before
    // the first reply may answer with any HTTP status of the 500s.
    private static bool CanMend(Status status)
    {
        bool transportBroke = false;
        for (Exception? cause = status.DebugException; cause is not null; cause = cause.InnerException)
        {
            if (cause is AuthenticationException
                or HttpProtocolException { ErrorCode: Http11Required }
                or HttpRequestException { HttpRequestError: HttpRequestError.VersionNegotiationError })
            {
                return false;
            }

            transportBroke |= cause is IOException or SocketException or HttpRequestException or TimeoutException;
        }

        return transportBroke
            || status.StatusCode is StatusCode.Unavailable or StatusCode.Cancelled
            || ProxyFailure.IsMatch(status.Detail);
    }
}
