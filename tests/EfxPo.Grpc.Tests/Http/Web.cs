using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.Json;

namespace EfxPo.Grpc.Tests.Http;

/// <summary>Plain HTTP calls to a test's server.</summary>
internal static class Web
{
    public static HttpClient Client { get; } = new(new SocketsHttpHandler { UseProxy = false }) { Timeout = Wait.Patience };

    public static string Example { get; } = $"{new V1.SolveRequest { Instance = Messages.Example.ToWire() }}";

    public static async Task<HttpResponseMessage> PostAsync(
        this TestServer server, string route, string json, params (string Name, string Value)[] headers)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, new Uri(server.Process.Http, route))
        {
            Content = new StringContent(json, Encoding.UTF8, "application/json"),
        };
        foreach ((string name, string value) in headers)
        {
            Assert.True(request.Headers.TryAddWithoutValidation(name, value) || request.Content.Headers.TryAddWithoutValidation(name, value));
        }

        return await Client.SendAsync(request);
    }

    /// <summary>Sends the head of a call and what is given of its body, and then falls silent.</summary>
    public static async Task<StreamReader> BeginAsync(
        this TestServer server, string header, string body, string route = "/v1/solve", string type = "application/json")
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { ReceiveBufferSize = 4096 };
        await socket.ConnectAsync(server.Process.Http.Host, server.Process.Http.Port);
        var stream = new NetworkStream(socket, ownsSocket: true);
        await stream.WriteAsync(Encoding.UTF8.GetBytes(
            $"POST {route} HTTP/1.1\r\nhost: localhost\r\ncontent-type: {type}\r\n{header}\r\n\r\n{body}"));
        return new StreamReader(stream);
    }

    public static async Task<string> StatusAsync(this StreamReader reply) =>
        (await reply.ReadLineAsync().WaitAsync(Wait.Patience))!.Split(' ')[1];

    public static async Task<string> JsonAsync(this Task<HttpResponseMessage> call)
    {
        using HttpResponseMessage response = await call;
        string json = await response.Content.ReadAsStringAsync();
        Assert.True(response.StatusCode == HttpStatusCode.OK, json);
        Assert.Equal("application/json", response.Content.Headers.ContentType?.MediaType);
        return json;
    }

    /// <summary>Checks that the reply is a problem document with this status, and returns its detail.</summary>
    public static async Task<string> ProblemAsync(this Task<HttpResponseMessage> call, int status)
    {
        using HttpResponseMessage response = await call;
        var problem = JsonElement.Parse(await response.Content.ReadAsStringAsync());
        Assert.Equal((status, "application/problem+json"), ((int)response.StatusCode, response.Content.Headers.ContentType?.MediaType));
        Assert.Equal(status, problem.GetProperty("status").GetInt32());
        return problem.GetProperty("detail").GetString()!;
    }
}
