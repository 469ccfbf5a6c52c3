using EfxPo.Grpc.Settings;
using EfxPo.Grpc.Wire;

namespace EfxPo.Grpc.Solving;

/// <summary>A <see cref="V1.DivideRequest"/>: one part, whose failure is the call's.</summary>
internal sealed class DivideJob : Job
{
    private const int ProblemField = V1.DivideRequest.ProblemFieldNumber;

    private readonly ProblemSolver _solver;
    private readonly ProblemLayout _problem;

    public DivideJob(Request request, ServerSettings settings, ProblemSolver solver)
        : base(request)
    {
        _solver = solver;
        for (var reader = new WireReader(request.Span); reader.TryFind(ProblemField, out WireReader problem);)
        {
            _problem.Merge(problem);
        }

        var tally = new Tally(settings.Limits);
        tally.AddProblem(_problem, settings.Limits);
        tally.Charge(request);
        AddOnlyPart(Surcharge.Unknown);
    }

    protected override void Answer(Part part, Reply reply, CancellationToken cancellation)
    {
        var source = new ColumnSource(new WireReader(Request.Span), [ProblemField]);
        (V1.Division? division, Failure? failure) = _solver.Divide(_problem, source, Span, cancellation);
        reply.Add(failure is null ? new V1.DivideResponse { Division = division } : throw failure.ToRefusal());
    }
}
