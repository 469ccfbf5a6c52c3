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
        var envelope = new Envelope(request.Span, V1.SolveRequest.InstanceFieldNumber)
        {
            OptionsField = V1.SolveRequest.OptionsFieldNumber,
        };
        while (envelope.TryRead(out WireReader message))
        {
            _instance.Merge(message);
        }

        _options = envelope.Options;
        var tally = new Tally(settings.Limits);
        AddOnlyPart(tally.AddInstance(_instance));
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
