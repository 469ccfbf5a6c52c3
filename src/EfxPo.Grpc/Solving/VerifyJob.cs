using System.Diagnostics;
using System.Runtime.CompilerServices;
using EfxPo.Grpc.Admission;
using EfxPo.Grpc.Settings;
using EfxPo.Grpc.Wire;
using EfxPo.Memory;
using EfxPo.Tracing;
using EfxPo.TwoKinds.Verification;

namespace EfxPo.Grpc.Solving;

/// <summary>A <see cref="V1.VerifyRequest"/>: one part, whose failure is the call's.</summary>
internal sealed class VerifyJob : Job
{
    private const string SpanName = "efxpo.verify";

    // Eight checks, whose amounts can have a thousand digits each, as objects and again encoded.
    private const int ReplyBytes = 64 * 1024;

    private readonly LimitSettings _limits;
    private readonly InstanceLayout _instance;
    private readonly int _segments;
    private readonly int _shares;
    private readonly int _longestSegment;
    private readonly long _plainRows;

    public VerifyJob(Request request, ServerSettings settings)
        : base(request)
    {
        _limits = settings.Limits;
        var reader = new WireReader(request.Span);
        while (reader.TryFind(V1.VerifyRequest.InstanceFieldNumber, out WireReader instance))
        {
            _instance.Merge(instance);
        }

        // For its rows, an audit holds at any one time what a plain solve does.
        AgentsLayout agents = _instance.Agents;
        var tally = new Tally(_limits);
        tally.AddRows(agents.Rows);
        long words = (long)agents.WordsToDecode + agents.Counts.Count;
        tally.AddSolve(agents.Rows, hasTerms: false, supply: default, sizeof(ulong) * words);
        for (var segments = new SegmentReader(request.Span); segments.TryRead(out SegmentLayout segment);)
        {
            int rows = Math.Max(segment.Rows.Count, segment.RowCounts.Count);
            _segments = WithinLimit(_segments + 1, "segments");
            _shares = WithinLimit(_shares + rows, "rows");
            _longestSegment = Math.Max(_longestSegment, rows);
        }

        (long bytes, _plainRows) = Verifier.Estimate(
            _shares,
            portions: agents.HasWeights ? _shares : Math.Min(_segments, _shares),
            hasCaps: agents.HasCaps);
        bytes += ((long)Unsafe.SizeOf<Share>() * _shares) + ((long)sizeof(ulong) * _longestSegment);
        tally.Charge(request, bytes + ReplyBytes);
        AddOnlyPart();
    }

    private static ReadOnlySpan<int> AgentsPath =>
        [V1.VerifyRequest.InstanceFieldNumber, V1.Instance.AgentsFieldNumber];

    /// <summary>A share is a few bytes, but takes as long as solving many rows.</summary>
    protected override long PlainEffortOf(Part part) => part.Bytes.Length + (Effort.PerRow * _plainRows);

    protected override void Answer(Part part, Reply reply, CancellationToken cancellation)
    {
        using Activity? span = SolveTrace.StartChild(Span, SpanName);
        span?.SetTag("efxpo.rows", _instance.Agents.Rows).SetTag("efxpo.segments", _segments);

        using var words = new Scratch<ulong>(_instance.Agents.WordsToDecode);
        var source = new ColumnSource(new WireReader(Request.Span), AgentsPath);
        Failure? failure =
            InstanceRules.ReadAgents(_instance.Agents, _instance.Rules, source, words.Span, _limits, out Agents agents);
        if ((failure ?? InstanceRules.CheckId(_instance.Id, _limits)) is { } refused)
        {
            throw refused.ToRefusal();
        }

        Share[] shares = ReadShares(agents, cancellation);
        if (ShareRules.FindProblem(agents, shares) is { } problem)
        {
            throw Refusals.Invalid(problem);
        }

        Audit audit = Verifier.VerifyValid(agents, _instance.Supply, _instance.Rules, shares, cancellation);
        reply.Add(AuditReply.From(audit, _instance.Rules, agents.Terms.AreGiven));
    }

    private int WithinLimit(int count, string what) => count <= _limits.MaxRows
        ? count
        : throw Refusals.PastLimit($"the allocation has too many {what}", nameof(_limits.MaxRows), _limits.MaxRows);

    private Share[] ReadShares(in Agents agents, CancellationToken cancellation)
    {
        var shares = new Share[_shares];
        using var words = new Scratch<ulong>(_longestSegment);
        var segments = new SegmentReader(Request.Span);
        for (int index = 0, start = 0; segments.TryRead(out SegmentLayout segment); index++)
        {
            cancellation.ThrowIfCancellationRequested();
            bool isCounted = segment.RowCounts.Count > 0 || !agents.Counts.IsEmpty;
            if (isCounted && segment.RowCounts.Count != segment.Rows.Count)
            {
                throw Refusals.Invalid($"allocation.segments[{index}] has {segment.Rows.Count} rows and "
                    + $"{segment.RowCounts.Count} row_counts: cohorts need a count beside each row");
            }

            int next = start;
            foreach (ulong word in segment.Decode(segment.Rows, words.Span))
            {
                uint row = unchecked((uint)word); // Protobuf drops the high bits of a 32-bit field.
                shares[next++] = row < agents.Rows
                    ? new Share((int)row, segment.Bundle)
                    : throw Refusals.Invalid(ShareRules.OutOfRange(row, agents.Rows));
            }

            foreach (ulong count in segment.Decode(segment.RowCounts, words.Span))
            {
                shares[start] = shares[start] with { Count = count };
                start++;
            }

            start = next;
        }

        return shares;
    }
}
