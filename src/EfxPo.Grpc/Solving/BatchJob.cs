using System.Diagnostics;
using EfxPo.Grpc.Settings;
using EfxPo.Grpc.Telemetry;
using EfxPo.Grpc.Wire;

namespace EfxPo.Grpc.Solving;

/// <summary>
/// A <see cref="V1.SolveStreamRequest"/>, or a <see cref="V1.SolveBatchRequest"/>, which lacks its last field.
/// </summary>
internal sealed class BatchJob : StreamedJob
{
    private const int InstancesField = V1.SolveStreamRequest.InstancesFieldNumber;

    private static readonly int[] AgentsPath = [V1.Instance.AgentsFieldNumber];

    private readonly InstanceSolver _solver;
    private readonly int _tracedInstances;
    private readonly SolveOptions _options;

    /// <summary>Scans the whole request, so that a malformed or oversized one gets no answers at all.</summary>
    public BatchJob(Request request, bool isStreamed, ServerSettings settings, InstanceSolver solver)
        : base(request)
    {
        _solver = solver;
        _tracedInstances = settings.Tracing.InstancesPerBatch;

        var tally = new Tally(settings.Limits, settings.Workers);
        var envelope = new Envelope(request.Span, InstancesField)
        {
            OptionsField = V1.SolveStreamRequest.OptionsFieldNumber,
            TraceparentField = isStreamed ? V1.SolveStreamRequest.TraceparentFieldNumber : 0,
        };
        while (envelope.TryRead(out WireReader message))
        {
            InstanceLayout instance = default;
            instance.Merge(message);
            AddToParts(envelope.Latest, tally.AddInstance(instance));
        }

        (_options, TraceparentBytes) = (envelope.Options, envelope.Traceparent);
        tally.Charge(request);
    }

    protected override void Answer(Part part, Reply reply, CancellationToken cancellation)
    {
        using ServerMetrics.Burst _ = _solver.BeginBurst();
        using var writer = new AllocationWriter(_options);
        var reader = new WireReader(Request.Span, part.Bytes);
        for (int index = part.FirstResult; reader.TryFind(InstancesField, out WireReader message);)
        {
            cancellation.ThrowIfCancellationRequested();
            InstanceLayout instance = default;
            instance.Merge(message);

            var result = ResultWriter.Listed(reply, Echo(instance.Id));
            var source = new ColumnSource(message, AgentsPath);
            Activity? parent = index++ < _tracedInstances ? Span : null;
            _solver.Report(_solver.Solve(instance, source, writer, result, parent, cancellation), result);
        }
    }
}
