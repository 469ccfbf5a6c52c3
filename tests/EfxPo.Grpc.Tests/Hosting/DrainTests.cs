using System.Net;
using Grpc.Core;
using Grpc.Health.V1;
using Grpc.Reflection.V1;

namespace EfxPo.Grpc.Tests.Hosting;

/// <summary>The host's own timeout is longer than the tests' patience, so an exit shows that nothing waited for it.</summary>
public class DrainTests
{
    private static readonly (string, string) LongDrain = ("EfxPo__Timeouts__Drain", "00:10:00");

    public DrainTests() => Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no SIGTERM");

    [Fact]
    public async Task Sigterm_IdleStreamsAndWatchers_EndAndTheServerExits()
    {
        await using TestServer server = await TestServer.StartAsync(LongDrain);
        using SolveStream idle = await server.Client.SolveStream().PingAsync();
        using var watch = new Health.HealthClient(server.Channel).Watch(new HealthCheckRequest());
        Assert.True(await watch.ResponseStream.MoveNext().WaitAsync(Wait.Patience));
        using var reflection = new ServerReflection.ServerReflectionClient(server.Channel).ServerReflectionInfo();
        await reflection.RequestStream.WriteAsync(new ServerReflectionRequest { ListServices = "" });
        Assert.True(await reflection.ResponseStream.MoveNext().WaitAsync(Wait.Patience));

        await server.Process.TerminateAsync();

        (await idle.ReadToEndAsync()).Status.AssertIs(StatusCode.Unavailable, "stopping");

        // The first periodic check repeats the status, if it comes before the signal.
        while (watch.ResponseStream.Current.Status == HealthCheckResponse.Types.ServingStatus.Serving)
        {
            Assert.True(await watch.ResponseStream.MoveNext().WaitAsync(Wait.Patience));
        }

        Assert.Equal(HealthCheckResponse.Types.ServingStatus.NotServing, watch.ResponseStream.Current.Status);
        Assert.Equal(0, await server.Process.ExitAsync());
    }

    [Fact]
    public async Task Sigterm_BusyStream_AnswersWholeMessagesInOrderThenEnds()
    {
        await using TestServer server = await TestServer.StartAsync(LongDrain);
        using SolveStream stream = await server.Client.SolveStream().PingAsync();
        V1.Instance[] batch = [.. Enumerable.Range(0, 200).Select(i => Messages.RandomInstance(2000, i, $"{i}"))];
        await stream.SendAsync(batch);

        // One reply shows that the message has been read. The rest cannot have been sent: they pass the window.
        Assert.True(await stream.ResponseStream.MoveNext());
        List<V1.Result> first = [.. stream.ResponseStream.Current.Results];
        await server.Process.TerminateAsync();
        await Wait.UntilAsync(() => server.Process.Output.Any(line => line.Contains("Stopping")));

        (List<V1.Result> rest, Status status) = await stream.ReadToEndAsync();
        status.AssertIs(StatusCode.Unavailable, "stopping");
        Assert.Equal(batch.Select(instance => instance.Id), first.Concat(rest).Select(result => result.Id));
        Assert.Equal(0, await server.Process.ExitAsync());
    }

    [Fact]
    public async Task Sigterm_SweepUnderWay_IsFinished()
    {
        await using TestServer server = await TestServer.StartAsync(LongDrain);
        V1.Instance instance = Messages.RandomInstance(100);
        using var sweep = server.Client.Sweep(new V1.SweepRequest { Agents = instance.Agents, Supplies = { Enumerable.Repeat(instance.Supply, 50_000) } });
        Assert.True(await sweep.ResponseStream.MoveNext());
        int first = sweep.ResponseStream.Current.Results.Count;

        await server.Process.TerminateAsync();
        await Wait.UntilAsync(() => server.Process.Output.Any(line => line.Contains("Stopping")));

        Assert.Equal(50_000, first + (await sweep.ResponseStream.ReadAllAsync().ToListAsync()).Sum(reply => reply.Results.Count));
        Assert.Equal(0, await server.Process.ExitAsync());
    }

    [Fact]
    public async Task Sigterm_DuringTheDelay_FailsReadinessButServes()
    {
        await using TestServer server = await TestServer.StartAsync(("EfxPo__Timeouts__DrainDelay", "00:10:00"));
        using var http = new HttpClient { BaseAddress = server.Process.Management };
        Assert.Equal(HttpStatusCode.OK, (await http.GetAsync("/readyz")).StatusCode);

        await server.Process.TerminateAsync();

        await Wait.UntilAsync(async () => (await http.GetAsync("/readyz")).StatusCode == HttpStatusCode.ServiceUnavailable);
        Assert.Equal(HttpStatusCode.OK, (await http.GetAsync("/healthz")).StatusCode);
        HealthCheckResponse health = await new Health.HealthClient(server.Channel).CheckAsync(new HealthCheckRequest());
        Assert.Equal(HealthCheckResponse.Types.ServingStatus.NotServing, health.Status);
        await server.AssertServesAsync();
    }

    [Fact]
    public async Task Sigterm_ClientThatNeverReads_IsCutOff()
    {
        await using TestServer server = await TestServer.StartAsync(("EfxPo__Timeouts__Drain", "00:00:01"), ("EfxPo__Timeouts__Write", "00:10:00"));
        using SolveStream stream = server.Client.SolveStream();
        await stream.SendAsync(Messages.RandomInstance(1_000_000));
        await Wait.UntilAsync(async () => await server.Process.MetricAsync("efxpo_instances_total") == 1);

        await server.Process.TerminateAsync();

        Assert.Equal(0, await server.Process.ExitAsync());
    }
}
