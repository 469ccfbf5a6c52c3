using Google.Protobuf;
using Grpc.Core;

namespace EfxPo.Grpc.Tests.Calls;

/// <summary>What gRPC over HTTP/2 asks of a server, beside answers.</summary>
public class ProtocolTests(DefaultServer fixture) : IClassFixture<DefaultServer>
{
    private readonly TestServer _server = fixture.Server;

    [Theory]
    [InlineData("SolveStream")]
    [InlineData("SolveColumns")]
    public async Task Stream_BeforeItsFirstMessage_HasItsHeaders(string method)
    {
        using var call = new RawCall(_server.Process.Grpc, method);

        Assert.Null(await call.HeaderAsync("grpc-status"));

        call.Complete();
        Assert.Equal(StatusCode.OK, (await call.StatusAsync()).StatusCode);
    }

    [Fact]
    public async Task Streams_ThatExpireWhileBusy_AreNoFaultOfTheServer()
    {
        const int Streams = 400;
        await using TestServer server = await ServerPool.BorrowAsync();
        byte[] message = new V1.SolveStreamRequest { Instances = { Messages.Example.ToWire() } }.ToByteArray();
        byte[] flood = [.. Enumerable.Repeat(RawCall.Prefix(message.Length).Concat(message), 4000).SelectMany(bytes => bytes)];

        // Unlike a stock client, these leave the deadline to the server.
        await Parallel.ForAsync(0, Streams, new ParallelOptions { MaxDegreeOfParallelism = 4 }, async (i, _) =>
        {
            using var call = new RawCall(server.Process.Grpc, "SolveStream", ("grpc-timeout", $"{1 + (i % 10)}m"));
            await call.WriteAsync(flood);
            await Record.ExceptionAsync(call.StatusAsync);
        });

        await server.WaitUntilIdleAsync();
        await Wait.UntilAsync(async () => await server.Process.MetricAsync("efxpo_calls_total") == Streams);
        Assert.Equal(Streams, await server.Process.MetricAsync("efxpo_calls_total", "deadline_exceeded"));
    }

    [Theory]
    [InlineData("Solve", "zstd", StatusCode.Unimplemented)]
    [InlineData("SolveStream", "zstd", StatusCode.Unimplemented)]
    [InlineData("Solve", "identity", StatusCode.Internal)]
    [InlineData("Solve", null, StatusCode.Internal)]
    public async Task Message_CompressedInNoEncodingOfOurs_IsRefusedAsTheProtocolSays(string method, string? encoding, StatusCode code)
    {
        using var call = new RawCall(_server.Process.Grpc, method, encoding is null ? [] : [("grpc-encoding", encoding)]);

        await call.WriteAsync([.. RawCall.Prefix(1, compressed: true), 0]);
        call.Complete();

        Assert.Equal(encoding is null ? null : "identity,gzip,deflate", await call.HeaderAsync("grpc-accept-encoding"));
        (await call.StatusAsync()).AssertIs(code, "grpc-encoding");
    }
}
