using Google.Protobuf;
using static EfxPo.Grpc.Wire.WireWriter;

namespace EfxPo.Grpc.Wire;

/// <summary>Writes what surrounds an allocation in a reply, or the error that takes its place.</summary>
internal readonly ref struct ResultWriter
{
    // The responses of SolveBatch, SolveStream and Sweep all keep their results in this field.
    private const int ResultsField = V1.SolveBatchResponse.ResultsFieldNumber;

    private readonly Reply _reply;
    private readonly ReadOnlySpan<byte> _id;
    private readonly bool _isListed;

    private ResultWriter(Reply reply, ReadOnlySpan<byte> id, bool isListed)
    {
        _reply = reply;
        _id = id;
        _isListed = isListed;
    }

    /// <summary>The next <see cref="V1.Result"/> of a list.</summary>
    public static ResultWriter Listed(Reply reply, ReadOnlySpan<byte> id) => new(reply, id, isListed: true);

    /// <summary>The whole of a <see cref="V1.SolveResponse"/>.</summary>
    public static ResultWriter Alone(Reply reply) => new(reply, [], isListed: false);

    /// <summary>Returns the place for an allocation of the given size.</summary>
    public WireWriter BeginAllocation(int size)
    {
        if (!_isListed)
        {
            WireWriter response = _reply.Extend(DelimitedSize(size));
            response.Delimited(V1.SolveResponse.AllocationFieldNumber, size);
            return response;
        }

        return Begin(V1.Result.AllocationFieldNumber, size);
    }

    public void WriteError(V1.ErrorCode code, string message)
    {
        ReadOnlySpan<byte> text = ByteString.CopyFromUtf8(message).Span;
        WireWriter writer = Begin(V1.Result.ErrorFieldNumber, NumberSize((ulong)code) + ListSize(text.Length));
        writer.Number(V1.Error.CodeFieldNumber, (ulong)code);
        writer.Bytes(V1.Error.MessageFieldNumber, text);
    }

    private WireWriter Begin(int outcomeField, int outcomeSize)
    {
        int size = ListSize(_id.Length) + DelimitedSize(outcomeSize);
        WireWriter writer = _reply.Extend(DelimitedSize(size));
        writer.Delimited(ResultsField, size);
        writer.Bytes(V1.Result.IdFieldNumber, _id);
        writer.Delimited(outcomeField, outcomeSize);
        return writer;
    }
}
