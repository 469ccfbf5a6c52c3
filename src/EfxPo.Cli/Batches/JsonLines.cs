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
        var line = new ArrayBufferWriter<byte>();
        long length = 0;
        ReadOnlyMemory<byte>? Line() => length > MostBytes ? default(ReadOnlyMemory<byte>?) : line.WrittenMemory;

        void Continue(ReadOnlySpan<byte> part)
        {
            length += part.Length;
            line.Write(length > MostBytes ? [] : part);
        }

        for (int read; (read = await text.ReadAsync(block, cancellation)) > 0;)
        {
            int first = block.AsSpan(..read).IndexOf((byte)'\n'), last = block.AsSpan(..read).LastIndexOf((byte)'\n');
            if (first >= 0)
            {
                Continue(block.AsSpan(..first));
                yield return Line();
                line.ResetWrittenCount();
                length = 0;
            }

            if (last > first)
            {
                yield return block.AsMemory((first + 1)..last);
            }

            Continue(block.AsSpan((last + 1)..read));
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
