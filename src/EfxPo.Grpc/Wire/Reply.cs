using System.Buffers;
using EfxPo.Memory;
using Google.Protobuf;

namespace EfxPo.Grpc.Wire;

/// <summary>An encoded response message, in borrowed memory.</summary>
internal sealed class Reply(int capacity) : IDisposable
{
    private byte[] _buffer = Buffers<byte>.Rent(capacity);
    private int _written;
    private List<Reply>? _appended;

    public int Length { get; private set; }

    /// <summary>Makes room for so many more bytes.</summary>
    public void Reserve(int bytes)
    {
        if (bytes > _buffer.Length - _written)
        {
            byte[] larger = Buffers<byte>.Rent(Math.Max(_written + bytes, 2 * _written));
            _buffer.AsSpan(0, _written).CopyTo(larger);
            Buffers<byte>.Return(_buffer);
            _buffer = larger;
        }
    }

    /// <summary>Adds so many bytes to the end, for the caller to fill.</summary>
    public WireWriter Extend(int bytes)
    {
        Reserve(bytes);
        var writer = new WireWriter(_buffer.AsSpan(_written, bytes));
        _written += bytes;
        Length += bytes;
        return writer;
    }

    /// <summary>Adds a small message that was built as objects.</summary>
    public void Add(IMessage message)
    {
        int bytes = message.CalculateSize();
        Extend(bytes);
        message.WriteTo(_buffer.AsSpan(_written - bytes, bytes));
    }

    /// <summary>Takes over a finished reply. Joining two protobuf messages joins their repeated fields.</summary>
    public void Append(Reply other)
    {
        (_appended ??= []).Add(other);
        Length += other.Length;
    }

    public void CopyTo(IBufferWriter<byte> target)
    {
        target.Write(_buffer.AsSpan(0, _written));
        _appended?.ForEach(reply => reply.CopyTo(target));
    }

    /// <summary>For the edges that end in objects.</summary>
    public IMessage Parse(MessageParser parser)
    {
        IMessage message = parser.ParseFrom(_buffer.AsSpan(0, _written));
        _appended?.ForEach(reply => message.MergeFrom(reply._buffer.AsSpan(0, reply._written)));
        return message;
    }

    public void Dispose()
    {
        Buffers<byte>.Return(_buffer);
        _buffer = [];
        _appended?.ForEach(reply => reply.Dispose());
    }
}
