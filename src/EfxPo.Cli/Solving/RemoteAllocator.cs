using System.Runtime.CompilerServices;
using EfxPo.Grpc.Client;
using EfxPo.V1;
using Google.Protobuf;

namespace EfxPo.Cli.Solving;

/// <summary>Sends the calls to a server. The client retries, and resumes a stream that breaks.</summary>
internal sealed class RemoteAllocator(string url, string? key) : IAllocator
{
    private readonly EfxPoClient _client = EfxPoClient.Create(url, new EfxPoClientOptions { ApiKey = key });

    public Task<SolveResponse> SolveAsync(SolveRequest request, CancellationToken cancellation) =>
        _client.Service.SolveAsync(request, cancellationToken: cancellation).ResponseAsync;

    public Task<VerifyResponse> VerifyAsync(VerifyRequest request, CancellationToken cancellation) =>
        _client.Service.VerifyAsync(request, cancellationToken: cancellation).ResponseAsync;

    public async IAsyncEnumerable<ReadOnlyMemory<byte>> SolveStreamAsync(
        IAsyncEnumerable<ReadOnlyMemory<byte>> groups,
        SolveOptions options,
        [EnumeratorCancellation] CancellationToken cancellation)
    {
        // A stream waits a minute for a server to come back. An empty call finds a wrong URL much sooner.
        await _client.Service.SolveBatchAsync(new SolveBatchRequest(), cancellationToken: cancellation);
        IAsyncEnumerable<Instance> instances =
            groups.SelectMany(group => SolveBatchRequest.Parser.ParseFrom(group.Span).Instances);
        await foreach (Result result in _client.SolveAsync(instances, options, cancellation))
        {
            yield return new SolveBatchResponse { Results = { result } }.ToByteArray();
        }
    }

    public void Dispose() => _client.Dispose();
}
