using System.Diagnostics;
using EfxPo.Tracing;

namespace EfxPo.Grpc.Telemetry;

/// <summary>The server's spans and their attributes: sizes, probes and constructions, never anyone's values.</summary>
internal static class Traces
{
    public const string Batch = "efxpo.batch";

    /// <summary>For a call with one request message, whose batch is a child of the call.</summary>
    public static Activity? StartBatch() => SolveTrace.Source.StartActivity(Batch);

    public static Activity? StartPreprocess(Activity? batch) => SolveTrace.StartChild(batch, SolveTrace.Preprocess);

    public static Activity DescribeBatch(this Activity span, int instances) =>
        span.Recorded ? span.SetTag("efxpo.instances", instances) : span;

    public static void DescribeSolve(this Activity span, int rows, long agents, Certificate certificate) => span
        .SetTag("efxpo.rows", rows)
        .SetTag("efxpo.agents", agents)
        .SetTag("efxpo.construction", Labels<Construction>.Of(certificate.Construction))
        .SetTag("efxpo.swapped", certificate.Swapped)
        .SetTag(SolveTrace.ProbesTag, certificate.Probes);

    public static void DescribeFailure(this Activity span, V1.ErrorCode code) =>
        span.SetStatus(ActivityStatusCode.Error).SetTag("error.type", Labels<V1.ErrorCode>.Of(code));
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

    /// <summary>A child of the traceparent if that is valid, else a new root.</summary>
    public Activity? StartBatch(string? traceparent)
    {
        ActivityContext parent = ActivityContext.TryParse(traceparent, null, isRemote: true, out var given)
            ? given
            : default;
        Activity? span = SolveTrace.Source.StartActivity(Traces.Batch, ActivityKind.Internal, parent, links: _links);
        Activity.Current = null;
        return span;
    }
}
