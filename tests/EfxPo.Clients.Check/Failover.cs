using System.Diagnostics;

namespace EfxPo.Clients.Check;

/// <summary>
/// Two replicas behind a proxy with TLS serve the .NET client and each example at once. Both are stopped and restarted
/// under load, and then both are killed. In between the callers only trickle, so that they outlast any restart.
/// </summary>
internal sealed class Failover
{
    private const int Instances = 400_000;
    private const int Burst = 80_000;
    private const int ExampleInstances = 40_000;

    private static readonly V1.Instance[] Pool = [.. Enumerable.Range(0, 997).Select(seed => Messages.RandomInstance(10, seed))];

    private volatile int _fullSpeedUntil;
    private volatile int _received;
    private TimeSpan _longestWait;

    public static async Task CheckAsync(string name, string[][] commands)
    {
        V1.Instance[] instances = InstanceFile.Numbered(ExampleInstances);
        using var file = new InstanceFile(instances);
        await using Proxy proxy = await Proxy.StartAsync(name);
        Example[] examples = [.. commands.Select(command => new Example(command, proxy, file))];
        try
        {
            await new Failover().RunAsync(proxy, examples);
            string[] expected = InstanceFile.Lines(instances);
            foreach (Example example in examples)
            {
                Require.SameLines(expected, await example.Child.OutputAsync());
            }
        }
        catch
        {
            Console.Error.WriteLine(proxy.Log);
            Array.ForEach(examples, example => Console.Error.WriteLine($"{example.Child.Output.Count} lines after: {string.Join('\n', example.Child.Errors)}"));
            throw;
        }
        finally
        {
            Array.ForEach(examples, example => example.Dispose());
        }
    }

    private async Task RunAsync(Proxy proxy, Example[] examples)
    {
        using EfxPoClient client = proxy.Client(proxy.Address, streams: 4);
        Task receiving = ReceiveAsync(client), disrupting = DisruptAsync(proxy, examples);
        await await Task.WhenAny(receiving, disrupting);
        await Task.WhenAll(receiving, disrupting).WaitAsync(Wait.Patience);

        Require.That(_received == Instances, $"{_received} results for {Instances} instances");
        Console.WriteLine($"{_received} results in order from .NET, with at most {_longestWait.TotalSeconds:F1} s between two");
    }

    private async Task DisruptAsync(Proxy proxy, Example[] examples)
    {
        foreach (bool isKilled in new[] { false, true })
        {
            await Task.WhenAll(examples.Select(example => example.AdvanceAsync()));
            for (int victim = 0; victim < Proxy.ReplicaCount; victim++)
            {
                await Wait.UntilAsync(async () => await proxy.Replicas[victim].MetricAsync("efxpo_instances_total") > 0);
                int start = _received;
                _fullSpeedUntil = start + Burst;
                await Wait.UntilAsync(async () => _received > start + (Burst / 10) && await proxy.Replicas[victim].MetricAsync("efxpo_streams_open") > 0);
                await proxy.RestartAsync(victim, isKilled);
            }
        }

        _fullSpeedUntil = Instances;
        Array.ForEach(examples, example => example.Finish());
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
        var waiting = new Stopwatch();
        await foreach (V1.Result result in client.SolveAsync(Source()))
        {
            if (result.Id != $"{_received}" || !expected[_received % Pool.Length].Equals(result.Allocation))
            {
                throw new InvalidOperationException($"result {_received} is {result}");
            }

            _received++;
            _longestWait = waiting.Elapsed > _longestWait ? waiting.Elapsed : _longestWait;
            waiting.Restart();
        }
    }

    /// <summary>An example reads its whole file at once, so it is its link that keeps it in the middle of a stream.</summary>
    private sealed class Example : IDisposable
    {
        private readonly Link _link;
        private volatile int _holdAt;

        public Example(string[] command, Proxy proxy, InstanceFile file)
        {
            _link = new Link(proxy.Address) { BytesPerSecond = 500_000, IsOpen = () => Child is not null && Child.Output.Count < _holdAt };
            Child = proxy.Call([.. command, _link.Address.OriginalString, file.Path]);
        }

        public Child Child { get; }

        /// <summary>Lets it get some more results, on a stream that is then open.</summary>
        public async Task AdvanceAsync()
        {
            _holdAt = Child.Output.Count + 1000;
            await Wait.UntilAsync(() => Child.Output.Count >= _holdAt || Child.HasExited);
        }

        public void Finish()
        {
            Require.That(Child.Output.Count < ExampleInstances, "an example was done before the last restart, so nothing was shown");
            (_holdAt, _link.BytesPerSecond) = (int.MaxValue, null);
        }

        public void Dispose()
        {
            Child.Dispose();
            _link.Dispose();
        }
    }
}
