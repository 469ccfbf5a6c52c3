using System.IO.Compression;
using EfxPo.Grpc.Admission;
using EfxPo.Grpc.Settings;
using EfxPo.Grpc.Solving;
using EfxPo.Grpc.Wire;
using EfxPo.Memory;
using Grpc.Core;

namespace EfxPo.Grpc.Calls;

/// <summary>
/// Decompresses a message twice: once to measure it, keeping nothing, and then into memory that is paid for.
/// </summary>
internal sealed class Inflater(Request compressed, string? encoding, LimitSettings limits, MemoryBudget budget)
{
    /// <summary>The call's encoding. A client that names one is told, in the headers, which it may use.</summary>
    public static string? Negotiate(HttpContext http)
    {
        string? encoding = http.Request.Headers.GrpcEncoding;
        if (encoding is not null)
        {
            http.Response.Headers.GrpcAcceptEncoding = "identity,gzip,deflate";
        }

        return encoding;
    }

    /// <summary>Only inflating shows whether it is long work, so it starts as short work and may start again.</summary>
    public async Task<Request> InflateAsync(Workers workers, CancellationToken cancellation)
    {
        const int Short = Effort.MostShort;
        Request? quick = compressed.Length > Short
            ? null
            : await workers.Run(Short, this, self => self.Inflate(giveUpAfter: Short, cancellation), cancellation);
        return quick
            ?? await workers.Run(Effort.Long, this, self => self.Inflate(int.MaxValue, cancellation)!, cancellation);
    }

    private Request? Inflate(int giveUpAfter, CancellationToken cancellation)
    {
        if (Measure(giveUpAfter, cancellation) is not { } length)
        {
            return null;
        }

        // Asking for both forms at once tells a request that can never fit from one that should try again.
        compressed.Lease.Resize(compressed.Length + length);
        compressed.Lease.Resize(compressed.Length);

        using Stream inflating = Open();
        var request = new Request(length, limits, budget);
        inflating.ReadExactly(request.Memory.Span);
        return request;
    }

    private long? Measure(int giveUpAfter, CancellationToken cancellation)
    {
        using Stream inflating = Open();
        using var discarded = new Scratch<byte>(64 * 1024);
        try
        {
            for (long length = 0; length <= giveUpAfter;)
            {
                cancellation.ThrowIfCancellationRequested();
                int read = inflating.Read(discarded.Span);
                if (read == 0)
                {
                    return length;
                }

                if ((length += read) > limits.MaxMessageBytes)
                {
                    throw Request.TooLarge("the message inflates to too many bytes", limits);
                }
            }

            return null;
        }
        catch (InvalidDataException)
        {
            throw Refusals.Invalid($"a compressed message is not valid {encoding}");
        }
    }

    private Stream Open() => encoding switch
    {
        "gzip" => new GZipStream(compressed.OpenRead(), CompressionMode.Decompress),
        "deflate" => new ZLibStream(compressed.OpenRead(), CompressionMode.Decompress),
        null or "" or "identity" => throw new RefusedException(
            StatusCode.Internal, "a message is flagged as compressed, but grpc-encoding names no compression"),
        _ => throw new RefusedException(
            StatusCode.Unimplemented, "grpc-encoding must be gzip or deflate for a compressed message"),
    };
}
