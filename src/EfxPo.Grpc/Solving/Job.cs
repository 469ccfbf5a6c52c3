using System.Diagnostics;
using EfxPo.Grpc.Admission;
using EfxPo.Grpc.Wire;

namespace EfxPo.Grpc.Solving;

/// <summary>A stretch of a request whose results make one reply.</summary>
/// <param name="Bytes">Whole top-level fields of the request.</param>
/// <param name="FirstResult">How many results come before it.</param>
/// <param name="Results">How many it has.</param>
/// <param name="Surcharge">What they take beyond their bytes.</param>
internal readonly record struct Part(Extent Bytes, int FirstResult, int Results, Surcharge Surcharge);

/// <summary>A request that has been scanned and charged for, cut into parts that can be solved side by side.</summary>
internal abstract class Job(Request request)
{
    /// <summary>Costly answers are spread over parts, so that they use every core and are sent as they come.</summary>
    protected const int MostSurchargeInPart = 2 * Effort.MostShort;

    private const int MostSegmentsInPart = 256 * 1024 / Surcharge.BytesPerSegment;

    private bool _hasLongPart;

    public Request Request { get; } = request;

    public List<Part> Parts { get; } = new(1);

    /// <summary>The parent of its solves. Null if nothing listens.</summary>
    public Activity? Span { get; set; }

    /// <summary>For a call that its client can resume: after this, no part begins but the first.</summary>
    public Lifetime? Life { get; set; }

    /// <summary>
    /// With the bound on segments, this keeps a reply under 1 MiB unless it answers one instance alone: a result takes
    /// under 600 bytes beside its surcharge, id and rows, and those two at most twice what they took in the request.
    /// </summary>
    protected virtual (int Results, int Bytes) LargestPart => (1024, 64 * 1024);

    public ValueTask<Reply> Start(Part part, Workers workers, CancellationToken cancellation)
    {
        // It is charged for the solves that one lane runs at once, so all that take much memory keep to one lane.
        long metered = part.Surcharge.Effort;
        var effort = new Effort(_hasLongPart && metered > 0 ? Effort.Long : PlainEffortOf(part), metered);

        // A batch can have a thousand parts, and the first shows how long the queue is.
        Activity? span = part.FirstResult == 0 ? Span : null;
        return workers.Run(
            effort, (job: this, part, cancellation), static s => s.job.Run(s.part, s.cancellation), cancellation, span);
    }

    /// <summary>The part's <see cref="Effort"/> without its surcharge.</summary>
    protected virtual long PlainEffortOf(Part part) => part.Bytes.Length;

    /// <summary>Called on several threads at once, for different parts.</summary>
    protected abstract void Answer(Part part, Reply reply, CancellationToken cancellation);

    /// <summary>Adds the field that asks for the next result, to the last part or to a new one.</summary>
    protected void AddToParts(Extent field, Surcharge surcharge = default)
    {
        Part last = Parts.Count > 0 ? Parts[^1] : default;
        Extent bytes = last.Bytes with { Length = field.Start + field.Length - last.Bytes.Start };
        Surcharge sum = last.Surcharge + surcharge;
        (int mostResults, int mostBytes) = LargestPart;
        if (last.Results > 0 && last.Results < mostResults && bytes.Length <= mostBytes
            && sum is { Effort: <= MostSurchargeInPart, Segments: <= MostSegmentsInPart })
        {
            Parts[^1] = new Part(bytes, last.FirstResult, last.Results + 1, sum);
        }
        else
        {
            Parts.Add(new Part(field, last.FirstResult + last.Results, Results: 1, surcharge));
        }

        _hasLongPart = _hasLongPart || (Parts[^1].Results == 1 && PlainEffortOf(Parts[^1]) > Effort.MostShort);
    }

    /// <summary>Makes the whole request one part.</summary>
    protected void AddOnlyPart(Surcharge surcharge = default) => AddToParts(new Extent(0, Request.Length), surcharge);

    private Reply Run(Part part, CancellationToken cancellation)
    {
        if (part.FirstResult > 0 && Life is { IsOver: true })
        {
            throw Refusals.TooOld();
        }

        // Enough for the results of small instances.
        var reply = new Reply(capacity: 128 * (part.Results + 1));
        try
        {
            Answer(part, reply, cancellation);
            return reply;
        }
        catch
        {
            reply.Dispose();
            throw;
        }
    }
}
