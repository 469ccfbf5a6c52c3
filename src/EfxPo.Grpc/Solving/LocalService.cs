using System.Buffers;
using EfxPo.Grpc.Admission;
using EfxPo.Grpc.Settings;
using EfxPo.Grpc.Telemetry;
using EfxPo.Grpc.Wire;
using Google.Protobuf;
using Grpc.Core;
using Microsoft.Extensions.Logging.Abstractions;

namespace EfxPo.Grpc.Solving;

/// <summary>
/// The service without a network: the same answers and limits, and the same <see cref="RpcException"/>s that a client
/// would see. Thread-safe.
/// </summary>
internal sealed class LocalService : IDisposable
{
    private readonly ServerSettings _settings;
    private readonly MemoryBudget _budget;
    private readonly ServerMetrics _metrics = new();
    private readonly Workers _workers;
    private readonly Engine _engine;

    public LocalService(ServerSettings? settings = null)
    {
        _settings = settings ?? new ServerSettings();
        _budget = new MemoryBudget(_settings);
        _workers = new Workers(_settings, _metrics);
        _engine = new Engine(
            _settings,
            new InstanceSolver(_settings, _metrics, NullLogger<InstanceSolver>.Instance),
            new ProblemSolver(_settings, _metrics, NullLogger<ProblemSolver>.Instance),
            _workers);
    }

    public Task<V1.SolveResponse> SolveAsync(V1.SolveRequest request, CancellationToken cancellation) =>
        CallAsync(request, _engine.SolveAsync, V1.SolveResponse.Parser, cancellation);

    /// <summary>For a caller with its own reader of a <see cref="V1.SolveResponse"/>.</summary>
    public Task<T> SolveAsync<T>(V1.SolveRequest request, MessageParser<T> parser, CancellationToken cancellation)
        where T : IMessage<T> => CallAsync(request, _engine.SolveAsync, parser, cancellation);

    /// <summary>Answers an encoded <see cref="V1.SolveBatchRequest"/>, and writes nothing if it is refused.</summary>
    public async Task SolveBatchAsync(
        ReadOnlyMemory<byte> message, IBufferWriter<byte> response, CancellationToken cancellation)
    {
        try
        {
            using var request = new Request(message.Length, _settings.Limits, _budget);
            message.CopyTo(request.Memory);
            using Reply reply = await _engine.SolveBatchAsync(request, cancellation);
            reply.CopyTo(response);
        }
        catch (RefusedException refused)
        {
            throw AsSeenByClient(refused);
        }
    }

    public Task<V1.VerifyResponse> VerifyAsync(V1.VerifyRequest request, CancellationToken cancellation) =>
        CallAsync(request, _engine.VerifyAsync, V1.VerifyResponse.Parser, cancellation);

    public Task<V1.DivideResponse> DivideAsync(V1.DivideRequest request, CancellationToken cancellation) =>
        CallAsync(request, _engine.DivideAsync, V1.DivideResponse.Parser, cancellation);

    public Task<V1.AuditResponse> AuditAsync(V1.AuditRequest request, CancellationToken cancellation) =>
        CallAsync(request, _engine.AuditAsync, V1.AuditResponse.Parser, cancellation);

    public void Dispose()
    {
        _workers.Dispose();
        _metrics.Dispose();
    }

    private static RpcException AsSeenByClient(RefusedException refused) =>
        new(new Status(refused.Code, refused.Message), refused.Trailers);

    private async Task<T> CallAsync<T>(
        IMessage message, UnaryMethod method, MessageParser<T> parser, CancellationToken cancellation)
        where T : IMessage<T>
    {
        try
        {
            using var request = Request.From(message, _settings.Limits, _budget);
            using Reply reply = await method(request, cancellation);
            return (T)reply.Parse(parser);
        }
        catch (RefusedException refused)
        {
            throw AsSeenByClient(refused);
        }
    }
}
