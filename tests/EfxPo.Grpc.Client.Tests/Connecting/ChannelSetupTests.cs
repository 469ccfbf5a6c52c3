using System.Net;
using Grpc.Core;
using Microsoft.Extensions.DependencyInjection;

namespace EfxPo.Grpc.Client.Tests.Connecting;

public sealed class ChannelSetupTests(SharedServers servers)
{
    [Fact]
    public async Task Create_List_SpreadsOneSourceOverTheReplicasThatAreUp()
    {
        using Link one = new(servers.Plain.Grpc), other = new(servers.Plain.Grpc);
        using var down = new DeadPort();
        using var client = EfxPoClient.Create([$"{one.Address}", $"{down.Address}", $"{other.Address}"]);

        Task spread = Wait.UntilAsync(() => one.Uploaded > 100_000 && other.Uploaded > 100_000);
        int next = 0;
        await foreach (V1.Result result in client.SolveAsync(First(int.MaxValue).TakeWhile(_ => !spread.IsCompleted)))
        {
            Assert.Equal($"{next++}", result.Id);
        }

        await spread;
    }

    [Fact]
    public async Task Create_DnsName_Solves()
    {
        using var client = EfxPoClient.Create($"dns:///127.0.0.1:{servers.Plain.Grpc.Port}", new() { Streams = 2 });
        AssertFirst(1000, await client.SolveAsync(First(1000)).AllAsync());
    }

    [Fact]
    public async Task Create_Https_SolvesWithOneAddressOrSeveral()
    {
        using var authority = new Authority();
        string folder = Directory.CreateTempSubdirectory("efxpo").FullName;
        authority.WriteSecret(folder);
        await using ServerProcess server = await ServerProcess.StartAsync(
            ("Kestrel__Endpoints__Grpc__Url", "https://127.0.0.1:0"),
            ("Kestrel__Endpoints__Grpc__Certificate__Path", $"{folder}/tls.crt"),
            ("Kestrel__Endpoints__Grpc__Certificate__KeyPath", $"{folder}/tls.key"));
        Directory.Delete(folder, recursive: true);

        for (int addresses = 1; addresses <= 2; addresses++)
        {
            using var client = EfxPoClient.Create(
                [.. Enumerable.Repeat($"{server.Grpc}", addresses)], new() { ConfigureChannel = channel => channel.HttpHandler = authority.Client() });
            AssertFirst(100, await client.SolveAsync(First(100)).AllAsync());
        }
    }

    [Theory]
    [InlineData("http://", 1)]
    [InlineData("http://", 2)]
    [InlineData("dns:///", 1)]
    public async Task Create_ForwardProxyThatCannotCarryTheCall_GoesDirectly(string scheme, int addresses)
    {
        using var proxy = new DeadPort();
        var options = new EfxPoClientOptions { ConfigureChannel = channel => channel.HttpHandler = new SocketsHttpHandler { Proxy = new WebProxy(proxy.Address) } };
        using var client = EfxPoClient.Create([.. Enumerable.Repeat(scheme + servers.Plain.Grpc.Authority, addresses)], options);
        AssertFirst(3, await client.SolveAsync(First(3)).AllAsync());
    }

    [Fact]
    public async Task AddEfxPoClient_ForwardProxyThatCannotCarryTheCall_GoesDirectly()
    {
        using var proxy = new DeadPort();
        var services = new ServiceCollection();
        services.AddEfxPoClient($"{servers.Plain.Grpc}").ConfigurePrimaryHttpMessageHandler(() => new SocketsHttpHandler { Proxy = new WebProxy(proxy.Address) });
        await using ServiceProvider provider = services.BuildServiceProvider();
        AssertFirst(3, await provider.GetRequiredService<EfxPoClient>().SolveAsync(First(3)).AllAsync());
    }

    [Fact]
    public async Task SolveAsync_BatchPastTheChannelsSendLimit_FailsWithThatCause()
    {
        using EfxPoClient client = servers.Plain.Client(
            new() { ReplyTimeout = TimeSpan.FromSeconds(1), ConfigureChannel = channel => channel.MaxSendMessageSize = 50 });

        var failure = await Assert.ThrowsAsync<RpcException>(() => client.SolveAsync(First(3)).AllAsync());

        Assert.Equal(StatusCode.ResourceExhausted, failure.StatusCode);
    }

    [Theory]
    [InlineData("")]
    [InlineData("localhost:1")]
    [InlineData("http://127.0.0.1:1 https://127.0.0.1:2")]
    [InlineData("dns:///localhost:1 dns:///localhost:2")]
    public void Create_BadAddresses_Throws(string addresses) =>
        Assert.Throws<ArgumentException>(() => EfxPoClient.Create(addresses.Split(' ', StringSplitOptions.RemoveEmptyEntries)));

    [Fact]
    public void Options_OutOfRange_NameTheOption()
    {
        Assert.Throws<ArgumentException>("ApiKey", () => new EfxPoClientOptions { ApiKey = "key\r\nheader: injected" });
        Assert.Throws<ArgumentOutOfRangeException>("Streams", () => new EfxPoClientOptions { Streams = 0 });
        Assert.Throws<ArgumentOutOfRangeException>("GiveUpAfter", () => new EfxPoClientOptions { GiveUpAfter = TimeSpan.MinValue });
    }

    [Fact]
    public async Task ApiKey_IsSentOnEveryCall_AndAWrongOneIsNotRetried()
    {
        using EfxPoClient client = servers.Strict.Client(new() { ApiKey = SharedServers.Key });
        AssertFirst(3, await client.SolveAsync(First(3)).AllAsync());
        Assert.Equal(Messages.Expected(Numbered(0)), (await client.Service.SolveAsync(new() { Instance = Numbered(0) })).Allocation);

        using var tap = new Wiretap(servers.Strict.Grpc, new() { ApiKey = "wrong" });
        RpcException failure = await Assert.ThrowsAsync<RpcException>(() => tap.Client.SolveAsync(First(10_000)).AllAsync());
        Assert.Equal((StatusCode.Unauthenticated, 1), (failure.StatusCode, tap.Calls));
    }

    [Theory]
    [InlineData("http://")]
    [InlineData("dns:///")]
    public async Task AddEfxPoClient_GivesAWorkingClient(string scheme)
    {
        var services = new ServiceCollection();
        services.AddEfxPoClient(scheme + servers.Plain.Grpc.Authority);
        await using ServiceProvider provider = services.BuildServiceProvider();

        // The channel is the factory's, and outlives a client.
        provider.GetRequiredService<EfxPoClient>().Dispose();
        AssertFirst(300, await provider.GetRequiredService<EfxPoClient>().SolveAsync(First(300)).AllAsync());
    }
}
