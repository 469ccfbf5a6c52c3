using EfxPo.Grpc.Admission;
using EfxPo.Grpc.Settings;
using EfxPo.Grpc.Solving;
using EfxPo.Grpc.Wire;
using EfxPo.Reports.Asking;
using Google.Protobuf;
using Grpc.Core;

namespace EfxPo.Grpc.Http;

/// <summary>
/// Puts the questions of one of the page's calls to the engine, under the limits of any other request. Only an invalid
/// one is a <see cref="RpcException"/>, which reports tell in the table's names; other refusals end the call.
/// </summary>
internal sealed class EngineService(ServerSettings settings, Engine engine, MemoryBudget budget) : IService
{
    // A plan of many rounds is a stream of problems in one call, and may take no longer than a stream.
    private readonly Lifetime _life = Lifetime.About(settings.Timeouts.MaxStreamAge);

    public Task<V1.DivideResponse> DivideAsync(V1.DivideRequest request, CancellationToken cancellation) =>
        CallAsync(request, engine.DivideAsync, V1.DivideResponse.Parser, cancellation);

    public Task<V1.AuditResponse> AuditAsync(V1.AuditRequest request, CancellationToken cancellation) =>
        CallAsync(request, engine.AuditAsync, V1.AuditResponse.Parser, cancellation);

    public Task<V1.SolveResponse> SolveAsync(V1.SolveRequest request, CancellationToken cancellation) =>
        CallAsync(request, engine.SolveAsync, V1.SolveResponse.Parser, cancellation);

    public Task<V1.VerifyResponse> VerifyAsync(V1.VerifyRequest request, CancellationToken cancellation) =>
        CallAsync(request, engine.VerifyAsync, V1.VerifyResponse.Parser, cancellation);

    private async Task<T> CallAsync<T>(
        IMessage message, UnaryMethod method, MessageParser<T> parser, CancellationToken cancellation)
        where T : IMessage<T>
    {
        // Tiny work runs on the caller's thread, which a thousand rounds of it must not keep.
        await Task.Yield();
        if (_life.IsOver)
        {
            const string Limit = nameof(TimeoutSettings.MaxStreamAge);
            throw new RefusedException(
                StatusCode.ResourceExhausted, $"the rounds take too long (EfxPo:Timeouts:{Limit}): plan fewer", Limit);
        }

        try
        {
            using var request = Request.From(message, settings.Limits, budget);
            using Reply reply = await method(request, cancellation);
            return (T)reply.Parse(parser);
        }
        catch (RefusedException refused) when (refused.Code == StatusCode.InvalidArgument)
        {
            throw new RpcException(new Status(refused.Code, refused.Message));
        }
    }
}
