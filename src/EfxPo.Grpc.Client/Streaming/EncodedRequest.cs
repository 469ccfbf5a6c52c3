using System.Buffers;
using EfxPo.V1;
using Grpc.Core;

namespace EfxPo.Grpc.Client.Streaming;

/// <summary>A <see cref="SolveStreamRequest"/> in two encoded parts. Protobuf merges parts that are laid end to end.</summary>
/// <param name="Instances">The instances.</param>
/// <param name="Settings">The options and the traceparent.</param>
internal sealed record EncodedRequest(ReadOnlyMemory<byte> Instances, byte[] Settings)
{
    public static Method<EncodedRequest, SolveStreamResponse> SolveStream { get; } = new(
        MethodType.DuplexStreaming,
        AllocationService.Descriptor.FullName,
        nameof(SolveStream),
        Marshallers.Create<EncodedRequest>(Write, _ => throw new NotSupportedException()),
        Marshallers.Create<SolveStreamResponse>((_, _) => throw new NotSupportedException(), Read));

    private static void Write(EncodedRequest request, SerializationContext context)
    {
        context.SetPayloadLength(request.Instances.Length + request.Settings.Length);
        IBufferWriter<byte> writer = context.GetBufferWriter();
        writer.Write(request.Instances.Span);
        writer.Write(request.Settings);
        context.Complete();
    }

    private static SolveStreamResponse Read(DeserializationContext context) =>
        SolveStreamResponse.Parser.ParseFrom(context.PayloadAsReadOnlySequence());
}
