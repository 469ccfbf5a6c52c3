using Grpc.Core;

namespace EfxPo.Grpc.Client.Tests.Connecting;

public sealed class UnaryRetriesTests(SharedServers servers)
{
    private static readonly V1.SolveRequest Small = new() { Instance = Numbered(0) };

    [Fact]
    public async Task Solve_LargeRequestToABusyServer_IsTriedFiveTimes()
    {
        await using ServerProcess server = await ServerProcess.StartAsync(("EfxPo__Limits__MaxBytesInFlight", "32000000"), ("EfxPo__Timeouts__Read", "00:10:00"));
        using var hog = new RawCall(server.Grpc, "Solve");
        await hog.WriteAsync(RawCall.Prefix(29_900_000));
        await Wait.UntilAsync(async () => await server.MetricAsync("efxpo_in_flight_bytes") > 29_000_000);
        using EfxPoClient client = server.Client();

        var failure = await Assert.ThrowsAsync<RpcException>(() => client.Service.SolveAsync(new() { Instance = Messages.RandomInstance(200_000) }).ResponseAsync);

        Assert.Equal(StatusCode.Unavailable, failure.StatusCode);
        await Wait.UntilAsync(async () => await server.MetricAsync("efxpo_refusals_total") == 5);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Solve_OnlyTheLastTryGetsThrough_SendsItsMessage(bool blocks)
    {
        // Each try needs a new connection, so the last has begun well before it can write.
        using var handler = new Flaky(failures: 4) { InnerHandler = new SocketsHttpHandler() };
        using EfxPoClient client = servers.Plain.Client(new() { ConfigureChannel = channel => channel.HttpHandler = handler });
        V1.SolveResponse reply = blocks ? await Task.Run(() => client.Service.Solve(Small)) : await client.Service.SolveAsync(Small);
        Assert.Equal(Messages.Expected(Small.Instance), reply.Allocation);
    }

    [Fact]
    public async Task Solve_AfterARetry_ShowsTheHeadersAndStatusOfTheLastTry()
    {
        using var handler = new Flaky(failures: 1) { InnerHandler = new SocketsHttpHandler() };
        using EfxPoClient client = servers.Plain.Client(new() { ConfigureChannel = channel => channel.HttpHandler = handler });
        using AsyncUnaryCall<V1.SolveResponse> call = client.Service.SolveAsync(Small);
        Assert.NotNull((await call.ResponseHeadersAsync).Get("date"));
        await call;
        Assert.Equal(StatusCode.OK, call.GetStatus().StatusCode);
    }

    [Fact]
    public async Task Solve_CancelledDisposedOrLate_StopsTrying()
    {
        using var nobody = new DeadPort();
        using var client = EfxPoClient.Create($"{nobody.Address}");
        using var cancellation = new CancellationTokenSource();
        AsyncUnaryCall<V1.SolveResponse>[] calls =
        [
            client.Service.SolveAsync(Small, cancellationToken: cancellation.Token),
            client.Service.SolveAsync(Small),
            client.Service.SolveAsync(Small, deadline: DateTime.UtcNow.AddMilliseconds(300)),
        ];
        cancellation.Cancel();
        calls[1].Dispose();

        RpcException[] failures = await Task.WhenAll(calls.Select(call => Assert.ThrowsAsync<RpcException>(() => call.ResponseAsync)));
        Assert.Equal([StatusCode.Cancelled, StatusCode.Cancelled, StatusCode.DeadlineExceeded], failures.Select(failure => failure.StatusCode));
    }

    [Fact]
    public async Task Solve_LinkTooSlowForTheMessage_UploadsOnce()
    {
        using var link = new Link(servers.Impatient.Grpc) { BytesPerSecond = 50_000 };
        using var handler = new Flaky(failures: 0) { InnerHandler = new SocketsHttpHandler() };
        using var client = EfxPoClient.Create($"{link.Address}", new() { ConfigureChannel = channel => channel.HttpHandler = handler });

        var failure = await Assert.ThrowsAsync<RpcException>(() => client.Service.SolveAsync(new() { Instance = Messages.RandomInstance(100_000) }).ResponseAsync);

        Assert.Contains("EfxPo:Timeouts:Read", failure.Status.Detail);
        Assert.Equal(1, handler.Tries);
    }

    private sealed class Flaky(int failures) : DelegatingHandler
    {
        public int Tries { get; private set; }

        protected override Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken) =>
            ++Tries <= failures ? throw new HttpRequestException("lost", new IOException()) : base.SendAsync(request, cancellationToken);
    }
}
