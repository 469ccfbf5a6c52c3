using System.Diagnostics;
using System.Text;
using EfxPo.Grpc.Settings;
using EfxPo.Grpc.Wire;

namespace EfxPo.Grpc.Solving;

/// <summary>A <see cref="V1.DivideStreamRequest"/>.</summary>
internal sealed class DivideStreamJob : StreamedJob
{
    private const int ProblemsField = V1.DivideStreamRequest.ProblemsFieldNumber;

    // Few problems to a part, since each may be searched for.
    private const int MostInPart = 32;

    private static readonly Surcharge Usual = new(MostSurchargeInPart / MostInPart, Segments: 0);

    private readonly ProblemSolver _solver;
    private readonly int _tracedProblems;

    /// <summary>Scans the whole request, so that a malformed or oversized one gets no answers at all.</summary>
    public DivideStreamJob(Request request, ServerSettings settings, ProblemSolver solver)
        : base(request)
    {
        _solver = solver;
        _tracedProblems = settings.Tracing.InstancesPerBatch;

        var tally = new Tally(settings.Limits, settings.Workers);
        var envelope = new Envelope(request.Span, ProblemsField)
        {
            TraceparentField = V1.DivideStreamRequest.TraceparentFieldNumber,
        };
        while (envelope.TryRead(out WireReader message))
        {
            ProblemLayout problem = default;
            problem.Merge(message);
            tally.AddProblem(problem, settings.Limits);

            // A cap or a minimum may call for the bargain, so such a problem has a part to itself.
            AddToParts(envelope.Latest, problem.HasBounds ? Surcharge.Unknown : Usual);
        }

        TraceparentBytes = envelope.Traceparent;
        tally.Charge(request);
    }

    /// <summary>
    /// A reply stays under 1 MiB: a value of one byte can get a count of ten, and a kind has a price and a left-over.
    /// </summary>
    protected override (int Results, int Bytes) LargestPart => (MostInPart, 32 * 1024);

    protected override void Answer(Part part, Reply reply, CancellationToken cancellation)
    {
        var reader = new WireReader(Request.Span, part.Bytes);
        for (int index = part.FirstResult; reader.TryFind(ProblemsField, out WireReader message); index++)
        {
            cancellation.ThrowIfCancellationRequested();
            ProblemLayout problem = default;
            problem.Merge(message);

            Activity? parent = index < _tracedProblems ? Span : null;
            (V1.Division? division, Failure? failure) =
                _solver.Divide(problem, new ColumnSource(message, path: []), parent, cancellation);
            V1.DivisionResult result =
                failure is null ? new() { Division = division } : new() { Error = _solver.Report(failure) };
            result.Id = Encoding.UTF8.GetString(Echo(problem.Id));
            reply.Add(new V1.DivideStreamResponse { Results = { result } });
        }
    }
}
