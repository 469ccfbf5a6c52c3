using System.Runtime.InteropServices;
using EfxPo.V1;
using Google.Protobuf;
using Grpc.Core;

namespace EfxPo.Grpc.Client.Streaming;

/// <summary>A batch of SolveColumns: a stretch of the caller's columns, and the same stretch of the results.</summary>
internal sealed class ColumnBatch : Batch
{
    private static readonly Method<StreamRequest, byte[]> SolveColumns = StreamRequest.MethodOf(nameof(SolveColumns));

    private readonly SolveColumnsRequest _all;
    private readonly int[] _firstRows;
    private readonly int _start;
    private readonly ResultColumns _results;

    public ColumnBatch(
        SolveColumnsRequest all, int[] firstRows, int start, int count, long bytes, ResultColumns results)
        : base(start) =>
        (_all, _firstRows, _start, Count, Bytes, _results) = (all, firstRows, start, count, bytes, results);

    public override Method<StreamRequest, byte[]> Method => SolveColumns;

    public List<InstanceError> Errors { get; } = [];

    /// <summary>A reply never answers two requests, so all of it is this batch's.</summary>
    public override int Read(ArraySegment<byte> reply)
    {
        SolveColumnsResponse answers = SolveColumnsResponse.Parser.ParseFrom(reply.AsSpan());
        int first = _start + Answers;
        int count = answers.InstanceCount <= Unanswered ? (int)answers.InstanceCount : throw Surplus();
        Gather(answers, _firstRows[first].._firstRows[first + count]);
        for (int i = 0; i < answers.Guarantees.Length; i++)
        {
            _results.Guarantees[first + i] = (Guarantee)answers.Guarantees[i];
        }

        foreach (InstanceError error in answers.Errors)
        {
            error.Instance += (uint)first;
            Errors.Add(error);
        }

        Advance(count);
        return reply.Count;
    }

    public override void Fail(Error error)
    {
        Errors.Add(new InstanceError { Instance = (uint)(_start + Answers), Error = error });
        Advance(1);
    }

    protected override StreamRequest Message(int start, int count)
    {
        (int first, int end) = (_start + start, _start + start + count);
        ByteString Instances(ByteString column, int width) => Slice(column, first * width, end * width);
        ByteString Rows(ByteString column) =>
            Slice(column, _firstRows[first] * sizeof(ulong), _firstRows[end] * sizeof(ulong));

        return new(default, new SolveColumnsRequest
        {
            Sizes = Instances(_all.Sizes, sizeof(int)),
            FirstSupplies = Instances(_all.FirstSupplies, sizeof(ulong)),
            SecondSupplies = Instances(_all.SecondSupplies, sizeof(ulong)),
            FirstValues = Rows(_all.FirstValues),
            SecondValues = Rows(_all.SecondValues),
            FirstIntegers = Rows(_all.FirstIntegers),
            SecondIntegers = Rows(_all.SecondIntegers),
            Weights = Rows(_all.Weights),
            FirstCaps = Rows(_all.FirstCaps),
            SecondCaps = Rows(_all.SecondCaps),
            TotalCaps = Rows(_all.TotalCaps),
            Rules = _all.Rules,
            Traceparent = _all.Traceparent,
        });
    }

    // Nothing changes the columns, so their parts need no copy.
    private static ByteString Slice(ByteString column, int from, int to) =>
        column.IsEmpty ? column : UnsafeByteOperations.UnsafeWrap(column.Memory[from..to]);

    private void Gather(SolveColumnsResponse answers, Range rows)
    {
        ReadOnlySpan<int> segments = MemoryMarshal.Cast<byte, int>(answers.RowSegments.Span);
        ReadOnlySpan<ulong> firsts = MemoryMarshal.Cast<byte, ulong>(answers.Firsts.Span);
        ReadOnlySpan<ulong> seconds = MemoryMarshal.Cast<byte, ulong>(answers.Seconds.Span);
        Span<ulong> rowFirsts = _results.Firsts.AsSpan(rows), rowSeconds = _results.Seconds.AsSpan(rows);
        if (segments.Length != rowFirsts.Length)
        {
            throw new InvalidDataException($"The server answered {segments.Length} rows of {rowFirsts.Length}.");
        }

        for (int row = 0; row < segments.Length; row++)
        {
            (rowFirsts[row], rowSeconds[row]) = (firsts[segments[row]], seconds[segments[row]]);
        }
    }
}
