using System.Buffers;
using System.Buffers.Text;
using System.IO.Pipelines;
using EfxPo.Grpc.Admission;

namespace EfxPo.Grpc.Http;

/// <summary>
/// The body of a request on the Http endpoint, which works round two things. An HTTP/1.1 read that is cancelled by its
/// token leaves Kestrel unable to drain the body, which it logs as an error. And the stock decoder of gRPC-Web text can
/// only be read in threes, which a five-byte prefix is not.
/// </summary>
internal sealed class RequestBody(PipeReader source, bool isBase64) : Stream
{
    private const int GroupLength = 4;

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    /// <summary>For base64, the buffer must have room for the three bytes of a group.</summary>
    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        using CancellationTokenRegistration _ = cancellationToken.Register(source.CancelPendingRead);
        while (!buffer.IsEmpty)
        {
            ReadResult result = await source.ReadAsync(CancellationToken.None);
            ReadOnlySequence<byte> rest = result.Buffer;
            int written = isBase64 ? Decode(ref rest, buffer.Span) : Copy(ref rest, buffer.Span);
            bool isBroken = written == 0 && (rest.Length >= GroupLength || (result.IsCompleted && !rest.IsEmpty));
            source.AdvanceTo(rest.Start, examined: written > 0 ? rest.Start : rest.End);

            cancellationToken.ThrowIfCancellationRequested();
            if (written > 0 || result.IsCompleted || isBroken)
            {
                return isBroken ? throw Refusals.Invalid("the body is not valid base64") : written;
            }
        }

        return 0;
    }

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Flush() => throw new NotSupportedException();

    private static int Copy(ref ReadOnlySequence<byte> rest, Span<byte> target)
    {
        int length = (int)Math.Min(rest.Length, target.Length);
        rest.Slice(0, length).CopyTo(target);
        rest = rest.Slice(length);
        return length;
    }

    /// <summary>Decodes whole groups, up to the first that has padding: gRPC-Web may pad wherever it flushes.</summary>
    private static int Decode(ref ReadOnlySequence<byte> rest, Span<byte> target)
    {
        Span<byte> text = stackalloc byte[4096];
        text = text[..((int)Math.Min(rest.Length, text.Length) / GroupLength * GroupLength)];
        rest.Slice(0, text.Length).CopyTo(text);
        if (text.IndexOf((byte)'=') is >= 0 and int padding)
        {
            text = text[..(((padding / GroupLength) + 1) * GroupLength)];
        }

        Base64.DecodeFromUtf8(text, target, out int consumed, out int written);
        rest = rest.Slice(consumed);
        return written;
    }
}
