using Grpc.Core;

namespace EfxPo.Grpc.Client.Tests.Connecting;

public sealed class ServerLimitTests(SharedServers servers)
{
    [Theory]
    [InlineData(true, false)]
    [InlineData(false, true)]
    public async Task Limit_NamedByItsTrailerOrByAReleasedServersMessage_FailsOnlyItsInstance(bool hasTrailer, bool hasMessage)
    {
        using Wiretap tap = Tap(servers.Strict.Grpc, hasTrailer, hasMessage);

        List<V1.Result> results = await tap.Client.SolveAsync(First(3).Append(Messages.RandomInstance(301))).AllAsync();

        AssertFirst(3, results[..3]);
        Assert.Equal(V1.ErrorCode.LimitExceeded, results[3].Error.Code);
    }

    [Fact]
    public async Task Status_ThatNamesNoLimit_IsAProxysAndIsThrown()
    {
        using Wiretap tap = Tap(servers.Strict.Grpc, hasTrailer: false, hasMessage: false);

        var failure = await Assert.ThrowsAsync<RpcException>(() => tap.Client.SolveAsync(First(3).Append(Messages.RandomInstance(301))).AllAsync());

        Assert.Equal(StatusCode.ResourceExhausted, failure.StatusCode);
    }

    [Theory]
    [InlineData(true, false)]
    [InlineData(false, true)]
    public async Task ReadTimeout_NamedEitherWay_IsNotRetried(bool hasTrailer, bool hasMessage)
    {
        using var link = new Link(servers.Impatient.Grpc) { BytesPerSecond = 50_000 };
        using Wiretap tap = Tap(link.Address, hasTrailer, hasMessage);

        var failure = await Assert.ThrowsAsync<RpcException>(() => tap.Client.SolveAsync(First(0).Append(Messages.RandomInstance(100_000))).AllAsync());

        Assert.Equal((StatusCode.Unavailable, 1), (failure.StatusCode, tap.Calls));
    }

    private static Wiretap Tap(Uri server, bool hasTrailer, bool hasMessage) => new(server, new() { ApiKey = SharedServers.Key })
    {
        Alter = failure => new RpcException(
            new Status(failure.StatusCode, hasMessage ? failure.Status.Detail : "reworded"), hasTrailer ? failure.Trailers : []),
    };
}
