using System.Buffers;
using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Text;
using EfxPo.Cli.Solving;
using EfxPo.Cli.Terminals;
using EfxPo.Grpc.Http;
using EfxPo.Grpc.Wire;
using EfxPo.V1;
using Google.Protobuf;

namespace EfxPo.Cli.Batches;

/// <summary>
/// One run over a stream of JSON Lines: a result for each line that is not blank, in order. The lines at hand become
/// one encoded request, and the replies become text, with no objects between unless a line fails.
/// </summary>
internal sealed class Batch(Stream input, Terminal terminal)
{
    private const int BytesPerWrite = 1 << 15;

    private static readonly JsonShape ResultShape = JsonShape.Of(Result.Descriptor);

    // It holds a bad line's place in the stream.
    private static readonly byte[] EmptyInstance =
        new SolveBatchRequest { Instances = { new Instance() } }.ToByteArray();

    // The lines that await a result. The allocator bounds them, by reading only so far ahead.
    private readonly ConcurrentQueue<(long Line, Result? Refusal)> _pending = new();
    private readonly ProgressLine _progress = new(terminal, input, "answered");
    private readonly ArrayBufferWriter<byte> _group = new();
    private readonly ArrayBufferWriter<byte> _unwritten = new();
    private long _lines;

    public long Results { get; private set; }

    public long Errors { get; private set; }

    public async Task RunAsync(IAllocator allocator, V1.SolveOptions options, CancellationToken cancellation)
    {
        // The output can fail while a result is awaited. An enumerator cannot be disposed of then, only cancelled.
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        IAsyncEnumerator<ReadOnlyMemory<byte>> replies =
            allocator.SolveStreamAsync(ReadAsync(stop.Token), options, stop.Token).GetAsyncEnumerator(stop.Token);
        try
        {
            while (await NextAsync(replies))
            {
                for (var reply = new WireReader(replies.Current.Span); reply.TryReadTag(out _);)
                {
                    Write(reply[reply.ReadDelimited()]);
                }

                if (_progress.IsDue)
                {
                    Flush();
                    _progress.Show(Results);
                }
            }
        }
        finally
        {
            await stop.CancelAsync();
            _progress.Erase();
            Flush();
        }
    }

    private static Result TooLong() => new()
    {
        Error = new Error
        {
            Code = ErrorCode.LimitExceeded,
            Message = $"the line is longer than the limit of {JsonLines.MostBytes} bytes",
        },
    };

    private static bool HasError(ReadOnlySpan<byte> result)
    {
        for (var reader = new WireReader(result); reader.TryReadTag(out uint tag); reader.Skip(tag))
        {
            if (Tag.Field(tag) == Result.ErrorFieldNumber)
            {
                return true;
            }
        }

        return false;
    }

    private async IAsyncEnumerable<ReadOnlyMemory<byte>> ReadAsync(
        [EnumeratorCancellation] CancellationToken cancellation)
    {
        await foreach (ReadOnlyMemory<byte>? lines in JsonLines.ReadAsync(input, cancellation))
        {
            _group.ResetWrittenCount();
            if (lines is { } text)
            {
                Add(text.Span, cancellation);
            }
            else
            {
                Await(++_lines, TooLong());
            }

            if (_group.WrittenCount > 0)
            {
                yield return _group.WrittenMemory;
            }
        }
    }

    private void Add(ReadOnlySpan<byte> lines, CancellationToken cancellation)
    {
        foreach (Range range in lines.Split((byte)'\n'))
        {
            _lines++;

            // Files that were joined have a byte-order mark where each began.
            ReadOnlySpan<byte> line = lines[range];
            line = line.StartsWith(Encoding.UTF8.Preamble) ? line[Encoding.UTF8.Preamble.Length..] : line;
            if (line.ContainsAnyExcept(" \t\r"u8))
            {
                Await(_lines, InstanceLine.AddTo(_group, line, cancellation));
            }
        }
    }

    private void Await(long line, Result? refusal)
    {
        _pending.Enqueue((line, refusal));
        if (refusal is not null)
        {
            _group.Write(EmptyInstance);
        }
    }

    // Output is buffered while results come at once, and is flushed before any wait.
    private async ValueTask<bool> NextAsync(IAsyncEnumerator<ReadOnlyMemory<byte>> replies)
    {
        ValueTask<bool> next = replies.MoveNextAsync();
        if (!next.IsCompleted || _unwritten.WrittenCount >= BytesPerWrite)
        {
            Flush();
        }

        return await next;
    }

    private void Write(ReadOnlySpan<byte> result)
    {
        if (!_pending.TryDequeue(out (long Line, Result? Refusal) asked))
        {
            throw new ToolException("the server sent more results than it was sent instances", ExitCode.Unavailable);
        }

        if (asked.Refusal is not null || HasError(result))
        {
            Result failed = asked.Refusal ?? Result.Parser.ParseFrom(result);
            failed.Error.Message = $"line {asked.Line}: {failed.Error.Message}";
            result = failed.ToByteArray();
            Errors++;
        }

        JsonWriter.WriteLine(result, ResultShape, _unwritten);
        Results++;
    }

    private void Flush()
    {
        if (_unwritten.WrittenCount == 0)
        {
            return;
        }

        if (terminal.OutputWidth is not null)
        {
            _progress.Erase();
        }

        ReadOnlySpan<byte> text = _unwritten.WrittenSpan;
        _unwritten.ResetWrittenCount(); // First, so that a write that fails is not tried again.
        terminal.Output.BaseStream.Write(text);
        terminal.Output.BaseStream.Flush();
    }
}
