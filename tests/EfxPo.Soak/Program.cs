// Keeps one server under a mix of good and bad callers, and fails if it loses or doubles a result, logs an error,
// holds anything at the end, or grows.
using System.Globalization;
using EfxPo.Grpc.Testing;
using EfxPo.Soak;

double minutes = args.Length > 0 ? double.Parse(args[0], CultureInfo.InvariantCulture) : 10;

// The default pod's heap, with times so short that every way of ending a stream comes up again and again.
await using ServerProcess server = await ServerProcess.StartAsync(
    ("DOTNET_GCHeapHardLimit", "0x60000000"),
    ("EfxPo__Timeouts__Read", "00:00:05"),
    ("EfxPo__Timeouts__Write", "00:00:05"),
    ("EfxPo__Timeouts__Idle", "00:00:05"),
    ("EfxPo__Timeouts__MaxStreamAge", "00:00:20"),
    ("EfxPo__Timeouts__MaxConnectionAge", "00:00:30"));

using var timeUp = new CancellationTokenSource(TimeSpan.FromMinutes(minutes));
var callers = new Callers(server.Grpc, timeUp.Token);
Task running = callers.RunAsync();

List<long> workingSet = [];
while (await Task.WhenAny(running, Task.Delay(TimeSpan.FromSeconds(1))) != running)
{
    workingSet.Add(server.WorkingSet >> 20);
}

Console.WriteLine($"Errors logged: {server.LoggedErrors.Count()}");
server.LoggedErrors.Take(10).ToList().ForEach(Console.WriteLine);
await running;
await Wait.UntilAsync(async () =>
    await server.MetricAsync("efxpo_in_flight_bytes") == 0 && await server.MetricAsync("efxpo_streams_open") == 0);

// The first fifth is the warm-up.
long[] medians = [.. workingSet.Chunk((workingSet.Count + 4) / 5).Select(fifth => fifth.Order().ElementAt(fifth.Length / 2))];
bool isFlat = medians[^1] <= 1.1 * medians[1];

foreach ((string what, long count) in callers.Counts.OrderBy(count => count.Key, StringComparer.Ordinal))
{
    Console.WriteLine($"{count,12:N0}  {what}");
}

Console.WriteLine($"Working set in MiB, median of each fifth: {string.Join(", ", medians)}; peak {workingSet.Max()}");
return isFlat && !server.LoggedErrors.Any() ? 0 : 1;
