using EfxPo.Grpc.Settings;
using EfxPo.Grpc.Telemetry;
using EfxPo.Grpc.Wire;

namespace EfxPo.Grpc.Solving;

/// <summary>A <see cref="V1.SolveRequest"/>: one part, whose failure is the call's.</summary>
internal sealed class SolveJob : Job
{
    private static readonly int[] AgentsPath = [V1.SolveRequest.InstanceFieldNumber, V1.Instance.AgentsFieldNumber];

    private readonly InstanceSolver _solver;
    private readonly InstanceLayout _instance;
    private readonly SolveOptions _options;

    public SolveJob(Request request, ServerSettings settings, InstanceSolver solver)
        : base(request)
    {
        _solver = solver;
        var reader = new WireReader(request.Span);
        while (reader.TryReadTag(out uint tag))
        {
            switch (Tag.Split(tag))
            {
                case (V1.SolveRequest.InstanceFieldNumber, Tag.Delimited):
                    _instance.Merge(reader.ReadMessage());
                    break;
                case (V1.SolveRequest.OptionsFieldNumber, Tag.Delimited):
                    _options = SmallMessages.MergeOptions(_options, reader.ReadMessage());
                    break;
                default:
                    reader.Skip(tag);
                    break;
            }
        }

        var tally = new Tally(settings.Limits);
        AddToParts(0, request.Length, tally.AddInstance(_instance));
        tally.Charge(request);
    }

    protected override void Answer(Part part, Reply reply, CancellationToken cancellation)
    {
        using ServerMetrics.Burst _ = _solver.BeginBurst();
        using var writer = new AllocationWriter(_options);
        var source = new ColumnSource(new WireReader(Request.Span), AgentsPath);
        if (_solver.Solve(_instance, source, writer, ResultWriter.Alone(reply), Span, cancellation) is { } failure)
        {
            throw failure.ToRefusal();
        }
    }
}
