using System.Diagnostics;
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
    private const int MostSegmentsInPart = 256 * 1024 / Surcharge.BytesPerSegment;

    // A part that is full of costly instances counts as long work, and so keeps out of the way of small calls.
    private const int MostWeightInPart = 2 * Workers.HeaviestShort;

    public Request Request { get; } = request;

    public List<Part> Parts { get; } = new(1);

    /// <summary>The parent of its solves. Null if nothing listens.</summary>
    public Activity? Span { get; set; }

    /// <summary>
    /// With the bound on segments, this keeps a reply under 1 MiB unless it answers one instance alone: a result takes
    /// under 600 bytes beside its surcharge, id and rows, and those two at most twice what they took in the request.
    /// </summary>
    protected virtual (int Results, int Bytes) LargestPart => (1024, 64 * 1024);

    public ValueTask<Reply> Start(Part part, Workers workers, CancellationToken cancellation)
    {
        int weight = (int)Math.Min(Weigh(part) + part.Surcharge.Weight, Workers.Heavy);

        // A batch can have a thousand parts, and the first shows how long the queue is.
        Activity? span = part.FirstResult == 0 ? Span : null;
        return workers.Run(
            weight, (job: this, part, cancellation), static s => s.job.Run(s.part, s.cancellation), cancellation, span);
    }

    /// <summary>About the bytes of a batch that takes as long as the part does without its surcharge.</summary>
    protected virtual int Weigh(Part part) => part.Bytes.Length;

    /// <summary>Called on several threads at once, for different parts.</summary>
    protected abstract void Answer(Part part, Reply reply, CancellationToken cancellation);

    /// <summary>Adds the field that asks for the next result, to the last part or to a new one.</summary>
    protected void AddToParts(int start, int end, Surcharge surcharge = default)
    {
        Part last = Parts.Count > 0 ? Parts[^1] : default;
        Extent bytes = last.Bytes with { Length = end - last.Bytes.Start };
        Surcharge sum = last.Surcharge + surcharge;
        (int mostResults, int mostBytes) = LargestPart;
        if (last.Results > 0 && last.Results < mostResults && bytes.Length <= mostBytes
            && sum is { Weight: <= MostWeightInPart, Segments: <= MostSegmentsInPart })
        {
            Parts[^1] = new Part(bytes, last.FirstResult, last.Results + 1, sum);
        }
        else
        {
            Parts.Add(new Part(new Extent(start, end - start), last.FirstResult + last.Results, Results: 1, surcharge));
        }
    }

    private Reply Run(Part part, CancellationToken cancellation)
    {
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
