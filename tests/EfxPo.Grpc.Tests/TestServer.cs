using Grpc.Core;
using Grpc.Core.Interceptors;
using Grpc.Net.Client;

namespace EfxPo.Grpc.Tests;

/// <summary>The real server in a process of its own, with a client. Disposing fails the test if it logged an error.</summary>
public sealed class TestServer : IAsyncDisposable
{
    private readonly Action<ServerProcess>? _giveBack;

    internal TestServer(ServerProcess process, Action<ServerProcess>? giveBack = null)
    {
        (Process, _giveBack) = (process, giveBack);
        Channel = GrpcChannel.ForAddress(process.Grpc, new GrpcChannelOptions { MaxReceiveMessageSize = null });
        Client = ClientOf(Channel);
    }

    public ServerProcess Process { get; }

    public GrpcChannel Channel { get; }

    public V1.AllocationService.AllocationServiceClient Client { get; }

    /// <summary>For a test that stops its server, or reads the log of its start. Others borrow from the <see cref="ServerPool"/>.</summary>
    public static async Task<TestServer> StartAsync(params (string, string)[] environment) => new(await ServerProcess.StartAsync(environment));

    public static V1.AllocationService.AllocationServiceClient ClientOf(GrpcChannel channel) => new(channel.Intercept(new Deadlines()));

    public async Task AssertServesAsync() => Assert.Equal(
        Messages.Expected(Messages.Example.ToWire()),
        (await Client.SolveAsync(new V1.SolveRequest { Instance = Messages.Example.ToWire() })).Allocation);

    public Task LoggedAsync(string text) => Wait.UntilAsync(() => Process.Output.Any(line => line.Contains(text)), $"the log has {text}");

    /// <summary>Waits until no stream is open and the whole memory budget is free.</summary>
    public Task WaitUntilIdleAsync() => Wait.UntilAsync(async () =>
        await Process.MetricAsync("efxpo_in_flight_bytes") == 0 && await Process.MetricAsync("efxpo_streams_open") == 0);

    public async ValueTask DisposeAsync()
    {
        Channel.Dispose();
        if (_giveBack is not null && !Process.LoggedErrors.Any() && await Record.ExceptionAsync(WaitUntilIdleAsync) is null)
        {
            _giveBack(Process);
            return;
        }

        await Process.DisposeAsync();
        Assert.False(Process.LoggedErrors.Any(), string.Join('\n', Process.Output));
        Assert.True(_giveBack is null, "A borrowed server was left stopped or busy.");
    }

    private sealed class Deadlines : Interceptor
    {
        public override AsyncUnaryCall<TResponse> AsyncUnaryCall<TRequest, TResponse>(
            TRequest request, ClientInterceptorContext<TRequest, TResponse> context, AsyncUnaryCallContinuation<TRequest, TResponse> continuation) =>
            continuation(request, Bounded(context));

        public override AsyncServerStreamingCall<TResponse> AsyncServerStreamingCall<TRequest, TResponse>(
            TRequest request, ClientInterceptorContext<TRequest, TResponse> context, AsyncServerStreamingCallContinuation<TRequest, TResponse> continuation) =>
            continuation(request, Bounded(context));

        public override AsyncDuplexStreamingCall<TRequest, TResponse> AsyncDuplexStreamingCall<TRequest, TResponse>(
            ClientInterceptorContext<TRequest, TResponse> context, AsyncDuplexStreamingCallContinuation<TRequest, TResponse> continuation) =>
            continuation(Bounded(context));

        private static ClientInterceptorContext<TRequest, TResponse> Bounded<TRequest, TResponse>(ClientInterceptorContext<TRequest, TResponse> context)
            where TRequest : class
            where TResponse : class =>
            new(context.Method, context.Host, context.Options.WithDeadline(context.Options.Deadline ?? DateTime.UtcNow + Wait.Patience));
    }
}
