using System.Text.RegularExpressions;
using Grpc.Core;

namespace EfxPo.Grpc.Client.Connecting;

/// <summary>Which limit of the server ended a call. Proxies and channels use the same statuses.</summary>
internal static partial class ServerLimit
{
    // Servers before 0.3.0 send no trailer, and name the limit only in their message.
    [GeneratedRegex(@"EfxPo:(?:Limits|Timeouts):(\w+)")]
    private static partial Regex InMessage { get; }

    /// <summary>Whether the server refused a message for its size.</summary>
    public static bool IsTooLarge(RpcException failure) =>
        failure.StatusCode is StatusCode.ResourceExhausted && NameIn(failure) is not "";

    /// <summary>Whether the link is too slow for a message. The same message would only take as long again.</summary>
    public static bool IsTooSlow(RpcException failure) =>
        failure.StatusCode is StatusCode.Unavailable && NameIn(failure) is "Read";

    private static string NameIn(RpcException failure) =>
        failure.Trailers.GetValue("efxpo-limit") ?? InMessage.Match(failure.Status.Detail).Groups[1].Value;
}
