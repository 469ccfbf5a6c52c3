namespace EfxPo.Grpc.Hosting;

/// <summary>The three Kestrel endpoints, by the names that they have in the configuration.</summary>
[Flags]
internal enum Listeners
{
    Grpc = 1,
    Http = 2,
    Management = 4,
}

/// <summary>
/// Keeps each route to its own endpoints, by the connection and not by a header that a caller could set.
/// </summary>
internal static class ListenerRouting
{
    public static TBuilder ServedOn<TBuilder>(this TBuilder route, Listeners listeners)
        where TBuilder : IEndpointConventionBuilder => route.WithMetadata(new ListenerTag(listeners));

    /// <summary>An endpoint that an operator adds under another name serves what Grpc does.</summary>
    public static Listeners Listener(this HttpContext http) =>
        http.Features.Get<ListenerTag>()?.Listeners ?? Listeners.Grpc;

    /// <summary>A route that does not say otherwise is served on Grpc and Http.</summary>
    public static void UseListenerRouting(this WebApplication app) => app.Use((http, next) =>
    {
        Listeners allowed =
            http.GetEndpoint()?.Metadata.GetMetadata<ListenerTag>()?.Listeners ?? Listeners.Grpc | Listeners.Http;
        if (allowed.HasFlag(http.Listener()))
        {
            return next(http);
        }

        http.Response.StatusCode = StatusCodes.Status404NotFound;
        return Task.CompletedTask;
    });
}

/// <summary>On a connection, where it came in. On a route, where it is served.</summary>
internal sealed record ListenerTag(Listeners Listeners);
