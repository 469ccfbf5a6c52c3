using System.Runtime.InteropServices;
using EfxPo.V1;
using Grpc.Core;

namespace EfxPo.Grpc.Client.Streaming;

/// <summary>A batch of SolveColumns: a stretch of the caller's columns, and the same stretch of the results.</summary>
internal sealed class ColumnBatch : PendingBatch
{
    private static readonly Method<StreamRequest, byte[]> SolveColumns = StreamRequest.MethodOf(nameof(SolveColumns));

    private readonly ColumnTable _table;
    private readonly int _start;
    private readonly ResultColumns _results;

    public ColumnBatch(ColumnTable table, int start, int end, ResultColumns results)
        : base(start) =>
        (_table, _start, Count, Bytes, _results) = (table, start, end - start, table.Bytes(start, end), results);

    public override Method<StreamRequest, byte[]> Method => SolveColumns;

    public List<InstanceError> Errors { get; } = [];

    /// <summary>A reply never answers two requests, so all of it is this batch's.</summary>
    public override int Read(ArraySegment<byte> reply)
    {
        SolveColumnsResponse answers = SolveColumnsResponse.Parser.ParseFrom(reply.AsSpan());
        int first = _start + Answers;
        int count = answers.InstanceCount <= Unanswered ? (int)answers.InstanceCount : throw Surplus();
        Gather(answers, _table.Rows(first, first + count));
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

    protected override StreamRequest Message(int start, int count) =>
        new(default, _table.Request(_start + start, _start + start + count));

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
