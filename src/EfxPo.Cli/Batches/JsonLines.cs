using System.Buffers;
using System.IO.Pipelines;
using System.Runtime.CompilerServices;
using System.Text;
using EfxPo.Tables.Sheets;

namespace EfxPo.Cli.Batches;

/// <summary>Splits a stream of any length into lines of UTF-8, and holds only those of one read.</summary>
internal static class JsonLines
{
    /// <summary>As much as the service takes in a JSON body by default.</summary>
    public const int MostBytes = 64 << 20;

    private const int ReadBytes = 1 << 18;
    private static readonly StreamPipeReaderOptions Options = new(bufferSize: ReadBytes);

    /// <summary>
    /// The lines that have ended, one or more at a time, without the last line end. Their bytes last until the next are
    /// asked for. Null is one line that is too long.
    /// </summary>
    public static async IAsyncEnumerable<ReadOnlyMemory<byte>?> ReadAsync(
        Stream input, [EnumeratorCancellation] CancellationToken cancellation)
    {
        Stream text = await AsUtf8Async(input, cancellation);
        byte[] block = new byte[ReadBytes];
        var lines = new ArrayBufferWriter<byte>();
        long begun = 0; // The length so far of the line that has not ended.
        for (int read; (read = await text.ReadAsync(block, cancellation)) > 0;)
        {
            int first = block.AsSpan(..read).IndexOf((byte)'\n'), last = block.AsSpan(..read).LastIndexOf((byte)'\n');
            if (first >= 0)
            {
                bool isTooLong = begun + first > MostBytes;
                if (isTooLong)
                {
                    yield return null;
                    lines.ResetWrittenCount();
                }

                if (!isTooLong || last > first)
                {
                    lines.Write(block.AsSpan((isTooLong ? first + 1 : 0)..last));
                    yield return lines.WrittenMemory;
                    lines.ResetWrittenCount();
                }

                begun = 0;
            }

            begun += read - (last + 1);
            lines.Write(begun > MostBytes ? [] : block.AsSpan((last + 1)..read));
        }

        if (begun > 0)
        {
            yield return begun > MostBytes ? default(ReadOnlyMemory<byte>?) : lines.WrittenMemory;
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
