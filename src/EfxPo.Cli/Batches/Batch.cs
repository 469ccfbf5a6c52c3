using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Text;
using EfxPo.Cli.Solving;
using EfxPo.Cli.Terminals;
using EfxPo.V1;
using Google.Protobuf;

namespace EfxPo.Cli.Batches;

/// <summary>One run over a stream of JSON Lines: a result for each line that is not blank, in order.</summary>
internal sealed class Batch(Stream input, Terminal terminal)
{
    // The lines that await a result. The allocator bounds them, by reading only so far ahead.
    private readonly ConcurrentQueue<(long Line, Result? Refusal)> _pending = new();
    private readonly ProgressLine _progress = new(terminal, input);

    public long Results { get; private set; }

    public long Errors { get; private set; }

    public async Task RunAsync(IAllocator allocator, SolveOptions options, CancellationToken cancellation)
    {
        // The output can fail while a result is awaited. An enumerator cannot be disposed of then, only cancelled.
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        IAsyncEnumerator<Result> results =
            allocator.SolveStreamAsync(ReadAsync(stop.Token), options, stop.Token).GetAsyncEnumerator(stop.Token);
        try
        {
            while (await NextAsync(results))
            {
                Write(results.Current);
            }
        }
        finally
        {
            await stop.CancelAsync();
            _progress.Erase();
            terminal.Output.Flush();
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

    private async IAsyncEnumerable<Instance> ReadAsync([EnumeratorCancellation] CancellationToken cancellation)
    {
        long number = 0;
        await foreach (ReadOnlyMemory<byte>? line in JsonLines.ReadAsync(input, cancellation))
        {
            number++;

            // Files that were joined have a byte-order mark where each began.
            ReadOnlySpan<byte> text = line.GetValueOrDefault().Span;
            text = text.StartsWith(Encoding.UTF8.Preamble) ? text[Encoding.UTF8.Preamble.Length..] : text;
            if (line is not null && text.Trim(" \t\r"u8).IsEmpty)
            {
                continue;
            }

            (Instance? instance, Result? refusal) =
                line is null ? (null, TooLong()) : InstanceLine.Parse(text, cancellation);
            _pending.Enqueue((number, refusal));
            yield return instance ?? new Instance(); // An empty one holds a bad line's place in the stream.
        }
    }

    // Output is buffered while results come at once, and is flushed before any wait.
    private async ValueTask<bool> NextAsync(IAsyncEnumerator<Result> results)
    {
        ValueTask<bool> next = results.MoveNextAsync();
        if (!next.IsCompleted)
        {
            terminal.Output.Flush();
        }

        return await next;
    }

    private void Write(Result result)
    {
        if (!_pending.TryDequeue(out (long Line, Result? Refusal) asked))
        {
            throw new ToolException("the server sent more results than it was sent instances", ExitCode.Unavailable);
        }

        result = asked.Refusal ?? result;
        if (result.Error is { } error)
        {
            error.Message = $"line {asked.Line}: {error.Message}";
            Errors++;
        }

        if (terminal.OutputWidth is not null)
        {
            _progress.Erase();
        }

        JsonFormatter.Default.Format(result, terminal.Output);
        terminal.Output.WriteLine();
        _progress.Show(++Results);
    }
}
