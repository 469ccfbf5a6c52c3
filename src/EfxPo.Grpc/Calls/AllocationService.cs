using System.Diagnostics;
using EfxPo.Grpc.Admission;
using EfxPo.Grpc.Settings;
using EfxPo.Grpc.Solving;
using EfxPo.Grpc.Telemetry;
using EfxPo.Grpc.Wire;
using Google.Protobuf.Reflection;
using Grpc.Core;

namespace EfxPo.Grpc.Calls;

/// <summary>
/// The gRPC edge: admits a call, carries its messages to and from the <see cref="Engine"/>, and sets its status.
/// </summary>
internal sealed class AllocationService(
    ServerSettings settings, Gate gate, MemoryBudget budget, Workers workers, Engine engine, CallLog calls)
{
    internal delegate Task Handler(RequestReader requests, ReplyWriter replies, CancellationToken cancellation);

    /// <summary>Each method of the contract, by name.</summary>
    public Dictionary<string, Handler> Handlers => new()
    {
        ["Solve"] = Unary(engine.SolveAsync),
        ["SolveBatch"] = Unary(engine.SolveBatchAsync),
        ["SolveStream"] = Streaming(engine.SolveStreamAsync),
        ["SolveColumns"] = Streaming(engine.SolveColumnsAsync),
        ["Sweep"] = SweepAsync,
        ["Verify"] = Unary(engine.VerifyAsync),
        ["Divide"] = Unary(engine.DivideAsync),
        ["DivideStream"] = Streaming(engine.DivideStreamAsync),
        ["Audit"] = Unary(engine.AuditAsync),
    };

    public async Task ServeAsync(
        MethodDescriptor method, Handler handler, IServerStreamWriter<Reply> replies, ServerCallContext call)
    {
        HttpContext http = call.GetHttpContext();
        CallLog.Entry entry = calls.Begin(http, method);
        try
        {
            using Gate.Pass pass = gate.Admit(http, isStream: method.IsServerStreaming);
            using var requests = new RequestReader(http, settings, budget, workers);
            if (method.IsClientStreaming)
            {
                // Some clients send nothing until they have headers. Other calls keep theirs back, to stay retriable.
                await call.WriteResponseHeadersAsync(Metadata.Empty);
            }

            await handler(requests, new ReplyWriter(replies, http, settings.Timeouts.Write), call.CancellationToken);
            entry.Succeed();
        }
        catch (Exception failure)
        {
            // Set and not thrown: gRPC logs a thrown status with its message, which may quote a caller's value.
            call.Status = entry.Fail(failure, call.Deadline);
            foreach (Metadata.Entry trailer in (failure as RefusedException)?.Trailers ?? Metadata.Empty)
            {
                call.ResponseTrailers.Add(trailer);
            }
        }
    }

    private static Handler Unary(UnaryMethod method) => async (requests, replies, cancellation) =>
    {
        using Request request = await requests.ReadOnlyMessageAsync(cancellation);
        Reply reply = await method(request, cancellation);
        using Activity? span = Traces.StartSend();
        await replies.SendAsync(reply, moreFollows: true);
    };

    private Handler Streaming(StreamMethod method) => (requests, replies, cancellation) =>
        method(stop => requests.ReadNextAsync(gate.Closed, stop), replies.SendAsync, cancellation);

    private async Task SweepAsync(RequestReader requests, ReplyWriter replies, CancellationToken cancellation)
    {
        using Request request = await requests.ReadOnlyMessageAsync(cancellation);
        await engine.SweepAsync(request, replies.SendAsync, cancellation);
    }
}
