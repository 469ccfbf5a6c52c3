using System.Diagnostics;
using EfxPo.Grpc.Wire;

namespace EfxPo.Grpc.Solving;

/// <summary>A stretch of a request whose results make one reply.</summary>
/// <param name="Bytes">Whole top-level fields of the request.</param>
/// <param name="FirstResult">How many results come before it.</param>
/// <param name="Results">How many it has.</param>
internal readonly record struct Part(Extent Bytes, int FirstResult, int Results);

/// <summary>A request that has been scanned and charged for, cut into parts that can be solved side by side.</summary>
internal abstract class Job(Request request)
{
    // These two bounds keep a reply under 1 MiB, unless it answers one large instance alone: a result takes under
    // 600 bytes beside its id and rows, and those take at most twice what they took in the request.
    private const int MostBytesInPart = 64 * 1024;
    private const int MostResultsInPart = 1024;

    public Request Request { get; } = request;

    public List<Part> Parts { get; } = new(1);

    /// <summary>The parent of its solves. Null if nothing listens.</summary>
    public Activity? Span { get; set; }

    public ValueTask<Reply> Start(Part part, Workers workers, CancellationToken cancellation) =>
        cancellation.IsCancellationRequested
            ? ValueTask.FromCanceled<Reply>(cancellation)
            : workers.Run(Weigh(part), (job: this, part, cancellation), static s => s.job.Run(s.part, s.cancellation));

    /// <summary>About as many bytes as a batch would have that takes as long as the part.</summary>
    protected virtual int Weigh(Part part) => part.Bytes.Length;

    /// <summary>Called on several threads at once, for different parts.</summary>
    protected abstract void Answer(Part part, Reply reply, CancellationToken cancellation);

    /// <summary>Adds the field that asks for the next result, to the last part or to a new one.</summary>
    protected void AddToParts(int start, int end)
    {
        Part last = Parts.Count > 0 ? Parts[^1] : default;
        if (last.Results is > 0 and < MostResultsInPart && end - last.Bytes.Start <= MostBytesInPart)
        {
            Parts[^1] =
                new Part(last.Bytes with { Length = end - last.Bytes.Start }, last.FirstResult, last.Results + 1);
        }
        else
        {
            Parts.Add(new Part(new Extent(start, end - start), last.FirstResult + last.Results, Results: 1));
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
