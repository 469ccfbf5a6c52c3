using System.Buffers.Binary;
using System.Runtime.InteropServices;
using EfxPo.Memory;
using static EfxPo.Grpc.Wire.WireWriter;
using Fields = EfxPo.V1.SolveColumnsResponse;

namespace EfxPo.Grpc.Wire;

/// <summary>
/// Gathers answers into the arrays of a <see cref="V1.SolveColumnsResponse"/>, and writes it byte for byte as
/// Google.Protobuf would.
/// </summary>
/// <param name="instances">How many are to come.</param>
/// <param name="rows">The rows of them all.</param>
/// <param name="mostSegments">The most segments that their answers can have together.</param>
/// <param name="isPlain">Whether their guarantees are left out.</param>
internal ref struct ColumnsWriter(int instances, int rows, int mostSegments, bool isPlain) : IDisposable
{
    private readonly Scratch<ulong> _firsts = new(mostSegments);
    private readonly Scratch<ulong> _seconds = new(mostSegments);
    private readonly Scratch<int> _rowSegments = new(rows);
    private readonly Scratch<byte> _guarantees = new(instances);
    private V1.SolveColumnsResponse? _errors;
    private int _instances;
    private int _segments;
    private int _rows;

    public void Add(AllocationBuffer allocation, int rows)
    {
        Span<int> rowSegments = NextInstance(rows, AllocationWriter.ToWire(allocation.Guarantee));
        ReadOnlySpan<int> listed = allocation.SingleRows;
        foreach (ref readonly Segment segment in allocation.Segments)
        {
            int index = AddSegment(segment.Bundle);
            foreach (int row in listed[..(int)segment.AgentCount])
            {
                rowSegments[row] = index;
            }

            listed = listed[(int)segment.AgentCount..];
        }
    }

    public void AddError(V1.ErrorCode code, string message, int rows)
    {
        var error = new V1.Error { Code = code, Message = message };
        (_errors ??= new()).Errors.Add(new V1.InstanceError { Instance = (uint)_instances, Error = error });
        NextInstance(rows, V1.Guarantee.Unspecified).Fill(AddSegment(default));
    }

    public readonly void WriteTo(Reply reply)
    {
        Span<ulong> firsts = _firsts.Span[.._segments], seconds = _seconds.Span[.._segments];
        if (!BitConverter.IsLittleEndian)
        {
            BinaryPrimitives.ReverseEndianness(firsts, firsts);
            BinaryPrimitives.ReverseEndianness(seconds, seconds);
            BinaryPrimitives.ReverseEndianness(_rowSegments.Span, _rowSegments.Span);
        }

        // Room for all of it at once, so that a large reply is not copied as it grows.
        int size = NumberSize((ulong)_instances) + (2 * ListSize(_segments * sizeof(ulong)))
            + ListSize(_rows * sizeof(int));
        ReadOnlySpan<byte> guarantees = isPlain ? [] : _guarantees.Span;
        reply.Reserve(size + (_errors?.CalculateSize() ?? 0) + ListSize(guarantees.Length));

        WireWriter writer = reply.Extend(size);
        writer.Number(Fields.InstanceCountFieldNumber, (ulong)_instances);
        writer.Bytes(Fields.FirstsFieldNumber, MemoryMarshal.AsBytes(firsts));
        writer.Bytes(Fields.SecondsFieldNumber, MemoryMarshal.AsBytes(seconds));
        writer.Bytes(Fields.RowSegmentsFieldNumber, MemoryMarshal.AsBytes(_rowSegments.Span));
        if (_errors is not null)
        {
            reply.Add(_errors);
        }

        reply.Extend(ListSize(guarantees.Length)).Bytes(Fields.GuaranteesFieldNumber, guarantees);
    }

    public readonly void Dispose()
    {
        _firsts.Dispose();
        _seconds.Dispose();
        _rowSegments.Dispose();
        _guarantees.Dispose();
    }

    private Span<int> NextInstance(int rows, V1.Guarantee guarantee)
    {
        _guarantees.Span[_instances++] = (byte)guarantee;
        _rows += rows;
        return _rowSegments.Span.Slice(_rows - rows, rows);
    }

    private int AddSegment(Bundle bundle)
    {
        _firsts.Span[_segments] = bundle.First;
        _seconds.Span[_segments] = bundle.Second;
        return _segments++;
    }
}
