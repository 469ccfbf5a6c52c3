using System.Buffers;
using EfxPo.V1;
using Google.Protobuf;
using Grpc.Core;

namespace EfxPo.Grpc.Client.Streaming;

/// <summary>One message of a stream, in two parts. Laid end to end, they read as one.</summary>
/// <param name="Encoded">The fields that are encoded already.</param>
/// <param name="Rest">The others.</param>
internal sealed record StreamRequest(ReadOnlyMemory<byte> Encoded, IMessage Rest)
{
    /// <summary>No bytes at all, which suits every call and gets no reply.</summary>
    public static StreamRequest Empty { get; } = new(default, new SolveStreamRequest());

    /// <summary>The call of this name, with its replies left encoded.</summary>
    public static Method<StreamRequest, byte[]> MethodOf(string name) => new(
        MethodType.DuplexStreaming,
        AllocationService.Descriptor.FullName,
        name,
        Marshallers.Create<StreamRequest>(Write, _ => throw new NotSupportedException()),
        Marshallers.Create<byte[]>((_, _) => throw new NotSupportedException(), reply => reply.PayloadAsNewBuffer()));

    private static void Write(StreamRequest request, SerializationContext context)
    {
        context.SetPayloadLength(request.Encoded.Length + request.Rest.CalculateSize());
        IBufferWriter<byte> writer = context.GetBufferWriter();
        writer.Write(request.Encoded.Span);
        request.Rest.WriteTo(writer);
        context.Complete();
    }
}
