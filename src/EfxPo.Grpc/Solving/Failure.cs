using EfxPo.Grpc.Admission;
using Grpc.Core;

namespace EfxPo.Grpc.Solving;

/// <summary>Why one instance has no answer.</summary>
/// <param name="Code">Its kind.</param>
/// <param name="Message">For the caller alone: it may quote a value.</param>
/// <param name="Limit">The setting that it passed, if that is the cause.</param>
internal sealed record Failure(V1.ErrorCode Code, string Message, string? Limit = null)
{
    public static Failure Invalid(string message) => new(V1.ErrorCode.InvalidInstance, message);

    public static Failure PastLimit(string what, string limit, long value) =>
        new(V1.ErrorCode.LimitExceeded, Refusals.DescribeLimit(what, limit, value), limit);

    /// <summary>For the calls that have no place for an error but their status.</summary>
    public RefusedException ToRefusal()
    {
        StatusCode status = Code switch
        {
            V1.ErrorCode.InvalidInstance => StatusCode.InvalidArgument,
            V1.ErrorCode.LimitExceeded => StatusCode.ResourceExhausted,
            _ => StatusCode.Internal,
        };
        return new RefusedException(status, Message, Limit);
    }
}
