using System.Net.Sockets;
using Grpc.Core;

namespace EfxPo.Grpc.Tests.Calls;

public class StalledClientTests
{
    private static readonly V1.Instance Large = Messages.RandomInstance(20_000);

    [Fact]
    public async Task Stream_ClientWritesWithoutReading_IsEndedAndFreed()
    {
        await using TestServer server = await ServerPool.BorrowAsync(Setups.ShortWrite);
        using SolveStream stream = server.Client.SolveStream();

        await stream.FloodAsync(Large);

        Assert.Equal(StatusCode.Unavailable, (await stream.ReadToEndAsync()).Status.StatusCode);
        await server.WaitUntilIdleAsync();
        await Wait.UntilAsync(async () => await server.Process.MetricAsync("efxpo_refusals_total", "Write") == 1);
    }

    [Fact]
    public async Task Stream_TinyRepliesUnread_StillMeetBackPressure()
    {
        await using TestServer server = await ServerPool.BorrowAsync(Setups.ShortWrite);
        using SolveStream stream = server.Client.SolveStream();

        await stream.FloodAsync(Messages.Example.ToWire(new string('x', 200)), most: 1_000_000);

        Assert.Equal(StatusCode.Unavailable, (await stream.ReadToEndAsync()).Status.StatusCode);
    }

    [Fact]
    public async Task Streams_Unread_HoldLittleAndDoNotStallTheirConnection()
    {
        await using TestServer server = await TestServer.StartAsync(
            ("EfxPo__Limits__MaxStreamBytesInFlight", "2000000"), ("EfxPo__Timeouts__Write", "00:05:00"));
        SolveStream[] stalled = [.. Enumerable.Range(0, 4).Select(_ => server.Client.SolveStream())];
        Task flooding = Task.WhenAll(stalled.Select(stream => stream.FloodAsync(Large)));

        double solved = -1;
        await Wait.UntilAsync(async () =>
        {
            await Task.Delay(500);
            return solved == (solved = await server.Process.MetricAsync("efxpo_instances_total")) && solved >= 8;
        });

        await server.AssertServesAsync();
        Assert.InRange(await server.Process.MetricAsync("efxpo_in_flight_bytes"), 1, 4 * 3_100_000);
        Array.ForEach(stalled, stream => stream.Dispose());
        await flooding;
        await server.WaitUntilIdleAsync();
    }

    [Fact]
    public async Task Sweep_Unread_IsEndedAndFreed()
    {
        await using TestServer server = await ServerPool.BorrowAsync(Setups.ShortWrite);

        using var sweep = server.Client.Sweep(new V1.SweepRequest { Agents = Large.Agents, Supplies = { Enumerable.Repeat(Large.Supply, 100_000) } });

        await Wait.UntilAsync(async () => await server.Process.MetricAsync("efxpo_refusals_total", "Write") == 1);
        await server.WaitUntilIdleAsync();
    }

    [Fact]
    public async Task Stream_Idle_EndsAsUnavailable()
    {
        await using TestServer server = await ServerPool.BorrowAsync(Setups.ShortRead);
        using SolveStream stream = server.Client.SolveStream();

        (await stream.ReadToEndAsync()).Status.AssertIs(StatusCode.Unavailable, "EfxPo:Timeouts:Idle");
    }

    [Theory]
    [InlineData("Solve")]
    [InlineData("SolveStream")]
    public async Task Call_SilentInMidMessage_IsEndedAndFreed(string method)
    {
        await using TestServer server = await ServerPool.BorrowAsync(Setups.ShortRead);
        using var call = new RawCall(server.Process.Grpc, method);

        await call.WriteAsync([.. RawCall.Prefix(10_000_000), 1, 2, 3]);

        (await call.StatusAsync()).AssertIs(StatusCode.Unavailable, "EfxPo:Timeouts:Read");
        await server.WaitUntilIdleAsync();
    }

    [Fact]
    public async Task Stream_PeerVanishes_IsFoundByPingsAndFreed()
    {
        await using TestServer server = await TestServer.StartAsync(("EfxPo__Timeouts__KeepAlive", "00:00:01"));
        using var socket = new TcpClient();
        await socket.ConnectAsync(server.Process.Grpc.Host, server.Process.Grpc.Port);

        // It opens one stream, and then never answers a ping.
        await socket.GetStream().WriteAsync((byte[])[.. Http2.Preface, .. Http2.Call(stream: 1, "SolveStream")]);

        await Wait.UntilAsync(async () => await server.Process.MetricAsync("efxpo_calls_total", "cancelled") == 1);
        await server.WaitUntilIdleAsync();
    }
}
