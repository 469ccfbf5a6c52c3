using System.Runtime.InteropServices;
using EfxPo.V1;
using Google.Protobuf;

namespace EfxPo.Grpc.Client.Streaming;

/// <summary>The client's own copy of <see cref="InstanceColumns"/>, of which any stretch makes a request.</summary>
internal sealed class ColumnTable
{
    private readonly List<Column> _columns = [];
    private readonly SolveColumnsRequest _settings;

    // Where each instance's rows begin, and last where they all end.
    private readonly long[] _firstRows;
    private long _bytesPerInstance;
    private long _bytesPerRow;

    public ColumnTable(ReadOnlySpan<int> sizes, Rules? rules)
    {
        _settings = new() { Rules = rules?.Clone(), Traceparent = PendingBatch.Traceparent };
        _firstRows = new long[sizes.Length + 1];
        for (int i = 0; i < sizes.Length; i++)
        {
            _firstRows[i + 1] = sizes[i] >= 0
                ? _firstRows[i] + sizes[i]
                : throw new ArgumentException($"Sizes[{i}] is {sizes[i]}: a size must be zero or more.");
        }
    }

    public int Instances => _firstRows.Length - 1;

    /// <summary>The rows of the instances from <paramref name="start"/> up to <paramref name="end"/>.</summary>
    public Range Rows(int start, int end) => (int)_firstRows[start]..(int)_firstRows[end];

    public long Bytes(int start, int end) =>
        (_bytesPerInstance * (end - start)) + (_bytesPerRow * (_firstRows[end] - _firstRows[start]));

    public void AddForEachInstance<T>(int field, ReadOnlySpan<T> entries)
        where T : struct => _bytesPerInstance += Add(field, entries, isByRow: false);

    public void AddForEachRow<T>(int field, ReadOnlySpan<T> entries, bool isRequired = false)
        where T : struct => _bytesPerRow += isRequired || !entries.IsEmpty ? Add(field, entries, isByRow: true) : 0;

    public SolveColumnsRequest Request(int start, int end)
    {
        SolveColumnsRequest request = _settings.Clone();
        foreach ((int field, byte[] bytes, int width, bool isByRow) in _columns)
        {
            Range entries = isByRow ? Rows(start, end) : start..end;

            // Nothing changes the columns, so their parts need no copy.
            ReadOnlyMemory<byte> part = bytes.AsMemory((entries.Start.Value * width)..(entries.End.Value * width));
            SolveColumnsRequest.Descriptor.Fields[field].Accessor.SetValue(
                request, UnsafeByteOperations.UnsafeWrap(part));
        }

        return request;
    }

    /// <returns>The bytes of one entry.</returns>
    private int Add<T>(int field, ReadOnlySpan<T> entries, bool isByRow)
        where T : struct
    {
        long length = isByRow ? _firstRows[^1] : Instances;
        if (entries.Length != length)
        {
            string name = SolveColumnsRequest.Descriptor.Fields[field].PropertyName;
            throw new ArgumentException($"{name} has {entries.Length} entries, but Sizes calls for {length}.");
        }

        _columns.Add(new(field, MemoryMarshal.AsBytes(entries).ToArray(), Marshal.SizeOf<T>(), isByRow));
        return _columns[^1].Width;
    }

    private readonly record struct Column(int Field, byte[] Bytes, int Width, bool IsByRow);
}
