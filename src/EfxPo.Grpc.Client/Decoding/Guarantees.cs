using EfxPo.V1;
using Grpc.Core;

namespace EfxPo.Grpc.Client.Decoding;

/// <summary>
/// A server that is older than weights, caps and rules skips those fields, and answers another question. Only the
/// missing guarantee shows it.
/// </summary>
internal static class Guarantees
{
    public static bool AreNeeded(Agents? agents, Rules? rules) =>
        rules is { Chores: true } or { Lottery: not 0 }
        || agents is { Weights.Count: > 0 } or { FirstCaps.Count: > 0 } or { SecondCaps.Count: > 0 }
            or { TotalCaps.Count: > 0 };

    /// <summary>A bad instance has no allocation, and misses nothing.</summary>
    public static bool IsMissing(Allocation? allocation) => allocation is { Guarantee: Guarantee.Unspecified };

    public static RpcException Ignored() => new(new Status(
        StatusCode.Unimplemented,
        "the server is too old for weights, caps, chores or a lottery, and ignored them: upgrade every replica"));
}
