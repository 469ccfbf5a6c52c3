using EfxPo.Grpc.Admission;
using EfxPo.Grpc.Settings;
using EfxPo.Grpc.Telemetry;
using EfxPo.Tracing;
using Grpc.Core;

namespace EfxPo.Grpc.Solving;

/// <summary>Why one instance or problem has no answer.</summary>
/// <param name="Code">Its kind.</param>
/// <param name="Message">For the caller alone: it may quote a value.</param>
/// <param name="Limit">The setting that it passed, if that is the cause.</param>
internal sealed record Failure(V1.ErrorCode Code, string Message, string? Limit = null)
{
    public static Failure Invalid(string message) => new(V1.ErrorCode.InvalidInstance, message);

    public static Failure PastLimit(string what, string limit, long value) =>
        new(V1.ErrorCode.LimitExceeded, Refusals.DescribeLimit(what, limit, value), limit);

    /// <summary>Whether the rest of the call can go on after it.</summary>
    public static bool EndsOneAnswer(Exception thrown) =>
        thrown is not (OperationCanceledException or OutOfMemoryException);

    /// <summary>For what the library throws on valid input: a limit of work, or else a bug, which is logged.</summary>
    public static Failure Of(Exception thrown, LimitSettings limits, ILogger log)
    {
        switch (thrown)
        {
            case WorkLimitException { IsFixed: true }:
                return new Failure(V1.ErrorCode.LimitExceeded, thrown.Message, Limit: "FixedWork");
            case WorkLimitException:
                return PastLimit("the answer takes too much work", nameof(limits.MaxWorkSteps), limits.MaxWorkSteps);
            default:
                log.SolveFailed(thrown);
                return new Failure(V1.ErrorCode.Internal, "the server found no answer that passed its check");
        }
    }

    /// <summary>Puts it in its span and in the count of outcomes, and returns it.</summary>
    public Failure Record(SolveTrace? trace, ServerMetrics metrics)
    {
        trace?.Span.DescribeFailure(Code);
        metrics.CountFailed(Code);
        return this;
    }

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
