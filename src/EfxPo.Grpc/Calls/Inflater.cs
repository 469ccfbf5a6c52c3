using System.IO.Compression;
using EfxPo.Grpc.Admission;
using EfxPo.Grpc.Settings;
using EfxPo.Grpc.Wire;
using EfxPo.Memory;
using Grpc.Core;

namespace EfxPo.Grpc.Calls;

/// <summary>
/// Decompresses a message twice: once to measure it, keeping nothing, and then into memory that is paid for.
/// </summary>
internal static class Inflater
{
    public static Request Inflate(Request compressed, string? encoding, LimitSettings limits, MemoryBudget budget)
    {
        try
        {
            long length = Measure(compressed, encoding, limits);

            // Asking for both forms at once tells a request that can never fit from one that should try again.
            compressed.Lease.Resize(compressed.Length + length);
            compressed.Lease.Resize(compressed.Length);

            var request = new Request(length, limits, budget);
            using Stream inflating = Open(compressed, encoding);
            inflating.ReadExactly(request.Memory.Span);
            return request;
        }
        catch (InvalidDataException)
        {
            throw Refusals.Invalid($"a compressed message is not valid {encoding}");
        }
    }

    private static long Measure(Request compressed, string? encoding, LimitSettings limits)
    {
        using Stream inflating = Open(compressed, encoding);
        using var discarded = new Scratch<byte>(64 * 1024);
        long length = 0;
        for (int read; (read = inflating.Read(discarded.Span)) > 0;)
        {
            if ((length += read) > limits.MaxMessageBytes)
            {
                throw Request.TooLarge("the message inflates to too many bytes", limits);
            }
        }

        return length;
    }

    private static Stream Open(Request compressed, string? encoding) => encoding switch
    {
        "gzip" => new GZipStream(compressed.OpenRead(), CompressionMode.Decompress),
        "deflate" => new ZLibStream(compressed.OpenRead(), CompressionMode.Decompress),
        _ => throw new RefusedException(
            StatusCode.Unimplemented, "grpc-encoding must be gzip or deflate for a compressed message"),
    };
}
