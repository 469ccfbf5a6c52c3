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
