using EfxPo.Tracing;
using Grpc.Core;

namespace EfxPo.Grpc.Http;

/// <summary>Writes failures as problem details (RFC 9457), with gRPC's status as their code.</summary>
internal static class ErrorReply
{
    public static Task WriteAsync(HttpContext http, Status status, string? limit)
    {
        int code = status.StatusCode switch
        {
            StatusCode.InvalidArgument => StatusCodes.Status400BadRequest,
            StatusCode.Unauthenticated => StatusCodes.Status401Unauthorized,
            StatusCode.ResourceExhausted => StatusCodes.Status413PayloadTooLarge,
            StatusCode.Unimplemented => StatusCodes.Status415UnsupportedMediaType,
            StatusCode.Unavailable => StatusCodes.Status503ServiceUnavailable,
            _ => StatusCodes.Status500InternalServerError,
        };
        if (status.StatusCode == StatusCode.Unauthenticated)
        {
            http.Response.Headers.WWWAuthenticate = "Bearer";
        }
        else if (status.StatusCode == StatusCode.Unavailable)
        {
            http.Response.Headers.RetryAfter = "1";
        }

        KeyValuePair<string, object?>[] members =
            [new("code", Labels<StatusCode>.Of(status.StatusCode).ToUpperInvariant()), new("limit", limit)];
        return Results.Problem(status.Detail, statusCode: code, extensions: members.Where(it => it.Value is not null))
            .ExecuteAsync(http);
    }

    public static Task WriteWrongMethodAsync(HttpContext http)
    {
        http.Response.StatusCode = StatusCodes.Status405MethodNotAllowed;
        http.Response.Headers.Allow = HttpMethods.Post;
        return WriteNoRouteAsync(http);
    }

    /// <summary>For the errors that routing gives without a body: an unknown path or method.</summary>
    public static Task WriteNoRouteAsync(HttpContext http) => Results.Problem(
        "the JSON routes are POST /v1/divide, /v1/audit, /v1/solve, /v1/solve-batch and /v1/verify",
        statusCode: http.Response.StatusCode).ExecuteAsync(http);
}
