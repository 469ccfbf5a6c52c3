using EfxPo.Grpc.Settings;
using Grpc.Core;

namespace EfxPo.Grpc.Admission;

/// <summary>Ends a whole call. <see cref="Limit"/> is the setting behind it, if there is one.</summary>
internal sealed class RefusedException(StatusCode code, string message, string? limit = null) : Exception(message)
{
    public StatusCode Code { get; } = code;

    public string? Limit { get; } = limit;

    /// <summary>Names the limit for programs, so that none has to read the message.</summary>
    public Metadata Trailers => Limit is null ? Metadata.Empty : new Metadata { { "efxpo-limit", Limit } };
}

/// <summary>The three kinds of refusal, which tell a client whether to try again.</summary>
internal static class Refusals
{
    /// <summary>The request is wrong. The message may quote a caller's value, so it is never logged.</summary>
    public static RefusedException Invalid(string message) => new(StatusCode.InvalidArgument, message);

    /// <summary>The request itself is too large: a retry cannot help.</summary>
    public static RefusedException PastLimit(string what, string limit, long value) =>
        new(StatusCode.ResourceExhausted, DescribeLimit(what, limit, value), limit);

    /// <summary>This server cannot take the request now: a retry can help.</summary>
    public static RefusedException TryAgain(string why, string group, string limit) =>
        new(StatusCode.Unavailable, $"{why} (EfxPo:{group}:{limit}): try again", limit);

    public static RefusedException TooOld() =>
        TryAgain("the stream has reached its maximum age", "Timeouts", nameof(TimeoutSettings.MaxStreamAge));

    public static RefusedException Draining() =>
        new(StatusCode.Unavailable, "the server is stopping: try again", "Draining");

    public static string DescribeLimit(string what, string limit, long value) =>
        $"{what}: the limit EfxPo:Limits:{limit} is {value}";
}
