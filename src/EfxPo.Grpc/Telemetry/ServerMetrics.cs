using System.Diagnostics;
using System.Diagnostics.Metrics;
using EfxPo.Grpc.Admission;
using EfxPo.Tracing;
using Grpc.Core;

namespace EfxPo.Grpc.Telemetry;

/// <summary>The meter <c>EfxPo</c>, which docs/telemetry.md describes. Thread-safe.</summary>
internal sealed class ServerMetrics : IDisposable
{
    private static readonly long[] SizeBuckets = [10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000];

    private static readonly double[] SecondsBuckets =
        [1e-6, 3e-6, 1e-5, 3e-5, 1e-4, 3e-4, 1e-3, 3e-3, 0.01, 0.03, 0.1, 0.3, 1];

    private static readonly double[] LongerBuckets = [.. SecondsBuckets[2..], 3, 10, 30, 100];

    [ThreadStatic]
    private static List<(Construction, long Agents, long Ticks)>? t_noted;

    private readonly Meter _meter = new(SolveTrace.SourceName);
    private readonly Histogram<long> _agents;
    private readonly Histogram<double> _duration;
    private readonly Histogram<long> _cells;
    private readonly Histogram<double> _divideDuration;
    private readonly Histogram<double> _wait;
    private readonly Counter<long> _calls;
    private readonly Counter<long> _refusals;

    // Counted here and observed later, which spares each instance a look-up of its labels.
    private readonly long[] _solved = new long[Enum.GetValues<Construction>().Length];
    private readonly long[] _failed = new long[Enum.GetValues<V1.ErrorCode>().Length];
    private long _divided;

    public ServerMetrics()
    {
        _meter.CreateObservableCounter("efxpo.instances", ObserveInstances, "{instance}", "Instances answered");
        _calls = _meter.CreateCounter<long>("efxpo.calls", "{call}", "Calls ended");
        _refusals = _meter.CreateCounter<long>("efxpo.refusals", "{refusal}", "Calls and instances stopped by a limit");
        _agents = _meter.CreateHistogram<long>(
            "efxpo.instance.agents", "{agent}", "Agents in each solved instance", tags: null,
            new() { HistogramBucketBoundaries = SizeBuckets });
        _duration = _meter.CreateHistogram<double>(
            "efxpo.solve.duration", "s", "Time to validate, solve and encode one instance", tags: null,
            new() { HistogramBucketBoundaries = SecondsBuckets });
        _cells = _meter.CreateHistogram<long>(
            "efxpo.problem.cells", "{cell}", "Rows times kinds in each divided problem", tags: null,
            new() { HistogramBucketBoundaries = SizeBuckets });
        _divideDuration = _meter.CreateHistogram<double>(
            "efxpo.divide.duration", "s", "Time to validate and divide one problem", tags: null,
            new() { HistogramBucketBoundaries = LongerBuckets });
        _wait = _meter.CreateHistogram<double>(
            "efxpo.work.wait", "s", "Time that a piece of work waits for its first turn", tags: null,
            new() { HistogramBucketBoundaries = LongerBuckets });
    }

    public void Observe(Gate gate, MemoryBudget budget)
    {
        _meter.CreateObservableUpDownCounter("efxpo.streams.open", () => gate.OpenStreams, "{stream}", "Open streams");
        _meter.CreateObservableUpDownCounter(
            "efxpo.in_flight", () => budget.InFlight, "By", "The memory budget in use");
    }

    public void ObserveWaiting(Func<int> calls) => _meter.CreateObservableUpDownCounter(
        "efxpo.calls.waiting", calls, "{call}", "Calls that have work ready, and no turn on the processor");

    /// <param name="queued">The <see cref="Stopwatch"/> timestamp of work that begins now.</param>
    public void CountWait(long queued) => _wait.Record(Stopwatch.GetElapsedTime(queued).TotalSeconds);

    /// <summary>Notes a solve on this thread. It shows at the end of its <see cref="Burst"/>.</summary>
    /// <param name="construction">How the solve ended.</param>
    /// <param name="agents">The size of its instance.</param>
    /// <param name="started">Its <see cref="Stopwatch"/> timestamp.</param>
    public static void NoteSolved(Construction construction, long agents, long started) =>
        (t_noted ??= []).Add((construction, agents, Stopwatch.GetTimestamp() - started));

    /// <param name="guarantee">What the answer promises.</param>
    /// <param name="cells">The size of its problem.</param>
    /// <param name="started">Its <see cref="Stopwatch"/> timestamp.</param>
    public void CountDivided(Guarantee guarantee, int cells, long started)
    {
        Interlocked.Increment(ref _divided);
        _cells.Record(cells);
        _divideDuration.Record(
            Stopwatch.GetElapsedTime(started).TotalSeconds,
            new KeyValuePair<string, object?>("guarantee", Labels<Guarantee>.Of(guarantee)));
    }

    public void CountFailed(V1.ErrorCode code) => Interlocked.Increment(ref _failed[(int)code]);

    public void CountCall(string method, StatusCode status) =>
        _calls.Add(1, new("method", method), new("status", Labels<StatusCode>.Of(status)));

    /// <param name="limit">The name of a setting, or null if no limit was the cause.</param>
    public void CountRefusal(string? limit)
    {
        if (limit is not null)
        {
            _refusals.Add(1, new KeyValuePair<string, object?>("limit", limit));
        }
    }

    public void Dispose() => _meter.Dispose();

    private static Measurement<long> Instances(ref long count, string outcome, string construction) =>
        new(Volatile.Read(ref count), new("outcome", outcome), new("construction", construction));

    private IEnumerable<Measurement<long>> ObserveInstances() =>
    [
        .. Enum.GetValues<Construction>()
            .Select(how => Instances(ref _solved[(int)how], "solved", Labels<Construction>.Of(how))),
        Instances(ref _divided, "solved", "divide"),
        .. Enum.GetValues<V1.ErrorCode>().Skip(1)
            .Select(why => Instances(ref _failed[(int)why], Labels<V1.ErrorCode>.Of(why), "none")),
    ];

    /// <summary>
    /// Records what this thread has noted. In one burst the instruments' memory stays in this core's cache; solve by
    /// solve, the cores would pass it back and forth.
    /// </summary>
    internal readonly ref struct Burst(ServerMetrics metrics)
    {
        public void Dispose()
        {
            Span<int> solved = stackalloc int[metrics._solved.Length];
            foreach ((Construction construction, long agents, long ticks) in t_noted ??= [])
            {
                solved[(int)construction]++;
                metrics._agents.Record(agents);
                metrics._duration.Record(ticks / (double)Stopwatch.Frequency);
            }

            for (int how = 0; how < solved.Length; how++)
            {
                if (solved[how] > 0)
                {
                    Interlocked.Add(ref metrics._solved[how], solved[how]);
                }
            }

            t_noted.Clear();
        }
    }
}
