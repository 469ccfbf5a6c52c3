using EfxPo.Grpc.Settings;
using EfxPo.Grpc.Wire;
using EfxPo.Memory;

namespace EfxPo.Grpc.Solving;

/// <summary>A <see cref="V1.AuditRequest"/>: one part, whose failure is the call's.</summary>
internal sealed class AuditJob : Job
{
    private const int ProblemField = V1.AuditRequest.ProblemFieldNumber;

    // Nine checks, whose amounts can have a thousand digits each, as objects and again encoded.
    private const int ReplyBytes = 64 * 1024;

    // The same for one count of a witness, which is a string.
    private const int BytesPerCount = 64;

    private readonly ProblemSolver _solver;
    private readonly ProblemLayout _problem;
    private readonly Column _copies;

    public AuditJob(Request request, ServerSettings settings, ProblemSolver solver)
        : base(request)
    {
        _solver = solver;
        var envelope = new Envelope(request.Span, ProblemField) { CopiesField = V1.AuditRequest.CopiesFieldNumber };
        while (envelope.TryRead(out WireReader message))
        {
            _problem.Merge(message);
        }

        _copies = envelope.Copies;
        LimitSettings limits = settings.Limits;
        if ((_problem.Check(limits) ?? ProblemLimits.CheckCells("copies", _copies.Count, limits)) is { } refused)
        {
            throw refused.ToRefusal();
        }

        // Two witnesses can be trades, each among about as many rows as there are kinds. The rest have two rows.
        (long rows, long kinds) = (_problem.Rows, _problem.Kinds);
        long counts = kinds * ((2 * Math.Min(rows, kinds)) + 16);
        var tally = new Tally(limits);
        tally.AddRows(_problem.Rows);
        tally.AddBytes(ReplyBytes + (BytesPerCount * counts));
        tally.AddWorking(
            Verifier.EstimateAudit(rows, kinds) + (sizeof(ulong) * ((long)_problem.WordsToDecode + _copies.Count)));
        tally.Charge(request);
        AddOnlyPart(Surcharge.Unknown);
    }

    protected override void Answer(Part part, Reply reply, CancellationToken cancellation)
    {
        var request = new WireReader(Request.Span);
        using var words = new Scratch<ulong>(_copies.Count);
        Span<ulong> free = words.Span;
        ReadOnlySpan<ulong> copies = new ColumnSource(request, path: []).Decode(_copies, ref free);
        reply.Add(_solver.Audit(_problem, new ColumnSource(request, [ProblemField]), copies, Span, cancellation));
    }
}
