using System.Buffers.Binary;
using System.IO.Pipelines;
using System.Net;
using Grpc.Core;

namespace EfxPo.Grpc.Testing;

/// <summary>A gRPC call written byte by byte, for what no well-behaved client would send.</summary>
public sealed class RawCall : IDisposable
{
    private readonly HttpClient _http = new() { Timeout = Wait.Patience };
    private readonly Pipe _body = new(new PipeOptions(pauseWriterThreshold: 0));
    private readonly Task<HttpResponseMessage> _response;

    public RawCall(Uri server, string method, params (string Name, string Value)[] headers)
    {
        var request = new HttpRequestMessage(HttpMethod.Post, new Uri(server, $"/efxpo.v1.AllocationService/{method}"))
        {
            Version = HttpVersion.Version20,
            VersionPolicy = HttpVersionPolicy.RequestVersionExact,
            Content = new PipedContent(_body.Reader) { Headers = { ContentType = new("application/grpc") } },
        };
        foreach ((string name, string value) in headers)
        {
            request.Headers.Add(name, value);
        }

        _response = _http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead);
    }

    public static byte[] Prefix(int length, bool compressed = false)
    {
        byte[] prefix = [compressed ? (byte)1 : (byte)0, 0, 0, 0, 0];
        BinaryPrimitives.WriteInt32BigEndian(prefix.AsSpan(1), length);
        return prefix;
    }

    /// <summary>Sends one message, and returns how the call ended.</summary>
    public static async Task<Status> SendAsync(Uri server, string method, byte[] message, string? encoding = null)
    {
        using var call = new RawCall(server, method, encoding is null ? [] : [("grpc-encoding", encoding)]);
        await call.WriteAsync(Prefix(message.Length, encoding is not null));
        await call.WriteAsync(message);
        call.Complete();
        return await call.StatusAsync();
    }

    /// <summary>Ends when the response's headers have come.</summary>
    public async Task<string?> HeaderAsync(string name) => (await _response).Headers.TryGetValues(name, out var values) ? values.Single() : null;

    public async Task WriteAsync(byte[] bytes) => await _body.Writer.WriteAsync(bytes);

    public void Complete() => _body.Writer.Complete();

    /// <summary>Reads past the replies to the status.</summary>
    public async Task<Status> StatusAsync()
    {
        using HttpResponseMessage response = await _response;
        await response.Content.CopyToAsync(Stream.Null).WaitAsync(Wait.Patience);
        string Header(string name) =>
            response.Headers.Concat(response.TrailingHeaders).FirstOrDefault(h => h.Key == name).Value?.Single() ?? "";
        return new Status(Enum.Parse<StatusCode>(Header("grpc-status")), Uri.UnescapeDataString(Header("grpc-message")));
    }

    public void Dispose() => _http.Dispose();

    /// <summary>Flushes after each write, which StreamContent does not.</summary>
    private sealed class PipedContent(PipeReader body) : HttpContent
    {
        protected override Task SerializeToStreamAsync(Stream stream, TransportContext? context) =>
            SerializeToStreamAsync(stream, context, CancellationToken.None);

        protected override async Task SerializeToStreamAsync(Stream stream, TransportContext? context, CancellationToken cancellationToken)
        {
            await using Stream source = body.AsStream();
            byte[] buffer = new byte[64 * 1024];
            for (int read = 0; ; await stream.WriteAsync(buffer.AsMemory(0, read), cancellationToken))
            {
                await stream.FlushAsync(cancellationToken);
                if ((read = await source.ReadAsync(buffer, cancellationToken)) == 0)
                {
                    return;
                }
            }
        }

        protected override bool TryComputeLength(out long length)
        {
            length = 0;
            return false;
        }
    }
}
