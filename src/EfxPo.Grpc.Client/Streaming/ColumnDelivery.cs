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
        ColumnTable table,
        CancellationToken cancellation)
    {
        var results = new ResultColumns(table.Instances, table.Rows(0, table.Instances).End.Value);
        List<ColumnBatch> batches = [];
        var pool = new StreamPool(invoker, options, streams, cancellation);
        await using (pool.ConfigureAwait(false))
        {
            foreach ((int start, int end) in Cuts(table, options.MaxBatchBytes))
            {
                batches.Add(new ColumnBatch(table, start, end, results));
                pool.Unsent.TryWrite(batches[^1]);
            }

            foreach (ColumnBatch batch in batches)
            {
                await pool.AnswersAsync(batch).ConfigureAwait(false);
            }

            await pool.EndAsync().ConfigureAwait(false);
        }

        results.Errors = [.. batches.SelectMany(batch => batch.Errors)];
        return results;
    }

    private static IEnumerable<(int Start, int End)> Cuts(ColumnTable table, int mostBytes)
    {
        for (int start = 0, end = 1; start < table.Instances; start = end++)
        {
            while (end < table.Instances && end - start < MostInstances && table.Bytes(start, end + 1) <= mostBytes)
            {
                end++;
            }

            yield return (start, end);
        }
    }
}
