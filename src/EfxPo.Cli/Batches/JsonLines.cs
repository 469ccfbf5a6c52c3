using System.Buffers;
using System.IO.Pipelines;
using System.Runtime.CompilerServices;
using System.Text;
using EfxPo.Tables.Sheets;

namespace EfxPo.Cli.Batches;

/// <summary>Splits a stream of any length into lines of UTF-8, and holds no more than one of them.</summary>
internal static class JsonLines
{
    /// <summary>As much as the service takes in a JSON body by default.</summary>
    public const int MostBytes = 64 << 20;

    private const int ReadBytes = 1 << 16;
    private static readonly StreamPipeReaderOptions Options = new(bufferSize: ReadBytes);

    /// <summary>
    /// Each line, as soon as it ends. Its bytes last until the next is asked for, and are null if too many.
    /// </summary>
    public static async IAsyncEnumerable<ReadOnlyMemory<byte>?> ReadAsync(
        Stream input, [EnumeratorCancellation] CancellationToken cancellation)
    {
        Stream text = await AsUtf8Async(input, cancellation);
        byte[] block = new byte[ReadBytes];
        var line = new ArrayBufferWriter<byte>();
        long length = 0;
        ReadOnlyMemory<byte>? Line() => length > MostBytes ? default(ReadOnlyMemory<byte>?) : line.WrittenMemory;

        for (int read; (read = await text.ReadAsync(block, cancellation)) > 0;)
        {
            for (int start = 0, end; start < read; start = end + 1)
            {
                int lineEnd = Array.IndexOf(block, (byte)'\n', start, read - start);
                end = lineEnd < 0 ? read : lineEnd;
                length += end - start;
                line.Write(length > MostBytes ? [] : block.AsSpan(start..end));
                if (lineEnd >= 0)
                {
                    yield return Line();
                    line.ResetWrittenCount();
                    length = 0;
                }
            }
        }

        if (length > 0)
        {
            yield return Line();
        }
    }

    // Windows PowerShell writes UTF-16.
    private static async Task<Stream> AsUtf8Async(Stream input, CancellationToken cancellation)
    {
        var reader = PipeReader.Create(input, Options);
        ReadOnlySequence<byte> start = (await reader.ReadAsync(cancellation)).Buffer;
        Encoding? encoding = TextDecoding.Announced(start.FirstSpan);
        reader.AdvanceTo(start.Start);
        return encoding is null or UTF8Encoding
            ? reader.AsStream()
            : Encoding.CreateTranscodingStream(
                reader.AsStream(), Encoding.GetEncoding(encoding.CodePage), Encoding.UTF8);
    }
}
