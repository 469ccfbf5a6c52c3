using System.Runtime.InteropServices;
using EfxPo.V1;
using Google.Protobuf;
using Grpc.Core;

namespace EfxPo.Grpc.Client.Streaming;

/// <summary>One pass over columns: it cuts them into batches, which fill their own parts of the results.</summary>
internal static class ColumnDelivery
{
    // The default of the server's MaxInstances.
    private const int MostInstances = 100_000;

    public static async Task<ResultColumns> ResultsAsync(
        CallInvoker invoker,
        EfxPoClientOptions options,
        int streams,
        SolveColumnsRequest all,
        CancellationToken cancellation)
    {
        all.Traceparent = Batch.Traceparent;
        int[] firstRows = FirstRows(all.Sizes);
        var results = new ResultColumns(firstRows.Length - 1, firstRows[^1]);
        List<ColumnBatch> batches = [];
        var lanes = new Lanes(invoker, options, streams, cancellation);
        await using (lanes.ConfigureAwait(false))
        {
            foreach ((int start, int count, long bytes) in Cuts(all, firstRows, options.MaxBatchBytes))
            {
                batches.Add(new ColumnBatch(all, firstRows, start, count, bytes, results));
                lanes.Unsent.TryWrite(batches[^1]);
            }

            foreach (ColumnBatch batch in batches)
            {
                await lanes.AnswersAsync(batch).ConfigureAwait(false);
            }

            await lanes.EndAsync().ConfigureAwait(false);
        }

        results.Errors = [.. batches.SelectMany(batch => batch.Errors)];
        return results;
    }

    /// <summary>Where each instance's rows begin, and last where they all end.</summary>
    private static int[] FirstRows(ByteString encoded)
    {
        ReadOnlySpan<int> sizes = MemoryMarshal.Cast<byte, int>(encoded.Span);
        int[] firstRows = new int[sizes.Length + 1];
        for (int i = 0; i < sizes.Length; i++)
        {
            firstRows[i + 1] = firstRows[i] + sizes[i];
        }

        return firstRows;
    }

    private static IEnumerable<(int Start, int Count, long Bytes)> Cuts(
        SolveColumnsRequest all, int[] firstRows, int mostBytes)
    {
        const long BytesPerInstance = sizeof(int) + (2 * sizeof(ulong));
        ByteString[] optional = [all.Weights, all.FirstCaps, all.SecondCaps, all.TotalCaps];
        long bytesPerRow = sizeof(ulong) * (2 + optional.Count(column => !column.IsEmpty));
        long Bytes(int start, int end) =>
            (BytesPerInstance * (end - start)) + (bytesPerRow * (firstRows[end] - firstRows[start]));

        for (int start = 0, end = 1, instances = firstRows.Length - 1; start < instances; start = end++)
        {
            while (end < instances && end - start < MostInstances && Bytes(start, end + 1) <= mostBytes)
            {
                end++;
            }

            yield return (start, end - start, Bytes(start, end));
        }
    }
}
