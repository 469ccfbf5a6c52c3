using System.Net;
using System.Net.Sockets;
using EfxPo.Grpc.Admission;
using EfxPo.Grpc.Hosting;
using Google.Protobuf.Reflection;
using Grpc.Core;
using Grpc.Health.V1;
using Grpc.Net.Client;
using Grpc.Reflection.V1;

namespace EfxPo.Grpc.Tests.Hosting;

public class EndpointTests(DefaultServer fixture) : IClassFixture<DefaultServer>
{
    private readonly TestServer _server = fixture.Server;

    [Theory]
    [InlineData("/healthz")]
    [InlineData("/readyz")]
    [InlineData("/metrics")]
    public async Task ManagementRoute_IsServedThereAlone(string path)
    {
        using var http = new HttpClient();
        using var disguised = new HttpRequestMessage(HttpMethod.Get, new Uri(_server.Process.Http, path));
        disguised.Headers.Host = _server.Process.Management.Authority;

        Assert.Equal(HttpStatusCode.OK, (await http.GetAsync(new Uri(_server.Process.Management, path))).StatusCode);
        Assert.Equal(HttpStatusCode.NotFound, (await http.SendAsync(disguised)).StatusCode);
    }

    [Fact]
    public async Task Management_ServesNoGrpc()
    {
        using var http = new HttpClient();
        using var content = new ByteArrayContent(RawCall.Prefix(0)) { Headers = { ContentType = new("application/grpc-web") } };

        using HttpResponseMessage response = await http.PostAsync(new Uri(_server.Process.Management, "/efxpo.v1.AllocationService/Solve"), content);

        Assert.Equal(HttpStatusCode.NotFound, response.StatusCode);
    }

    [Theory]
    [InlineData("")]
    [InlineData("efxpo.v1.AllocationService")]
    public async Task Health_IsServing(string service) => Assert.Equal(
        HealthCheckResponse.Types.ServingStatus.Serving,
        (await new Health.HealthClient(_server.Channel).CheckAsync(new HealthCheckRequest { Service = service })).Status);

    [Fact]
    public async Task Reflection_DescribesTheContractWithItsComments()
    {
        using var call = new ServerReflection.ServerReflectionClient(_server.Channel).ServerReflectionInfo(deadline: DateTime.UtcNow + Wait.Patience);
        await call.RequestStream.WriteAsync(new ServerReflectionRequest { FileContainingSymbol = "efxpo.v1.AllocationService" });

        Assert.True(await call.ResponseStream.MoveNext());
        FileDescriptor served = Assert.Single(FileDescriptor.BuildFromByteStrings(call.ResponseStream.Current.FileDescriptorResponse.FileDescriptorProto));
        static IEnumerable<(string, int, FieldType)> Fields(FileDescriptor file) =>
            file.MessageTypes.SelectMany(type => type.Fields.InDeclarationOrder()).Select(field => (field.FullName, field.FieldNumber, field.FieldType));
        Assert.Equal(Fields(V1.AllocationService.Descriptor.File), Fields(served));
        Assert.Equal(V1.AllocationService.Descriptor.ToProto(), served.Services[0].ToProto());
        Assert.All(served.Services[0].Methods, method => Assert.NotEmpty(method.Declaration.LeadingComments));
    }

    [Fact]
    public async Task Reflection_PastItsCap_IsUnavailable()
    {
        await using TestServer server = await TestServer.StartAsync();
        var client = new ServerReflection.ServerReflectionClient(server.Channel);
        for (int i = 0; i < ReflectionGuard.MostStreams; i++)
        {
            var open = client.ServerReflectionInfo(deadline: DateTime.UtcNow + Wait.Patience);
            await open.RequestStream.WriteAsync(new ServerReflectionRequest { ListServices = "" });
            Assert.True(await open.ResponseStream.MoveNext());
        }

        using var extra = client.ServerReflectionInfo(deadline: DateTime.UtcNow + Wait.Patience);

        Assert.Equal(StatusCode.Unavailable, (await Assert.ThrowsAsync<RpcException>(() => extra.ResponseStream.MoveNext())).StatusCode);
    }

    [Fact]
    public async Task Connection_PastItsAge_IsReplacedAndItsStreamGoesOn()
    {
        await using TestServer server = await TestServer.StartAsync(("EfxPo__Timeouts__MaxConnectionAge", "00:00:02"));
        int connections = 0;
        var handler = new SocketsHttpHandler
        {
            ConnectCallback = async (context, cancellation) =>
            {
                Interlocked.Increment(ref connections);
                var socket = new Socket(SocketType.Stream, ProtocolType.Tcp);
                await socket.ConnectAsync(context.DnsEndPoint, cancellation);
                return new NetworkStream(socket, ownsSocket: true);
            },
        };
        using var channel = GrpcChannel.ForAddress(server.Process.Grpc, new GrpcChannelOptions { HttpHandler = handler, DisposeHttpClient = true });
        using SolveStream old = await TestServer.ClientOf(channel).SolveStream().PingAsync();

        await Wait.UntilAsync(async () =>
        {
            await TestServer.ClientOf(channel).SolveAsync(new V1.SolveRequest { Instance = Messages.Example.ToWire() });
            return connections > 1;
        });

        await old.PingAsync();
    }

    [Theory]
    [InlineData(0)]
    [InlineData(int.MaxValue)]
    public async Task Stream_PastItsAge_EndsWhetherIdleOrBusy(int messages)
    {
        await using TestServer server = await ServerPool.BorrowAsync(("EfxPo__Timeouts__MaxStreamAge", "00:00:01"));
        using SolveStream stream = server.Client.SolveStream();

        Task flooding = Task.Run(() => stream.FloodAsync(Messages.Example.ToWire(), messages));

        (await stream.ReadToEndAsync()).Status.AssertIs(StatusCode.Unavailable, "EfxPo:Timeouts:MaxStreamAge");
        await flooding;
    }

    [Fact]
    public void Lifetime_SpreadsAnAgeByATenth()
    {
        double[] ages = [.. Enumerable.Range(0, 1000).Select(_ => Lifetime.About(TimeSpan.FromSeconds(100)).Length!.Value.TotalSeconds)];

        Assert.InRange(ages.Min(), 90, 95);
        Assert.InRange(ages.Max(), 105, 110);
        Assert.Equal(TimeSpan.MaxValue, Lifetime.About(TimeSpan.Zero).Left);
    }
}
