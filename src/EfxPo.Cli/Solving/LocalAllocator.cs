using System.Buffers;
using System.Runtime.CompilerServices;
using EfxPo.Grpc.Settings;
using EfxPo.Grpc.Solving;
using EfxPo.Reports.Asking;
using EfxPo.V1;
using Google.Protobuf;
using Grpc.Core;
using Microsoft.Extensions.Configuration;

namespace EfxPo.Cli.Solving;

/// <summary>Answers in this process, under the limits that a server would take from the same environment.</summary>
internal sealed class LocalAllocator(ServerSettings? settings = null) : IAllocator
{
    private readonly LocalService _service =
        new(settings ?? SettingsReader.Read(new ConfigurationBuilder().AddEnvironmentVariables().Build()));

    public Task<DivideResponse> DivideAsync(DivideRequest request, CancellationToken cancellation) =>
        _service.DivideAsync(request, cancellation);

    public Task<AuditResponse> AuditAsync(AuditRequest request, CancellationToken cancellation) =>
        _service.AuditAsync(request, cancellation);

    public Task<SolveResponse> SolveAsync(SolveRequest request, CancellationToken cancellation) =>
        _service.SolveAsync(request, cancellation);

    public async Task<SegmentList> SolveAsync(SolveRequest request, int rows, CancellationToken cancellation)
    {
        var segments = new SegmentList(rows);
        await _service.SolveAsync(request, new MessageParser<SegmentReader>(() => new(segments)), cancellation);
        return segments;
    }

    public Task<VerifyResponse> VerifyAsync(VerifyRequest request, CancellationToken cancellation) =>
        _service.VerifyAsync(request, cancellation);

    public async IAsyncEnumerable<ReadOnlyMemory<byte>> SolveStreamAsync(
        IAsyncEnumerable<ReadOnlyMemory<byte>> groups,
        SolveOptions options,
        [EnumeratorCancellation] CancellationToken cancellation)
    {
        // The next group is read while this one is solved. A source in mid-read cannot be disposed of.
        IAsyncEnumerator<ReadOnlyMemory<byte>> source = groups.GetAsyncEnumerator(cancellation);
        Task<bool> ReadAhead() => Task.Run(() => source.MoveNextAsync().AsTask(), cancellation);

        ArrayBufferWriter<byte> request = new(), response = new();
        for (Task<bool> next = ReadAhead(); await next;)
        {
            request.ResetWrittenCount();
            request.Write(source.Current.Span);
            next = ReadAhead();
            new SolveBatchRequest { Options = options }.WriteTo(request);

            response.ResetWrittenCount();
            if (await TrySolveAsync(request.WrittenMemory, response, cancellation) is not null)
            {
                await SolveSinglyAsync(request.WrittenMemory, options, response, cancellation);
            }

            yield return response.WrittenMemory;
        }
    }

    public void Dispose() => _service.Dispose();

    // Limits apply to each instance alone, at its shortest encoding, whatever it happened to be read with.
    private async Task SolveSinglyAsync(
        ReadOnlyMemory<byte> group, SolveOptions options, IBufferWriter<byte> response, CancellationToken cancellation)
    {
        foreach (Instance instance in SolveBatchRequest.Parser.ParseFrom(group.Span).Instances)
        {
            byte[] request = new SolveBatchRequest { Instances = { instance }, Options = options }.ToByteArray();
            if (await TrySolveAsync(request, response, cancellation) is { } error)
            {
                new SolveBatchResponse { Results = { new Result { Id = instance.Id, Error = error } } }
                    .WriteTo(response);
            }
        }
    }

    /// <returns>The limit that the request is past, if any.</returns>
    private async Task<Error?> TrySolveAsync(
        ReadOnlyMemory<byte> request, IBufferWriter<byte> response, CancellationToken cancellation)
    {
        try
        {
            await _service.SolveBatchAsync(request, response, cancellation);
            return null;
        }
        catch (RpcException refused) when (refused.StatusCode == StatusCode.ResourceExhausted)
        {
            return new Error { Code = ErrorCode.LimitExceeded, Message = refused.Status.Detail };
        }
    }
}
