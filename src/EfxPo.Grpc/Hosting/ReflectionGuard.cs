using EfxPo.Grpc.Admission;
using EfxPo.Grpc.Settings;

namespace EfxPo.Grpc.Hosting;

/// <summary>
/// Bounds the streams of gRPC reflection, which need no key and are outside the memory budget. Tools keep one open for
/// as long as they run, which would also hold up a stop. Thread-safe.
/// </summary>
internal sealed class ReflectionGuard(ServerSettings settings, Gate gate)
{
    public const int MostStreams = 32;

    private int _open;

    public async Task ServeAsync(HttpContext http, RequestDelegate serve)
    {
        try
        {
            if (Interlocked.Increment(ref _open) > MostStreams)
            {
                http.Response.StatusCode = StatusCodes.Status503ServiceUnavailable;
                return;
            }

            using var end = CancellationTokenSource.CreateLinkedTokenSource(gate.Closed);
            end.CancelAfter(settings.Timeouts.Idle);
            await using CancellationTokenRegistration _ = end.Token.Register(http.Abort);
            await serve(http);
        }
        finally
        {
            Interlocked.Decrement(ref _open);
        }
    }
}
