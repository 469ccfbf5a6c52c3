using System.Diagnostics;
using EfxPo.Grpc.Wire;
using Google.Protobuf.Reflection;
using Grpc.AspNetCore.Server.Model;
using Grpc.Core;

namespace EfxPo.Grpc.Calls;

/// <summary>
/// Binds the contract's methods to <see cref="AllocationService"/>, in place of a generated base class. On the wire
/// every gRPC call is two streams of messages, and binding all as such leaves their reading to
/// <see cref="RequestReader"/>.
/// </summary>
internal sealed class MethodBinder(AllocationService service) : IServiceMethodProvider<AllocationService>
{
    private static readonly Marshaller<Request> Unread =
        new((_, _) => throw new UnreachableException(), _ => throw new UnreachableException());

    private static readonly Marshaller<Reply> Encoded = new(Serialize, _ => throw new UnreachableException());

    public void OnServiceMethodDiscovery(ServiceMethodProviderContext<AllocationService> context)
    {
        foreach ((string name, AllocationService.Handler handler) in service.Handlers)
        {
            MethodDescriptor method = V1.AllocationService.Descriptor.FindMethodByName(name);
            context.AddDuplexStreamingMethod(
                new Method<Request, Reply>(
                    MethodType.DuplexStreaming, method.Service.FullName, method.Name, Unread, Encoded),
                [],
                (_, _, replies, call) => service.ServeAsync(method, handler, replies, call));
        }
    }

    private static void Serialize(Reply reply, SerializationContext context)
    {
        context.SetPayloadLength(reply.Length);
        reply.CopyTo(context.GetBufferWriter());
        context.Complete();
    }
}
