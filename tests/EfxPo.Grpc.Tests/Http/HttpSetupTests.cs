using System.Net;
using Grpc.Core;
using Grpc.Net.Client;
using Grpc.Net.Client.Web;

namespace EfxPo.Grpc.Tests.Http;

public class HttpSetupTests(DefaultServer fixture) : IClassFixture<DefaultServer>
{
    private readonly TestServer _server = fixture.Server;

    [Theory]
    [InlineData(GrpcWebMode.GrpcWeb)]
    [InlineData(GrpcWebMode.GrpcWebText)]
    public async Task GrpcWeb_CallsAndSweeps_AnswerAsGrpcDoes(GrpcWebMode mode)
    {
        using GrpcChannel channel = WebChannel(_server.Process.Http, mode, HttpVersion.Version11);
        var client = TestServer.ClientOf(channel);
        foreach (int rows in new[] { 1, 2, 3, 50_000 })
        {
            V1.Instance instance = Messages.RandomInstance(rows);
            Assert.Equal(Messages.Expected(instance), (await client.SolveAsync(new V1.SolveRequest { Instance = instance })).Allocation);
        }

        using var sweep = client.Sweep(
            new V1.SweepRequest { Agents = Messages.Example.ToWire().Agents, Supplies = { Enumerable.Repeat(new V1.Bundle(), 3000) } });
        Assert.Equal(3000, (await sweep.ResponseStream.ReadAllAsync().ToListAsync()).Sum(reply => reply.Results.Count));
        var failure = await Assert.ThrowsAsync<RpcException>(async () => await client.VerifyAsync(new V1.VerifyRequest()));
        Assert.Equal(StatusCode.InvalidArgument, failure.StatusCode);

        Assert.Equal(Problems.Example.Expected().Division, (await client.DivideAsync(new V1.DivideRequest { Problem = Problems.Example.ToWire() })).Division);

        // Longer than Kestrel's own limit on a body.
        var longId = new V1.SolveRequest { Instance = Messages.Example.ToWire(new string('x', 31 << 20)) };
        Assert.Contains("MaxIdBytes", (await Assert.ThrowsAsync<RpcException>(async () => await client.SolveAsync(longId))).Message);
    }

    [Theory]
    [InlineData("!!!!!!!!")]
    [InlineData("AAAAAAAA!")]
    [InlineData("AAA")]
    public async Task GrpcWeb_BrokenBase64_IsTheCallersMistake(string text)
    {
        using var body = new StringContent(text, new System.Net.Http.Headers.MediaTypeHeaderValue("application/grpc-web-text"));
        using HttpResponseMessage response = await Web.Client.PostAsync(new Uri(_server.Process.Http, "/efxpo.v1.AllocationService/Solve"), body);

        Assert.Equal([$"{(int)StatusCode.InvalidArgument}"], response.Headers.GetValues("grpc-status"));
    }

    [Theory]
    [InlineData("application/grpc-web")]
    [InlineData("application/grpc-web-text")]
    public async Task GrpcWeb_SilentClient_TimesOut(string type)
    {
        await using TestServer server = await ServerPool.BorrowAsync(Setups.ShortRead);
        using StreamReader silent = await server.BeginAsync("content-length: 100", "\0", "/efxpo.v1.AllocationService/Solve", type);

        await Wait.UntilAsync(async () => await server.Process.MetricAsync("efxpo_refusals_total", "Read") == 1);
        await server.WaitUntilIdleAsync();
    }

    [Fact]
    public async Task OtherEndpoints_ServeNoneOfIt()
    {
        foreach ((Uri address, Version version) in new[] { (_server.Process.Grpc, HttpVersion.Version20), (_server.Process.Management, HttpVersion.Version11) })
        {
            foreach ((HttpMethod method, string route) in new[] { (HttpMethod.Get, "/"), (HttpMethod.Post, "/v1/solve") })
            {
                using var request = new HttpRequestMessage(method, new Uri(address, route)) { Version = version, VersionPolicy = HttpVersionPolicy.RequestVersionExact };
                Assert.Equal(HttpStatusCode.NotFound, (await Web.Client.SendAsync(request)).StatusCode);
            }

            using GrpcChannel channel = WebChannel(address, GrpcWebMode.GrpcWeb, version);
            await Assert.ThrowsAsync<RpcException>(async () =>
                await TestServer.ClientOf(channel).SolveAsync(new V1.SolveRequest { Instance = Messages.Example.ToWire() }));
        }
    }

    [Fact]
    public async Task Keys_GuardJsonAndGrpcWebButNotThePage()
    {
        await using TestServer server = await ServerPool.BorrowAsync(Setups.Keyed);
        foreach (string route in new[] { "/v1/solve", "/v1/solve-batch", "/v1/verify", "/v1/divide", "/v1/audit" })
        {
            Task<HttpResponseMessage> call = server.PostAsync(route, "{}", ("authorization", "Bearer wrong"));
            Assert.Equal("Bearer", $"{(await call).Headers.WwwAuthenticate}");
            Assert.Contains("API key", await call.ProblemAsync(401));
        }

        await server.PostAsync("/v1/solve", Web.Example, ("authorization", $"Bearer {Setups.Key}")).JsonAsync();
        using GrpcChannel channel = WebChannel(server.Process.Http, GrpcWebMode.GrpcWeb, HttpVersion.Version11);
        var failure = await Assert.ThrowsAsync<RpcException>(async () => await TestServer.ClientOf(channel).SolveAsync(new V1.SolveRequest()));
        Assert.Equal(StatusCode.Unauthenticated, failure.StatusCode);
        Assert.Contains("<title>EfxPo", await Web.Client.GetStringAsync(server.Process.Http));
    }

    [Theory]
    [InlineData("/", "text/html")]
    [InlineData("/page/main.js", "text/javascript")]
    [InlineData("/page/page.css", "text/css")]
    public async Task Page_IsServedUnderAStrictPolicy(string route, string type)
    {
        using HttpResponseMessage response = await Web.Client.GetAsync(new Uri(_server.Process.Http, route));

        Assert.Equal(type, response.Content.Headers.ContentType?.MediaType);
        string policy = Assert.Single(response.Headers.GetValues("content-security-policy"));
        Assert.StartsWith("default-src 'none'", policy);
        Assert.DoesNotContain("unsafe", policy);
    }

    [Fact]
    public async Task Page_TurnedOff_LeavesTheRoutes()
    {
        await using TestServer server = await ServerPool.BorrowAsync(Setups.NoPage);

        await Web.Client.GetAsync(server.Process.Http).ProblemAsync(404);
        await Web.Client.GetAsync(new Uri(server.Process.Http, "/page/main.js")).ProblemAsync(404);
        await server.PostAsync("/v1/solve", Web.Example).JsonAsync();
    }

    private static GrpcChannel WebChannel(Uri address, GrpcWebMode mode, Version version) => GrpcChannel.ForAddress(
        address,
        new GrpcChannelOptions
        {
            HttpHandler = new GrpcWebHandler(mode, new SocketsHttpHandler { UseProxy = false }),
            HttpVersion = version,
            DisposeHttpClient = true,
        });
}
