using System.Buffers;
using System.Diagnostics;
using EfxPo.Grpc.Admission;
using EfxPo.Grpc.Settings;
using EfxPo.Grpc.Solving;
using EfxPo.Grpc.Telemetry;
using EfxPo.Grpc.Wire;
using Google.Protobuf.Reflection;
using Grpc.Core;

namespace EfxPo.Grpc.Http;

/// <summary>The JSON edge: admits a call, and turns JSON into protobuf for the <see cref="Engine"/> and back.</summary>
internal sealed class JsonEdge(ServerSettings settings, Gate gate, MemoryBudget budget, Workers workers, CallLog calls)
{
    // The reply in one piece, and as text in a buffer that grows by doubling, for each of its encoded bytes.
    private const int ReplyGrowth = 24;
    private const int BytesPerWrite = 64 * 1024;

    // The limit on size is for the text. Encoded it can be four times as long, which the budget alone bounds.
    private static readonly LimitSettings AnyLength = new() { MaxMessageBytes = Array.MaxLength };

    /// <param name="name">The method's name in the contract.</param>
    /// <param name="answer">The engine's method of that name.</param>
    public RequestDelegate Serve(string name, UnaryMethod answer)
    {
        MethodDescriptor method = V1.AllocationService.Descriptor.FindMethodByName(name);
        return Post(http => calls.Begin(http, method), async http =>
        {
            using Request request = await ReadAsync(http, JsonShape.Of(method.InputType));
            using Reply reply = await answer(request, http.RequestAborted);

            using Activity? span = Traces.StartSend();
            long growth = (long)ReplyGrowth * reply.Length;
            request.Lease.Resize(request.Lease.Bytes + growth);
            await SendAsync(http, await workers.Run(
                growth, reply, it => Format(it, method.OutputType), http.RequestAborted, span));
        });
    }

    /// <summary>Serves a call that is not in the contract.</summary>
    /// <param name="name">What metrics, spans and the log call it.</param>
    /// <param name="answer">Gives JSON, and charges what it needs to the body's lease.</param>
    public RequestDelegate ServeText(
        string name, Func<JsonBody, CancellationToken, ValueTask<ReadOnlyMemory<byte>>> answer) =>
        Post(http => calls.Begin(http, name), async http =>
        {
            using var body = new JsonBody(settings, budget);
            await body.ReadAsync(http);
            await SendAsync(http, await answer(body, http.RequestAborted));
        });

    private static ReadOnlyMemory<byte> Format(Reply reply, MessageDescriptor type)
    {
        var whole = new ArrayBufferWriter<byte>(reply.Length + 1);
        reply.CopyTo(whole);
        var json = new ArrayBufferWriter<byte>();
        JsonWriter.WriteLine(whole.WrittenSpan, JsonShape.Of(type), json);
        return json.WrittenMemory;
    }

    // Routing would not answer 405 itself: gRPC has a route that matches any path of two parts.
    private RequestDelegate Post(Func<HttpContext, CallLog.Entry> begin, RequestDelegate respond) => http =>
        HttpMethods.IsPost(http.Request.Method)
            ? ServeAsync(http, begin, respond)
            : ErrorReply.WriteWrongMethodAsync(http);

    private async Task ServeAsync(HttpContext http, Func<HttpContext, CallLog.Entry> begin, RequestDelegate respond)
    {
        http.Response.Headers.XContentTypeOptions = "nosniff";
        CallLog.Entry entry = begin(http);
        try
        {
            using Gate.Pass pass = gate.Admit(http, isStream: false);
            await respond(http);
            entry.Succeed();
        }
        catch (Exception failure)
        {
            Status status = entry.Fail(failure, deadline: DateTime.MaxValue);
            if (http.Response.HasStarted || status.StatusCode == StatusCode.Cancelled)
            {
                http.Abort();
                return;
            }

            await ErrorReply.WriteAsync(http, status, (failure as RefusedException)?.Limit);
        }
    }

    private async Task<Request> ReadAsync(HttpContext http, JsonShape type)
    {
        using Activity? span = Traces.StartReceive();
        using var body = new JsonBody(settings, budget);
        await body.ReadAsync(http);
        CancellationToken cancellation = http.RequestAborted;

        // Reading text takes several times as long as solving as many bytes.
        return await workers.Run(4L * body.Length, body, Transcode, cancellation, span);

        Request Transcode(JsonBody body)
        {
            long length = JsonTranscoder.Encode(body.Text, type, target: [], cancellation);
            Request request = body.HandOver(length, AnyLength);
            try
            {
                JsonTranscoder.Encode(body.Text, type, request.Memory.Span, cancellation);
                return request;
            }
            catch
            {
                request.Dispose();
                throw;
            }
        }
    }

    /// <summary>Writes a piece at a time, because Kestrel copies what it is given.</summary>
    private async Task SendAsync(HttpContext http, ReadOnlyMemory<byte> json)
    {
        http.Response.ContentType = "application/json; charset=utf-8";
        http.Response.ContentLength = json.Length;
        using var patience = new CancellationTokenSource(settings.Timeouts.Write);
        try
        {
            for (int start = 0; start < json.Length; start += BytesPerWrite)
            {
                int length = Math.Min(BytesPerWrite, json.Length - start);
                await http.Response.Body.WriteAsync(json.Slice(start, length), patience.Token);
            }
        }
        catch (OperationCanceledException) when (patience.IsCancellationRequested)
        {
            throw Refusals.TryAgain("the reply was not read in time", "Timeouts", nameof(TimeoutSettings.Write));
        }
    }
}
