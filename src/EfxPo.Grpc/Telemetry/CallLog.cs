using EfxPo.Grpc.Admission;
using Grpc.Core;

namespace EfxPo.Grpc.Telemetry;

/// <summary>Records how each call ended, on whichever edge it came. Thread-safe.</summary>
internal sealed class CallLog(ServerMetrics metrics, ILogger<CallLog> log)
{
    public void Succeeded(string method) => metrics.CountCall(method, StatusCode.OK);

    /// <summary>Returns the status to answer with. Only a fault of the server is logged as an error.</summary>
    public Status Failed(string method, Exception failure, bool isCancelled, DateTime deadline)
    {
        Status status;
        if (failure is RefusedException refused)
        {
            status = new Status(refused.Code, refused.Message);
            metrics.CountRefusal(refused.Limit);
            if (refused.Limit is { } limit)
            {
                log.CallRefused(method, refused.Code, limit);
            }
        }
        else if (isCancelled || failure is IOException or OperationCanceledException)
        {
            // A client that goes away can surface as an I/O error, just before the call's token fires.
            status = new Status(deadline <= DateTime.UtcNow ? StatusCode.DeadlineExceeded : StatusCode.Cancelled, "");
        }
        else
        {
            log.CallFailed(failure, method);
            status = new Status(StatusCode.Internal, "the server failed; its log has the cause");
        }

        metrics.CountCall(method, status.StatusCode);
        return status;
    }
}
