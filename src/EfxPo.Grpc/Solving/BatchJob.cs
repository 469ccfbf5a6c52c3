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
        var reader = new WireReader(request.Span);
        for (int start = 0; reader.TryReadTag(out uint tag); start = reader.Position)
        {
            switch (Tag.Split(tag))
            {
                case (InstancesField, Tag.Delimited):
                    InstanceLayout instance = default;
                    instance.Merge(reader.ReadMessage());
                    AddToParts(start, reader.Position, tally.AddInstance(instance));
                    break;
                case (V1.SolveStreamRequest.OptionsFieldNumber, Tag.Delimited):
                    _options = SmallMessages.MergeOptions(_options, reader.ReadMessage());
                    break;
                case (V1.SolveStreamRequest.TraceparentFieldNumber, Tag.Delimited) when isStreamed:
                    TraceparentBytes = reader.ReadString();
                    break;
                default:
                    reader.Skip(tag);
                    break;
            }
        }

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
