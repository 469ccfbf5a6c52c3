using System.Buffers;
using System.Collections.Concurrent;
using Grpc.Core;
using Grpc.Core.Interceptors;
using Grpc.Net.Client;

namespace EfxPo.Grpc.Client.Tests;

/// <summary>A client on a plain channel, with a record of the streams that it opens and the batches that it sends.</summary>
public sealed class Wiretap : Interceptor, IDisposable
{
    private readonly GrpcChannel _channel;
    private int _calls;

    public Wiretap(Uri address, EfxPoClientOptions? options = null)
    {
        _channel = GrpcChannel.ForAddress(address);
        Client = new EfxPoClient(_channel.Intercept(this), options);
    }

    public EfxPoClient Client { get; }

    /// <summary>How much later each reply of a stream comes.</summary>
    public TimeSpan ReplyDelay { get; init; }

    /// <summary>What becomes of a stream's failure before the client sees it.</summary>
    public Func<RpcException, RpcException> Alter { get; init; } = failure => failure;

    public int Calls => _calls;

    public ConcurrentQueue<V1.SolveStreamRequest> Sent { get; } = [];

    public ConcurrentQueue<V1.SolveColumnsRequest> SentColumns { get; } = [];

    public override AsyncDuplexStreamingCall<TRequest, TResponse> AsyncDuplexStreamingCall<TRequest, TResponse>(
        ClientInterceptorContext<TRequest, TResponse> context, AsyncDuplexStreamingCallContinuation<TRequest, TResponse> continuation)
    {
        Interlocked.Increment(ref _calls);
        Method<TRequest, TResponse> method = context.Method;
        Marshaller<TRequest> recording = Marshallers.Create(
            (request, wire) =>
            {
                var copy = new Copy();
                method.RequestMarshaller.ContextualSerializer(request, copy);
                if (copy.Bytes.WrittenCount > 0 && method.Name is "SolveColumns")
                {
                    SentColumns.Enqueue(V1.SolveColumnsRequest.Parser.ParseFrom(copy.Bytes.WrittenSpan));
                }
                else if (copy.Bytes.WrittenCount > 0 && method.Name is "SolveStream")
                {
                    Sent.Enqueue(V1.SolveStreamRequest.Parser.ParseFrom(copy.Bytes.WrittenSpan));
                }

                wire.Complete(copy.Bytes.WrittenSpan.ToArray());
            },
            method.RequestMarshaller.ContextualDeserializer);
        var call = continuation(new(new(method.Type, method.ServiceName, method.Name, recording, method.ResponseMarshaller), context.Host, context.Options));
        var replies = new Replies<TResponse>(call.ResponseStream, this, context.Options.CancellationToken);
        return new(call.RequestStream, replies, call.ResponseHeadersAsync, call.GetStatus, call.GetTrailers, call.Dispose);
    }

    public void Dispose() => _channel.Dispose();

    private sealed class Replies<T>(IAsyncStreamReader<T> real, Wiretap tap, CancellationToken ended) : IAsyncStreamReader<T>
    {
        public T Current => real.Current;

        public async Task<bool> MoveNext(CancellationToken cancellationToken)
        {
            try
            {
                await Task.Delay(tap.ReplyDelay, ended);
                return await real.MoveNext(cancellationToken);
            }
            catch (RpcException failure)
            {
                throw tap.Alter(failure);
            }
        }
    }

    private sealed class Copy : SerializationContext
    {
        public ArrayBufferWriter<byte> Bytes { get; } = new();

        public override IBufferWriter<byte> GetBufferWriter() => Bytes;

        public override void Complete()
        {
        }
    }
}
