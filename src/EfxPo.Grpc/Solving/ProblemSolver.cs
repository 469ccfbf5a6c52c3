using System.Diagnostics;
using EfxPo.Grpc.Settings;
using EfxPo.Grpc.Telemetry;
using EfxPo.Grpc.Wire;
using EfxPo.Memory;
using EfxPo.Tracing;
using EfxPo.Work;

namespace EfxPo.Grpc.Solving;

/// <summary>Takes one problem from the wire, through a door of the library, to its answer. Thread-safe.</summary>
internal sealed class ProblemSolver(ServerSettings settings, ServerMetrics metrics, ILogger<ProblemSolver> log)
{
    /// <param name="layout">Where the problem lies.</param>
    /// <param name="source">The bytes that it lies in.</param>
    /// <param name="parent">The parent of its span, or null for none.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <returns>Exactly one of the two.</returns>
    public (V1.Division? Division, Failure? Failure) Divide(
        in ProblemLayout layout, ColumnSource source, Activity? parent, CancellationToken cancellation)
    {
        long started = Stopwatch.GetTimestamp();
        using SolveTrace? trace = Begin(layout, parent, SolveTrace.DivideSpan);
        if (layout.Check(settings.Limits) is { } refused)
        {
            return (null, refused.Record(trace, metrics));
        }

        try
        {
            using var words = new Scratch<ulong>(layout.WordsToDecode);
            Division division = Divider.Divide(layout.Decode(source, words.Span), Meter(cancellation), trace);
            trace?.Enter(Phases.Encode);
            trace?.Span.SetTag("efxpo.guarantee", Labels<Guarantee>.Of(division.Guarantee));
            metrics.CountDivided(division.Guarantee, layout.Cells, started);
            return (DivisionReply.From(division), null);
        }
        catch (Exception thrown) when (Failure.EndsOneAnswer(thrown))
        {
            return (null, Explain(thrown).Record(trace, metrics));
        }
    }

    /// <summary>For a problem that has passed <see cref="ProblemLimits.Check"/>.</summary>
    /// <exception cref="Admission.RefusedException">There is no answer.</exception>
    public V1.AuditResponse Audit(
        in ProblemLayout layout,
        ColumnSource source,
        ReadOnlySpan<ulong> copies,
        Activity? parent,
        CancellationToken cancellation)
    {
        using SolveTrace? trace = Begin(layout, parent, SolveTrace.AuditSpan);
        try
        {
            using var words = new Scratch<ulong>(layout.WordsToDecode);
            ProblemAudit audit = Verifier.Audit(layout.Decode(source, words.Span), copies, Meter(cancellation), trace);
            trace?.Enter(Phases.Encode);
            return DivisionReply.From(audit);
        }
        catch (Exception thrown) when (Failure.EndsOneAnswer(thrown))
        {
            Failure failure = Explain(thrown);
            trace?.Span.DescribeFailure(failure.Code);
            throw failure.ToRefusal();
        }
    }

    /// <summary>Gives what takes a failed problem's place in a list of results.</summary>
    public V1.Error Report(Failure failure)
    {
        metrics.CountRefusal(failure.Limit);
        return new V1.Error { Code = failure.Code, Message = failure.Message };
    }

    private static SolveTrace? Begin(in ProblemLayout layout, Activity? parent, string name)
    {
        var trace = SolveTrace.Start(parent, name);
        trace?.Span.SetTag("efxpo.rows", layout.Rows).SetTag("efxpo.kinds", layout.Kinds);
        trace?.Enter(Phases.Preprocess);
        return trace;
    }

    private WorkMeter Meter(CancellationToken cancellation) =>
        Workers.Allow(settings.Limits, cancellation).StartMeter();

    // The runtime's own ArgumentExceptions, which mean a bug, name a parameter or have a narrower type.
    private Failure Explain(Exception thrown) =>
        thrown is ArgumentException { ParamName: null } && thrown.GetType() == typeof(ArgumentException)
            ? Failure.Invalid(thrown.Message)
            : Failure.Of(thrown, settings.Limits, log);
}
