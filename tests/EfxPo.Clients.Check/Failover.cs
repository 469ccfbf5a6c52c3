using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using Grpc.Core;
using Grpc.Core.Interceptors;
using Grpc.Net.Client;

namespace EfxPo.Clients.Check;

/// <summary>
/// Three replicas behind HAProxy serve one source. Each is stopped and restarted under full load, and then one is
/// killed. In between the source only trickles, so that it lasts however long a restart takes.
/// </summary>
internal sealed class Failover : Interceptor
{
    private const int Instances = 1_000_000;
    private const int Burst = 200_000;

    private static readonly V1.Instance[] Pool = [.. Enumerable.Range(0, 997).Select(seed => Messages.RandomInstance(10, seed))];

    private readonly ConcurrentQueue<StatusCode> _broken = [];
    private volatile int _fullSpeedUntil;
    private volatile int _received;

    public static async Task CheckAsync()
    {
        List<ServerProcess> replicas = [];
        try
        {
            while (replicas.Count < 3)
            {
                replicas.Add(await ServerProcess.StartAsync());
            }

            await new Failover().RunAsync(replicas);
        }
        finally
        {
            await Task.WhenAll(replicas.Select(replica => replica.DisposeAsync().AsTask()));
        }
    }

    public override AsyncDuplexStreamingCall<TRequest, TResponse> AsyncDuplexStreamingCall<TRequest, TResponse>(
        ClientInterceptorContext<TRequest, TResponse> context, AsyncDuplexStreamingCallContinuation<TRequest, TResponse> continuation)
    {
        AsyncDuplexStreamingCall<TRequest, TResponse> call = continuation(context);
        return new(call.RequestStream, call.ResponseStream, call.ResponseHeadersAsync, call.GetStatus, call.GetTrailers, () =>
        {
            call.Dispose();
            if (call.GetStatus().StatusCode is not StatusCode.OK and var code)
            {
                _broken.Enqueue(code);
            }
        });
    }

    private static string FreeAddress()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return $"{listener.LocalEndpoint}";
    }

    private async Task RunAsync(List<ServerProcess> replicas)
    {
        string frontend = FreeAddress();
        using var haproxy = new Child(
            ["/usr/sbin/haproxy", "-db", "-f", Path.Combine(AppContext.BaseDirectory, "haproxy.cfg")],
            [
                ("FRONTEND", frontend),
                .. replicas.Select((replica, i) => ($"GRPC_{i}", replica.Grpc.Authority)),
                .. replicas.Select((replica, i) => ($"MANAGEMENT_PORT_{i}", $"{replica.Management.Port}")),
            ]);

        // HAProxy 2.6 can stall when a replica ends a stream during its upload. These waits are shorter than the defaults.
        using var handler = new SocketsHttpHandler { KeepAlivePingDelay = TimeSpan.FromSeconds(2), KeepAlivePingTimeout = TimeSpan.FromSeconds(3) };
        using var channel = GrpcChannel.ForAddress($"http://{frontend}", new() { HttpHandler = handler });
        using var client = new EfxPoClient(channel.Intercept(this), new() { Streams = 6, ReplyTimeout = TimeSpan.FromSeconds(6) });

        Task receiving = ReceiveAsync(client), disrupting = DisruptAsync(replicas);
        try
        {
            await await Task.WhenAny(receiving, disrupting);
            await Task.WhenAll(receiving, disrupting).WaitAsync(Wait.Patience);
        }
        catch
        {
            Console.Error.WriteLine(string.Join('\n', haproxy.Errors));
            throw;
        }

        Require.That(_received == Instances, $"{_received} results for {Instances} instances");
        Require.That(!_broken.IsEmpty, "no stream was broken, so nothing was shown");
        Console.WriteLine($"{_received} results in order; broken streams: {string.Join(' ', _broken.CountBy(code => code))}");
    }

    private async Task DisruptAsync(List<ServerProcess> replicas)
    {
        foreach ((int victim, bool isKilled) in new[] { (0, false), (1, false), (2, false), (0, true) })
        {
            ServerProcess replica = replicas[victim];
            await Wait.UntilAsync(async () => await replica.MetricAsync("efxpo_streams_open") > 0);
            int start = _received;
            _fullSpeedUntil = start + Burst;
            await Wait.UntilAsync(() => _received > start + (Burst / 10));
            if (!isKilled)
            {
                await replica.TerminateAsync();
                Require.That(await replica.ExitAsync() == 0 && !replica.LoggedErrors.Any(), string.Join('\n', replica.Output));
            }

            replicas.RemoveAt(victim);
            await replica.DisposeAsync();
            replicas.Insert(victim, await ServerProcess.StartAsync(
                ("Kestrel__Endpoints__Grpc__Url", $"{replica.Grpc}"), ("Kestrel__Endpoints__Management__Url", $"{replica.Management}")));
        }

        _fullSpeedUntil = Instances;
    }

    private async IAsyncEnumerable<V1.Instance> Source()
    {
        for (int i = 0; i < Instances; i++)
        {
            if (i >= _fullSpeedUntil)
            {
                await Task.Delay(5);
            }

            V1.Instance instance = Pool[i % Pool.Length];
            instance.Id = $"{i}";
            yield return instance;
        }
    }

    private async Task ReceiveAsync(EfxPoClient client)
    {
        V1.Allocation[] expected = [.. Pool.Select(instance => Messages.Expected(instance))];
        await foreach (V1.Result result in client.SolveAsync(Source()))
        {
            if (result.Id != $"{_received}" || !expected[_received % Pool.Length].Equals(result.Allocation))
            {
                throw new InvalidOperationException($"result {_received} is {result}");
            }

            _received++;
        }
    }
}
