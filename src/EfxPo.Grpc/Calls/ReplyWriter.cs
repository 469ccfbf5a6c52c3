using EfxPo.Grpc.Admission;
using EfxPo.Grpc.Settings;
using EfxPo.Grpc.Wire;
using Grpc.Core;
using Microsoft.AspNetCore.Http.Features;

namespace EfxPo.Grpc.Calls;

/// <summary>
/// Sends the replies of one gRPC call, one at a time, and gives up on a client that does not take them.
/// </summary>
internal sealed class ReplyWriter(IServerStreamWriter<Reply> stream, HttpContext http, TimeSpan timeout)
{
    // A write that is not flushed meets no back-pressure, so only this much may be.
    private const int MostUnflushedBytes = 32 * 1024;

    // The HTTP/2 error code that gRPC clients report as UNAVAILABLE.
    private const int RefusedStream = 0x7;

    private static readonly WriteOptions Buffered = new(WriteFlags.BufferHint);

    private long _unflushed;

    /// <summary>Sends the reply, and disposes of it.</summary>
    /// <param name="reply">What to send.</param>
    /// <param name="moreFollows">
    /// Whether another reply or the call's end comes at once, and will flush this one.
    /// </param>
    public async ValueTask SendAsync(Reply reply, bool moreFollows)
    {
        using (reply)
        {
            bool flush = !moreFollows || _unflushed + reply.Length >= MostUnflushedBytes;
            _unflushed = flush ? 0 : _unflushed + reply.Length;
            stream.WriteOptions = flush ? null : Buffered;
            Task writing = stream.WriteAsync(reply);
            try
            {
                await writing.WaitAsync(timeout);
            }
            catch (TimeoutException)
            {
                // A status would queue behind the replies that are not being read.
                Reset();
                await writing.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                throw Refusals.TryAgain("replies were not read in time", "Timeouts", nameof(TimeoutSettings.Write));
            }
        }
    }

    private void Reset()
    {
        if (http.Features.Get<IHttpResetFeature>() is { } http2)
        {
            http2.Reset(RefusedStream);
        }
        else
        {
            http.Abort();
        }
    }
}
