using System.Collections.Concurrent;
using EfxPo.V1;
using Grpc.Core;
using Grpc.Core.Interceptors;

namespace EfxPo.Grpc.Client.Decoding;

/// <summary>Holds every call of the generated client to its <see cref="Guarantees"/>.</summary>
internal sealed class GuaranteeCheck : Interceptor
{
    public override TResponse BlockingUnaryCall<TRequest, TResponse>(
        TRequest request,
        ClientInterceptorContext<TRequest, TResponse> context,
        BlockingUnaryCallContinuation<TRequest, TResponse> continuation) =>
        new Ledger().Sent(request).Checked(continuation(request, context));

    public override AsyncUnaryCall<TResponse> AsyncUnaryCall<TRequest, TResponse>(
        TRequest request,
        ClientInterceptorContext<TRequest, TResponse> context,
        AsyncUnaryCallContinuation<TRequest, TResponse> continuation)
    {
        Ledger ledger = new Ledger().Sent(request);
        AsyncUnaryCall<TResponse> call = continuation(request, context);
        return new(CheckAsync(), _ => call.ResponseHeadersAsync, _ => call.GetStatus(), _ => call.GetTrailers(),
            _ => call.Dispose(), call);

        async Task<TResponse> CheckAsync() => ledger.Checked(await call.ResponseAsync.ConfigureAwait(false));
    }

    public override AsyncServerStreamingCall<TResponse> AsyncServerStreamingCall<TRequest, TResponse>(
        TRequest request,
        ClientInterceptorContext<TRequest, TResponse> context,
        AsyncServerStreamingCallContinuation<TRequest, TResponse> continuation)
    {
        Ledger ledger = new Ledger().Sent(request);
        AsyncServerStreamingCall<TResponse> call = continuation(request, context);
        var replies = new Reader<TResponse>(call.ResponseStream, ledger);
        return new(replies, call.ResponseHeadersAsync, call.GetStatus, call.GetTrailers, call.Dispose);
    }

    public override AsyncDuplexStreamingCall<TRequest, TResponse> AsyncDuplexStreamingCall<TRequest, TResponse>(
        ClientInterceptorContext<TRequest, TResponse> context,
        AsyncDuplexStreamingCallContinuation<TRequest, TResponse> continuation)
    {
        var ledger = new Ledger();
        AsyncDuplexStreamingCall<TRequest, TResponse> call = continuation(context);
        var requests = new Writer<TRequest>(call.RequestStream, ledger);
        var replies = new Reader<TResponse>(call.ResponseStream, ledger);
        return new(requests, replies, call.ResponseHeadersAsync, call.GetStatus, call.GetTrailers, call.Dispose);
    }

    /// <summary>For each answer that a call is owed, in order, whether it needs a guarantee.</summary>
    private sealed class Ledger
    {
        private readonly ConcurrentQueue<bool> _owed = [];

        public Ledger Sent(object? request)
        {
            IEnumerable<bool> needs = request switch
            {
                SolveRequest one => [Needs(one.Instance)],
                VerifyRequest audit => [Needs(audit.Instance)],
                SolveBatchRequest batch => batch.Instances.Select(Needs),
                SolveStreamRequest batch => batch.Instances.Select(Needs),
                SweepRequest sweep =>
                    Enumerable.Repeat(Guarantees.AreNeeded(sweep.Agents, sweep.Rules), sweep.Supplies.Count),
                _ => [],
            };
            foreach (bool need in needs)
            {
                _owed.Enqueue(need);
            }

            return this;
        }

        public T Checked<T>(T reply)
        {
            IEnumerable<bool> lacks = reply switch
            {
                SolveResponse one => [Guarantees.IsMissing(one.Allocation)],
                VerifyResponse audit => [audit.Rules is null],
                SolveBatchResponse many => many.Results.Select(Lacks),
                SolveStreamResponse many => many.Results.Select(Lacks),
                SweepResponse many => many.Results.Select(Lacks),
                _ => [],
            };
            foreach (bool isMissing in lacks)
            {
                if (_owed.TryDequeue(out bool isNeeded) && isNeeded && isMissing)
                {
                    throw Guarantees.Ignored();
                }
            }

            return reply;
        }

        private static bool Needs(Instance? instance) => Guarantees.AreNeeded(instance?.Agents, instance?.Rules);

        private static bool Lacks(Result result) => Guarantees.IsMissing(result.Allocation);
    }

    private sealed class Writer<T>(IClientStreamWriter<T> requests, Ledger ledger) : IClientStreamWriter<T>
    {
        public WriteOptions? WriteOptions { get => requests.WriteOptions; set => requests.WriteOptions = value; }

        public Task WriteAsync(T message) => WriteAsync(message, CancellationToken.None);

        public Task WriteAsync(T message, CancellationToken cancellationToken)
        {
            ledger.Sent(message);
            return requests.WriteAsync(message, cancellationToken);
        }

        public Task CompleteAsync() => requests.CompleteAsync();
    }

    private sealed class Reader<T>(IAsyncStreamReader<T> replies, Ledger ledger) : IAsyncStreamReader<T>
    {
        public T Current { get; private set; } = default!;

        public async Task<bool> MoveNext(CancellationToken cancellationToken)
        {
            bool hasReply = await replies.MoveNext(cancellationToken).ConfigureAwait(false);
            Current = hasReply ? ledger.Checked(replies.Current) : default!;
            return hasReply;
        }
    }
}
