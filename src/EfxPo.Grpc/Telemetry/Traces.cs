using System.Diagnostics;
using EfxPo.Tracing;
using Google.Protobuf.Reflection;
using Grpc.Core;

namespace EfxPo.Grpc.Telemetry;

/// <summary>The server's spans and their attributes: sizes, probes and constructions, never anyone's values.</summary>
internal static class Traces
{
    public const string Batch = "efxpo.batch";
    public const string Receive = "efxpo.receive";
    public const string CallSourceName = "EfxPo.Grpc";

    // That of version 00. A later version may add fields after a dash.
    private const int TraceparentLength = 55;

    // ASP.NET Core's own span for a request costs more than a small solve even unsampled, and knows no gRPC status.
    private static readonly ActivitySource Calls = new(CallSourceName);

    private static readonly Dictionary<MethodDescriptor, string> CallNames =
        V1.AllocationService.Descriptor.Methods.ToDictionary(m => m, m => $"{m.Service.FullName}/{m.Name}");

    /// <summary>For the start of a span whose sampling is not known yet.</summary>
    public static DateTime NowIfListenedTo => SolveTrace.Source.HasListeners() ? DateTime.UtcNow : default;

    /// <summary>
    /// A child of the request's traceparent header if that is valid, else a new root. Null if it is not sampled, except
    /// for a stream, whose batches are sampled on their own and link to it.
    /// </summary>
    /// <param name="http">The call.</param>
    /// <param name="method">Its method in the contract, which says whether it is a stream. Null for the page's.</param>
    /// <param name="name">The span's name if there is no such method.</param>
    public static Activity? StartCall(HttpContext http, MethodDescriptor? method, string name)
    {
        if (!Calls.HasListeners())
        {
            return null;
        }

        // If an operator turns ASP.NET Core's request logging on, it starts a span that nothing records.
        Activity.Current = null;

        // Making a span only samples it. Starting it is what costs: it then flows through every await.
        Activity? span =
            Calls.CreateActivity(method is null ? name : CallNames[method], ActivityKind.Server, ParentOf(http));
        return span is { Recorded: true } || method is { IsClientStreaming: true } ? span?.Start() : null;
    }

    public static Activity StartUnrecordedCall(HttpContext http) => ParentOf(http) is var parent && parent != default
        ? new Activity("call").SetParentId(parent.TraceId, parent.SpanId).Start()
        : new Activity("call").Start();

    /// <summary>By OpenTelemetry's conventions for gRPC servers, under their current and earlier names.</summary>
    public static Activity DescribeCall(this Activity span, string method, HostString server, StatusCode status)
    {
        string name = Labels<StatusCode>.Of(status).ToUpperInvariant();
        bool isError = status is StatusCode.Unknown or StatusCode.DeadlineExceeded or StatusCode.Unimplemented
            or StatusCode.Internal or StatusCode.Unavailable or StatusCode.DataLoss;
        return span.SetTag("rpc.system.name", "grpc")
            .SetTag("rpc.response.status_code", name)
            .SetTag("server.address", server.Host)
            .SetTag("server.port", server.Port)
            .SetTag("error.type", isError ? name : null)
            .SetTag("rpc.system", "grpc")
            .SetTag("rpc.service", V1.AllocationService.Descriptor.FullName)
            .SetTag("rpc.method", method)
            .SetTag("rpc.grpc.status_code", (int)status)
            .SetStatus(isError ? ActivityStatusCode.Error : ActivityStatusCode.Unset);
    }

    public static Activity? StartReceive() => SolveTrace.StartChild(Activity.Current, Receive);

    public static Activity? StartWait(Activity? parent) => SolveTrace.StartChild(parent, "efxpo.wait");

    public static Activity? StartSend() => SolveTrace.StartChild(Activity.Current, "efxpo.send");

    /// <summary>For a call with one request message, whose batch is a child of the call.</summary>
    public static Activity? StartBatch() => SolveTrace.StartChild(Activity.Current, Batch);

    public static Activity? StartPreprocess(Activity? batch) => SolveTrace.StartChild(batch, Phases.Preprocess);

    public static Activity DescribeBatch(this Activity span, int instances) =>
        span.SetTag("efxpo.instances", instances);

    public static void DescribeFailure(this Activity span, V1.ErrorCode code) =>
        span.SetStatus(ActivityStatusCode.Error).SetTag("error.type", Labels<V1.ErrorCode>.Of(code));

    /// <summary>The default, which makes a root, unless the traceparent is valid.</summary>
    public static ActivityContext Parse(string? traceparent, string? tracestate = null)
    {
        if (traceparent is { Length: > TraceparentLength } and not ['0', '0', ..]
            && traceparent[TraceparentLength] == '-')
        {
            traceparent = traceparent[..TraceparentLength];
        }

        return ActivityContext.TryParse(traceparent, tracestate, isRemote: true, out var given) ? given : default;
    }

    private static ActivityContext ParentOf(HttpContext http) =>
        Parse(http.Request.Headers.TraceParent, http.Request.Headers.TraceState);
}

/// <summary>
/// The batch spans of one stream. A stream can last for days, so they are not children of its call but link to it.
/// </summary>
internal readonly struct StreamTrace
{
    private readonly ActivityLink[]? _links;

    /// <summary>Leaves the call's span behind, for the rest of the async method that calls it.</summary>
    public StreamTrace()
    {
        _links = Activity.Current is { } call ? [new ActivityLink(call.Context)] : null;
        IsListenedTo = SolveTrace.Source.HasListeners();
        Activity.Current = null;
    }

    public bool IsListenedTo { get; }

    /// <summary>A child of the traceparent if that is valid, else a new root. Null if it is not sampled.</summary>
    /// <param name="traceparent">The message's own.</param>
    /// <param name="announced">When it began to arrive. Its spans start late, since it holds its own parent.</param>
    public Activity? StartBatch(string? traceparent, DateTime announced)
    {
        ActivityContext parent = Traces.Parse(traceparent);
        Activity? span = SolveTrace.Source.CreateActivity(Traces.Batch, ActivityKind.Internal, parent, links: _links);
        if (span is not { Recorded: true })
        {
            return null;
        }

        span.SetStartTime(announced).Start();
        SolveTrace.Source.StartActivity(Traces.Receive, ActivityKind.Internal, span.Context, startTime: announced)
            ?.Dispose();
        Activity.Current = null;
        return span;
    }
}
