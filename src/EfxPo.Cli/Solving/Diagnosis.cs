using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;
using System.Text.RegularExpressions;
using EfxPo.Grpc.Client;
using Grpc.Core;

namespace EfxPo.Cli.Solving;

/// <summary>Says why a call to a server failed, and which setting mends that.</summary>
/// <param name="server">Where the call went.</param>
/// <param name="tls">What its handshakes showed.</param>
/// <param name="proxy">The forward proxy that it went through, if any.</param>
internal sealed partial class Diagnosis(Uri server, Handshake tls, Uri? proxy)
{
    public const string KeyVariable = "EFXPO_API_KEY";

    private const string Endpoint = "--server must be its gRPC endpoint, which is on port 50051 by default";
    private const long Http11Required = 0xd;

    // Grpc.Net.Client keeps an HTTP status only in its text.
    [GeneratedRegex(@"^Bad gRPC response\. HTTP status code: (\d+)")]
    private static partial Regex HttpStatus { get; }

    private bool IsHttps => server.Scheme == Uri.UriSchemeHttps;

    /// <summary>Null if the status is the server's own, and says it all.</summary>
    public string? Of(Status status) => status switch
    {
        { DebugException: { } failure } => OfTransport([.. Causes(failure)]),
        _ when HttpStatus.Match(status.Detail) is { Success: true } http => OfHttp(http.Groups[1].Value),
        { StatusCode: StatusCode.Unauthenticated } =>
            $"the server wants a valid API key; pass --api-key or set {KeyVariable}",
        _ when status.Detail.Contains("EfxPo:Timeouts:Read", StringComparison.Ordinal) =>
            "the link is too slow to bring the request in time; raise EfxPo:Timeouts:Read on the server",
        _ when status.Detail.Contains(nameof(EfxPoClientOptions.ReplyTimeout), StringComparison.Ordinal) =>
            "the server takes the instances but sends no results; check it, and any proxy on the way",
        { StatusCode: StatusCode.Unimplemented } when status.Detail.Contains("too old", StringComparison.Ordinal) =>
            status.Detail,
        { StatusCode: StatusCode.Unimplemented } =>
            $"the server is too old for this call ({status.Detail.TrimEnd('.')}); upgrade it, or leave out --server",
        _ => null,
    };

    private static IEnumerable<Exception> Causes(Exception? failure)
    {
        for (; failure is not null; failure = failure.InnerException)
        {
            yield return failure;
        }
    }

    private string OfHttp(string code) => code switch
    {
        "413" => "a proxy refused the request as too large (HTTP 413); raise its limit on a body's size, which is "
            + "client_max_body_size in nginx",
        "408" or "499" or "504" => $"a proxy ran out of time (HTTP {code}); raise its timeouts",
        "500" or "502" or "503" => $"a proxy has no server to pass the call to (HTTP {code}); check its backends",
        "400" or "401" or "403" when tls.LackedCertificate => $"the call was refused (HTTP {code}); {Certificate()}",
        "400" when tls.HasCertificate => $"the call was refused (HTTP {code}); {Certificate()}",
        "401" or "403" => $"a proxy refused the call (HTTP {code}); check its rules of access",
        _ => $"the answer is HTTP {code}, not gRPC; {Endpoint}",
    };

    private string OfTransport(Exception[] causes)
    {
        string detail = causes[^1].Message.TrimEnd('.');
        bool Has(HttpRequestError kind) => causes.Any(cause =>
            (cause as HttpRequestException)?.HttpRequestError == kind
            || (cause as HttpIOException)?.HttpRequestError == kind);
        SocketError? socket = causes.OfType<SocketException>().FirstOrDefault()?.SocketErrorCode;
        bool wasCut = socket is SocketError.ConnectionReset or SocketError.ConnectionAborted or SocketError.Shutdown;
        bool neverConnected = (socket is not null && !wasCut) || causes.Any(cause => cause is TimeoutException);

        if (proxy is not null && (neverConnected || Has(HttpRequestError.ProxyTunnelError)))
        {
            // The exception's text can hold the proxy's password.
            string why = causes.OfType<HttpRequestException>().LastOrDefault()?.StatusCode is { } code
                ? $"HTTP {(int)code}"
                : $"{socket ?? SocketError.TimedOut}";
            return $"the proxy {proxy.Authority} gave no tunnel to the server ({why}); "
                + $"check HTTPS_PROXY, or add {server.Host} to NO_PROXY";
        }

        return tls.Faults switch
        {
            not (null or SslPolicyErrors.None) => OfServerCertificate(),
            _ when socket is SocketError.HostNotFound or SocketError.TryAgain or SocketError.NoData =>
                $"the name {server.Host} was not found; check --server",
            _ when neverConnected => $"the server cannot be reached ({detail}); {Endpoint}",
            _ when Has(HttpRequestError.VersionNegotiationError)
                || causes.Any(cause => cause is HttpProtocolException { ErrorCode: Http11Required }) =>
                $"the server cannot be reached (that port does not speak HTTP/2); {Endpoint}",
            _ when detail.Contains(nameof(SocketsHttpHandler.KeepAlivePingDelay), StringComparison.Ordinal) =>
                "the server stopped answering pings: it is gone, or the link is too slow",
            _ when causes.OfType<HttpProtocolException>().Any() && !Has(HttpRequestError.InvalidResponse) =>
                "the call was reset on its way; lift the proxy's limits on a request's size and time, such as "
                    + "client_max_body_size in nginx and readTimeout in Traefik",
            _ when tls.LackedCertificate || (tls.HasCertificate && tls.Faults is not null) =>
                $"the server closed the connection ({detail}); {Certificate()}",
            null when IsHttps && causes.Any(cause => cause is AuthenticationException or IOException) =>
                $"the TLS handshake failed ({detail}); if that port has no TLS, start --server with http://",
            _ when !IsHttps && Has(HttpRequestError.InvalidResponse) =>
                $"the server did not answer in HTTP/2; if it has TLS, start --server with https://, or else {Endpoint}",
            _ => $"the connection to the server broke ({detail})",
        };
    }

    private string OfServerCertificate() => tls.ChainFaults switch
    {
        X509ChainStatusFlags.NoError =>
            $"the server's certificate is not for {server.Host}; give --server a name that the certificate has",
        var faults when faults.HasFlag(X509ChainStatusFlags.NotTimeValid) =>
            "the server's certificate has expired or is not yet valid; renew it, or check this machine's clock",
        var faults => $"the server's certificate is not trusted ({faults}); "
            + (tls.HasAuthorities ? "--ca-cert must hold its root authority" : "pass its authority as --ca-cert"),
    };

    private string Certificate() => tls.HasCertificate
        ? "the server may not trust --client-cert: its authority must be in EfxPo:Security:ClientCaFile, or the proxy's"
        : "the server asked for a client certificate: pass --client-cert and --client-key";
}
