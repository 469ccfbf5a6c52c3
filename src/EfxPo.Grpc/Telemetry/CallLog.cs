using System.Diagnostics;
using EfxPo.Grpc.Admission;
using Google.Protobuf.Reflection;
using Grpc.Core;

namespace EfxPo.Grpc.Telemetry;

/// <summary>Traces, counts and logs each call, on whichever edge it came. Thread-safe.</summary>
internal sealed class CallLog(ServerMetrics metrics, ILogger<CallLog> log)
{
    private readonly ServerMetrics _metrics = metrics;
    private readonly ILogger _log = log;

    /// <summary>Starts the call's span, which is current for the rest of the async method that calls this.</summary>
    public Entry Begin(HttpContext http, MethodDescriptor method) =>
        new(this, http, method.Name, Traces.StartCall(http, method, method.Name));

    /// <summary>The same for a call that is not in the contract.</summary>
    public Entry Begin(HttpContext http, string name) =>
        new(this, http, name, Traces.StartCall(http, method: null, name));

    /// <summary>One call. Exactly one of its two methods ends it.</summary>
    internal readonly struct Entry(CallLog owner, HttpContext http, string method, Activity? span)
    {
        public void Succeed() => End(StatusCode.OK);

        /// <summary>Returns the status to answer with. Only a fault of the server is logged as an error.</summary>
        public Status Fail(Exception failure, DateTime deadline)
        {
            // A log line takes its trace id from the current span, and an unsampled call has none.
            using Activity? standIn = span is null ? Traces.StartUnrecordedCall(http) : null;

            // gRPC ends an expired call's response before its token fires, and Kestrel fires its own token late. A
            // write then finds the response closed, and a read finds its message cut short.
            bool isLate = deadline <= DateTime.UtcNow, isOver = isLate || http.RequestAborted.IsCancellationRequested;
            bool isCutOff = failure is IOException or OperationCanceledException
                || (isOver && failure is InvalidOperationException or RefusedException { Limit: null });

            Status status;
            if (isCutOff)
            {
                status = new Status(isLate ? StatusCode.DeadlineExceeded : StatusCode.Cancelled, "");
            }
            else if (failure is RefusedException refused)
            {
                status = new Status(refused.Code, refused.Message);
                owner._metrics.CountRefusal(refused.Limit);
                if (refused.Limit is { } limit)
                {
                    owner._log.CallRefused(method, refused.Code, limit);
                }
            }
            else
            {
                owner._log.CallFailed(failure, method);
                status = new Status(StatusCode.Internal, "the server failed; its log has the cause");
            }

            End(status.StatusCode);
            return status;
        }

        private void End(StatusCode status)
        {
            owner._metrics.CountCall(method, status);
            span?.DescribeCall(method, http.Request.Host, status).Dispose();
        }
    }
}
