using System.Net;
using System.Runtime.CompilerServices;
using EfxPo.Cli.Terminals;
using EfxPo.Grpc.Client;
using EfxPo.V1;
using Google.Protobuf;
using Grpc.Core;

namespace EfxPo.Cli.Solving;

/// <summary>Sends the calls to a server. The client retries, and resumes a stream that breaks.</summary>
internal sealed class RemoteAllocator : IAllocator
{
    // A ping waits behind as much as 768 KiB of a table's upload, during which the server says nothing.
    private static readonly TimeSpan UploadPingTimeout = TimeSpan.FromMinutes(2);

    // Each connects only if it is used.
    private readonly EfxPoClient _tables;
    private readonly EfxPoClient _batches;
    private readonly Diagnosis _diagnosis;

    public RemoteAllocator(Uri server, string? key, Handshake tls)
    {
        EfxPoClient Client(TimeSpan? pingTimeout) => EfxPoClient.Create(server.AbsoluteUri, new EfxPoClientOptions
        {
            ApiKey = key,
            ConfigureChannel = channel =>
            {
                var handler = (SocketsHttpHandler)channel.HttpHandler!;
                handler.KeepAlivePingTimeout = pingTimeout ?? handler.KeepAlivePingTimeout;
                tls.Configure(handler.SslOptions);
            },
        });

        (_tables, _batches) = (Client(UploadPingTimeout), Client(pingTimeout: null));
        IWebProxy proxy = HttpClient.DefaultProxy;
        bool isTunnelled = server.Scheme == Uri.UriSchemeHttps && !proxy.IsBypassed(server);
        _diagnosis = new Diagnosis(server, tls, isTunnelled ? proxy.GetProxy(server) : null);
    }

    public async Task<DivideResponse> DivideAsync(DivideRequest request, CancellationToken cancellation) =>
        await ExplainedAsync(_tables.Service.DivideAsync(request, cancellationToken: cancellation));

    public async Task<AuditResponse> AuditAsync(AuditRequest request, CancellationToken cancellation) =>
        await ExplainedAsync(_tables.Service.AuditAsync(request, cancellationToken: cancellation));

    public async Task<SolveResponse> SolveAsync(SolveRequest request, CancellationToken cancellation) =>
        await ExplainedAsync(_tables.Service.SolveAsync(request, cancellationToken: cancellation));

    public async Task<VerifyResponse> VerifyAsync(VerifyRequest request, CancellationToken cancellation) =>
        await ExplainedAsync(_tables.Service.VerifyAsync(request, cancellationToken: cancellation));

    public async IAsyncEnumerable<ReadOnlyMemory<byte>> SolveStreamAsync(
        IAsyncEnumerable<ReadOnlyMemory<byte>> groups,
        SolveOptions options,
        [EnumeratorCancellation] CancellationToken cancellation)
    {
        // A stream waits a minute for a server to come back. An empty call finds a wrong URL much sooner.
        await ExplainedAsync(_batches.Service.SolveBatchAsync(new(), cancellationToken: cancellation));
        IAsyncEnumerable<Instance> instances =
            groups.SelectMany(group => SolveBatchRequest.Parser.ParseFrom(group.Span).Instances);
        await using IAsyncEnumerator<Result> results =
            _batches.SolveAsync(instances, options, cancellation).GetAsyncEnumerator(cancellation);
        while (await ExplainedAsync(results.MoveNextAsync()))
        {
            yield return new SolveBatchResponse { Results = { results.Current } }.ToByteArray();
        }
    }

    public void Dispose()
    {
        _tables.Dispose();
        _batches.Dispose();
    }

    private ValueTask<T> ExplainedAsync<T>(AsyncUnaryCall<T> call) =>
        ExplainedAsync(new ValueTask<T>(call.ResponseAsync));

    private async ValueTask<T> ExplainedAsync<T>(ValueTask<T> step)
    {
        try
        {
            return await step;
        }
        catch (RpcException failure) when (_diagnosis.Of(failure.Status) is { } cause)
        {
            throw new ToolException(cause, ExitCode.Unavailable);
        }
    }
}
