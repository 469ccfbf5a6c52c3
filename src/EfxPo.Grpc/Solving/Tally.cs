using EfxPo.Grpc.Admission;
using EfxPo.Grpc.Settings;
using EfxPo.Grpc.Wire;

namespace EfxPo.Grpc.Solving;

/// <summary>
/// Adds up what a request holds while it is scanned, before anything is decoded. It stops at the first limit passed,
/// and knows how much memory the answer will take.
/// </summary>
/// <param name="limits">The server's limits.</param>
/// <param name="workers">How many large solves of the request can run at once.</param>
internal struct Tally(LimitSettings limits, int workers = 1)
{
    /// <summary>Five to find its segment, and up to five in the reply.</summary>
    public const int BytesToListRow = 10;

    // A result's fixed parts are under 600 bytes, in a buffer that grows by doubling.
    private const int BytesPerResult = 1024;

    // The working memory of all its solves together, and of the largest.
    private long _working;
    private long _mostWorking;

    public int Results { get; private set; }

    public long Rows { get; private set; }

    /// <summary>What its replies take.</summary>
    public long Bytes { get; private set; }

    /// <param name="what">"instances", "supplies" or "problems".</param>
    public void AddResult(string what)
    {
        if (++Results > limits.MaxInstances)
        {
            throw Refusals.PastLimit(
                $"the message has too many {what}", nameof(limits.MaxInstances), limits.MaxInstances);
        }

        Bytes += BytesPerResult;
    }

    public Surcharge AddInstance(in InstanceLayout instance)
    {
        AddResult("instances");
        AddRows(instance.Agents.Rows);

        // Counts are listed by segment and sent back.
        Bytes += instance.Id.Length + instance.Agents.Counts.Bytes;
        long words = (long)instance.Agents.WordsToDecode + instance.Agents.Counts.Count;
        return AddReply(
            AddSolve(instance.Agents.Rows, instance.Agents.HasTerms, instance.Supply, words * sizeof(ulong)));
    }

    public void AddRows(int rows)
    {
        if ((Rows += rows) > limits.MaxRows)
        {
            throw Refusals.PastLimit("the message has too many rows", nameof(limits.MaxRows), limits.MaxRows);
        }

        Bytes += (long)rows * BytesToListRow;
    }

    /// <summary>One that is past its own limit is refused unsolved, and must not get its neighbours refused.</summary>
    public readonly SolveCost Estimate(int rows, bool hasTerms, Bundle supply) =>
        Solver.Estimate(rows, hasTerms && rows <= limits.MaxMarketRows, supply);

    /// <summary>Adds the working memory of one solve: the library's, and so many bytes more.</summary>
    public Surcharge AddSolve(int rows, bool hasTerms, Bundle supply, long extraBytes = 0)
    {
        SolveCost cost = Estimate(rows, hasTerms, supply);
        AddWorking(cost.Bytes + extraBytes);
        return Surcharge.Of(cost, rows);
    }

    /// <summary>Adds memory that is held only while one answer is worked out.</summary>
    public void AddWorking(long bytes) => (_working, _mostWorking) = (_working + bytes, Math.Max(_mostWorking, bytes));

    /// <summary>Adds memory that is held until the request ends.</summary>
    public void AddBytes(long bytes) => Bytes += bytes;

    /// <summary>Adds the segments of a result that is kept until the request ends.</summary>
    public Surcharge AddReply(Surcharge surcharge)
    {
        Bytes += (long)surcharge.Segments * Surcharge.BytesPerSegment;
        return surcharge;
    }

    /// <summary>Settles the request's lease on the budget, now that its needs are known.</summary>
    public readonly void Charge(Request request, long extraBytes = 0) =>
        request.Lease.Resize(Needs(request, workers) + extraBytes);

    /// <summary>The bytes that the request takes if so many of its solves have begun at once.</summary>
    public readonly long Needs(Request request, int solves)
    {
        // Only a solve that has begun holds working memory, and short work about as many bytes as its effort.
        long working = Math.Min(_working, solves * (_mostWorking + Effort.MostShort));
        return request.Length + Bytes + working;
    }
}
