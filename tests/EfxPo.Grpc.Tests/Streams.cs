global using SolveStream = Grpc.Core.AsyncDuplexStreamingCall<EfxPo.V1.SolveStreamRequest, EfxPo.V1.SolveStreamResponse>;

using Grpc.Core;

namespace EfxPo.Grpc.Tests;

internal static class Streams
{
    public static Task SendAsync(this SolveStream stream, params IEnumerable<V1.Instance> instances) =>
        stream.RequestStream.WriteAsync(new V1.SolveStreamRequest { Instances = { instances } });

    /// <summary>Sends the example and waits for its answer, which shows that the server has the stream open.</summary>
    public static async Task<SolveStream> PingAsync(this SolveStream stream)
    {
        await stream.SendAsync(Messages.Example.ToWire());
        Assert.True(await stream.ResponseStream.MoveNext());
        Assert.NotNull(Assert.Single(stream.ResponseStream.Current.Results).Allocation);
        return stream;
    }

    /// <summary>Writes all the requests while it reads all the replies.</summary>
    public static async Task<List<TReply>> ExchangeAsync<TRequest, TReply>(this AsyncDuplexStreamingCall<TRequest, TReply> stream, IEnumerable<TRequest> requests)
    {
        ValueTask<List<TReply>> replies = stream.ResponseStream.ReadAllAsync().ToListAsync();
        foreach (TRequest request in requests)
        {
            await stream.RequestStream.WriteAsync(request);
        }

        await stream.RequestStream.CompleteAsync();
        return await replies;
    }

    /// <summary>Reads until the stream ends, however it does.</summary>
    public static async Task<(List<V1.Result> Results, Status Status)> ReadToEndAsync(this SolveStream stream)
    {
        List<V1.Result> results = [];
        try
        {
            await foreach (V1.SolveStreamResponse reply in stream.ResponseStream.ReadAllAsync())
            {
                results.AddRange(reply.Results);
            }

            return (results, Status.DefaultSuccess);
        }
        catch (RpcException ended)
        {
            return (results, ended.Status);
        }
    }

    /// <summary>Writes the same batch again and again until the stream ends or has taken so many.</summary>
    public static async Task FloodAsync(this SolveStream stream, V1.Instance instance, int most = 100_000)
    {
        try
        {
            for (int sent = 0; sent < most; sent++)
            {
                await stream.SendAsync(instance);
            }
        }
        catch (Exception ended) when (ended is RpcException or InvalidOperationException or IOException)
        {
            // The reader sees the status.
        }
    }

    public static async Task<Status> RefusalAsync<T>(this AsyncUnaryCall<T> call) =>
        (await Assert.ThrowsAsync<RpcException>(() => call.ResponseAsync)).Status;

    public static void AssertIs(this Status status, StatusCode code, string mentioning)
    {
        Assert.True(status.StatusCode == code, status.ToString());
        Assert.Contains(mentioning, status.Detail);
    }
}
