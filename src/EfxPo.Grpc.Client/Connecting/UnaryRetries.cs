using Grpc.Core;
using Grpc.Core.Interceptors;

namespace EfxPo.Grpc.Client.Connecting;

/// <summary>
/// Tries a unary call again when a stream would be. The channel's own retry policy sees only the status code, and sends
/// its last attempt without a message if that has to wait for a connection.
/// </summary>
internal sealed class UnaryRetries(EfxPoClientOptions options) : Interceptor
{
    private const int MostAttempts = 5;

    // A caller is not resumed later as a stream is, so the waits start longer: they add up to about two seconds.
    private const int SkippedDelays = 3;

    // A timer can fire a little early.
    private static readonly TimeSpan TimerSlack = TimeSpan.FromMilliseconds(20);

    public override TResponse BlockingUnaryCall<TRequest, TResponse>(
        TRequest request,
        ClientInterceptorContext<TRequest, TResponse> context,
        BlockingUnaryCallContinuation<TRequest, TResponse> continuation)
    {
        var retries = new Retries(options);
        for (int attempts = 1; ; attempts++)
        {
            try
            {
                return continuation(request, context);
            }
            catch (RpcException failure) when (Delay(retries, failure, attempts, context.Options) is { } delay)
            {
                context.Options.CancellationToken.WaitHandle.WaitOne(delay);
            }
        }
    }

    public override AsyncUnaryCall<TResponse> AsyncUnaryCall<TRequest, TResponse>(
        TRequest request,
        ClientInterceptorContext<TRequest, TResponse> context,
        AsyncUnaryCallContinuation<TRequest, TResponse> continuation)
    {
        var stop = CancellationTokenSource.CreateLinkedTokenSource(context.Options.CancellationToken);
        context = new(context.Method, context.Host, context.Options.WithCancellationToken(stop.Token));
        AsyncUnaryCall<TResponse> latest = continuation(request, context);
        Task<TResponse> response = RespondAsync();
        return new(
            response, _ => HeadersAsync(), _ => latest.GetStatus(), _ => latest.GetTrailers(), _ => Stop(), this);

        async Task<TResponse> RespondAsync()
        {
            using CancellationTokenSource _ = stop;
            var retries = new Retries(options);
            for (int attempts = 1; ; attempts++, latest = continuation(request, context))
            {
                try
                {
                    return await latest.ResponseAsync.ConfigureAwait(false);
                }
                catch (RpcException failure) when (Delay(retries, failure, attempts, context.Options) is { } delay)
                {
                    await Task.Delay(delay, stop.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                }
            }
        }

        async Task<Metadata> HeadersAsync()
        {
            await ((Task)response).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            return await latest.ResponseHeadersAsync.ConfigureAwait(false);
        }

        void Stop()
        {
            try
            {
                stop.Cancel();
            }
            catch (ObjectDisposedException)
            {
                // The call is over.
            }
        }
    }

    /// <summary>Null to give up. The call's token or deadline cuts a wait short, and fails the next try.</summary>
    private static TimeSpan? Delay(Retries retries, RpcException failure, int attempts, CallOptions call)
    {
        if (attempts == MostAttempts || call.CancellationToken.IsCancellationRequested || !retries.AllowsRetry(failure))
        {
            return null;
        }

        TimeSpan left = (call.Deadline ?? DateTime.MaxValue) - DateTime.UtcNow + TimerSlack;
        return TimeSpan.FromTicks(Math.Clamp(left.Ticks, 0, Retries.Delay(attempts + SkippedDelays).Ticks));
    }
}
