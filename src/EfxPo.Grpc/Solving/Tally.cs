using EfxPo.Grpc.Admission;
using EfxPo.Grpc.Settings;
using EfxPo.Grpc.Wire;

namespace EfxPo.Grpc.Solving;

/// <summary>
/// Adds up what a request holds while it is scanned, before anything is decoded. It stops at the first limit passed,
/// and knows how much memory the answer will take.
/// </summary>
internal struct Tally(LimitSettings limits)
{
    /// <summary>Five to find its segment, and up to five in the reply.</summary>
    public const int BytesToListRow = 10;

    // A result's fixed parts are under 600 bytes, in a buffer that grows by doubling.
    private const int BytesPerResult = 1024;

    private const int BytesToRankRow = 17;

    public int Results { get; private set; }

    public long Rows { get; private set; }

    /// <summary>Working memory and replies: all but the request itself.</summary>
    public long Bytes { get; private set; }

    /// <param name="what">"instances" or "supplies".</param>
    public void AddResult(string what)
    {
        if (++Results > limits.MaxInstances)
        {
            throw Refusals.PastLimit(
                $"the message has too many {what}", nameof(limits.MaxInstances), limits.MaxInstances);
        }

        Bytes += BytesPerResult;
    }

    public void AddInstance(in InstanceLayout instance)
    {
        AddResult("instances");
        AddAgents(instance.Agents);
        Bytes += instance.Id.Length;
    }

    public void AddAgents(in AgentsLayout agents)
    {
        AddRows(agents.Rows);

        // Counts are decoded, listed by segment and sent back.
        Bytes += (((long)agents.WordsToDecode + agents.Counts.Count) * sizeof(ulong)) + agents.Counts.Bytes;
    }

    public void AddRows(int rows)
    {
        if ((Rows += rows) > limits.MaxRows)
        {
            throw Refusals.PastLimit("the message has too many rows", nameof(limits.MaxRows), limits.MaxRows);
        }

        Bytes += (long)rows * (BytesToRankRow + BytesToListRow);
    }

    /// <summary>Settles the request's lease on the budget, now that its needs are known.</summary>
    public readonly void Charge(Request request, long extraBytes = 0) =>
        request.Lease.Resize(request.Length + Bytes + extraBytes);
}
