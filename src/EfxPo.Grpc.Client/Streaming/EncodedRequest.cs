using System.Buffers;
using EfxPo.V1;
using Grpc.Core;

namespace EfxPo.Grpc.Client.Streaming;

/// <summary>A <see cref="SolveStreamRequest"/> in two encoded parts. Laid end to end, they read as one.</summary>
/// <param name="Instances">The instances.</param>
/// <param name="Settings">The options and the traceparent.</param>
internal sealed record EncodedRequest(ReadOnlyMemory<byte> Instances, byte[] Settings)
{
    /// <summary>The call, with its replies left encoded too.</summary>
    public static Method<EncodedRequest, byte[]> SolveStream { get; } = new(
        MethodType.DuplexStreaming,
        AllocationService.Descriptor.FullName,
        nameof(SolveStream),
        Marshallers.Create<EncodedRequest>(Write, _ => throw new NotSupportedException()),
        Marshallers.Create<byte[]>((_, _) => throw new NotSupportedException(), reply => reply.PayloadAsNewBuffer()));

    private static void Write(EncodedRequest request, SerializationContext context)
    {
        context.SetPayloadLength(request.Instances.Length + request.Settings.Length);
        IBufferWriter<byte> writer = context.GetBufferWriter();
        writer.Write(request.Instances.Span);
        writer.Write(request.Settings);
        context.Complete();
    }
}
