using System.Diagnostics;
using System.Text;
using EfxPo.Grpc.Settings;
using EfxPo.Grpc.Wire;

namespace EfxPo.Grpc.Solving;

/// <summary>A <see cref="V1.DivideStreamRequest"/>.</summary>
internal sealed class DivideStreamJob : StreamedJob
{
    private const int ProblemsField = V1.DivideStreamRequest.ProblemsFieldNumber;

    // A cap or a minimum may call for the bargain, which can take seconds. Such a problem has a part to itself.
    private static readonly Surcharge Alone = new(Workers.Heavy, Segments: 0);

    private readonly ProblemSolver _solver;
    private readonly int _tracedProblems;

    /// <summary>Scans the whole request, so that a malformed or oversized one gets no answers at all.</summary>
    public DivideStreamJob(Request request, ServerSettings settings, ProblemSolver solver)
        : base(request)
    {
        _solver = solver;
        _tracedProblems = settings.Tracing.InstancesPerBatch;

        var tally = new Tally(settings.Limits, settings.Workers);
        var reader = new WireReader(request.Span);
        for (int start = 0; reader.TryReadTag(out uint tag); start = reader.Position)
        {
            switch (Tag.Split(tag))
            {
                case (ProblemsField, Tag.Delimited):
                    ProblemLayout problem = default;
                    problem.Merge(reader.ReadMessage());
                    tally.AddProblem(problem, settings.Limits);
                    AddToParts(start, reader.Position, problem.HasBounds ? Alone : default);
                    break;
                case (V1.DivideStreamRequest.TraceparentFieldNumber, Tag.Delimited):
                    TraceparentBytes = reader.ReadString();
                    break;
                default:
                    reader.Skip(tag);
                    break;
            }
        }

        tally.Charge(request);
    }

    /// <summary>
    /// Few results, since each may be searched for. A reply stays under 1 MiB: a value of one byte can get a count of
    /// ten, and a kind has a price and a left-over.
    /// </summary>
    protected override (int Results, int Bytes) LargestPart => (32, 32 * 1024);

    /// <inheritdoc cref="DivideJob.Weigh"/>
    protected override int Weigh(Part part) => Workers.Heavy;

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
