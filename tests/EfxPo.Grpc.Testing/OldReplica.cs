using Google.Protobuf;
using Google.Protobuf.Reflection;
using Grpc.Core;
using Grpc.Net.Client;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Core;

namespace EfxPo.Grpc.Testing;

/// <summary>Stands for a server that knows no weights, caps, rules or columns: it drops those fields, and asks a real one.</summary>
public sealed class OldReplica : IAsyncDisposable
{
    private static readonly string[] NewFields = ["weights", "first_caps", "second_caps", "total_caps", "rules"];
    private static readonly Marshaller<byte[]> Bytes = Marshallers.Create(bytes => bytes, bytes => bytes);

    private readonly WebApplication _app;
    private readonly GrpcChannel _real;

    private OldReplica(Uri real)
    {
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(System.Net.IPAddress.Loopback, 0, port => port.Protocols = HttpProtocols.Http2));
        _app = builder.Build();
        _app.Run(ServeAsync);
        _real = GrpcChannel.ForAddress(real);
    }

    public Uri Address => new(_app.Urls.Single());

    public static async Task<OldReplica> StartAsync(Uri real)
    {
        var replica = new OldReplica(real);
        await replica._app.StartAsync();
        return replica;
    }

    public async ValueTask DisposeAsync()
    {
        _real.Dispose();
        await _app.DisposeAsync();
    }

    private static IMessage WithoutNewFields(IMessage message)
    {
        foreach (FieldDescriptor field in message.Descriptor.Fields.InFieldNumberOrder())
        {
            object? value = field.Accessor.GetValue(message);
            if (NewFields.Contains(field.Name))
            {
                field.Accessor.Clear(message);
            }

            foreach (IMessage inner in value as IEnumerable<IMessage> ?? (value is IMessage one ? [one] : []))
            {
                WithoutNewFields(inner);
            }
        }

        return message;
    }

    private async Task ServeAsync(HttpContext http)
    {
        MethodDescriptor method = V1.AllocationService.Descriptor.FindMethodByName(http.Request.Path.Value!.Split('/')[^1]);
        http.Response.ContentType = "application/grpc";
        http.Response.AppendTrailer("grpc-status", $"{(int)(method.Name is "SolveColumns" ? StatusCode.Unimplemented : StatusCode.OK)}");
        byte[] prefix = new byte[5];
        while (method.Name is not "SolveColumns" && await http.Request.Body.ReadAtLeastAsync(prefix, prefix.Length, throwOnEndOfStream: false) > 0)
        {
            byte[] request = new byte[System.Buffers.Binary.BinaryPrimitives.ReadInt32BigEndian(prefix.AsSpan(1))];
            await http.Request.Body.ReadExactlyAsync(request);
            using AsyncServerStreamingCall<byte[]> call = _real.CreateCallInvoker().AsyncServerStreamingCall(
                new Method<byte[], byte[]>(MethodType.ServerStreaming, method.Service.FullName, method.Name, Bytes, Bytes),
                host: null, default, WithoutNewFields(method.InputType.Parser.ParseFrom(request)).ToByteArray());
            await foreach (byte[] reply in call.ResponseStream.ReadAllAsync())
            {
                await http.Response.BodyWriter.WriteAsync((byte[])[.. RawCall.Prefix(reply.Length), .. reply]);
            }
        }
    }
}
