using System.Diagnostics;
using EfxPo.Grpc.Settings;
using EfxPo.Grpc.Telemetry;
using EfxPo.Work;

namespace EfxPo.Grpc.Solving;

/// <summary>
/// Decides where work runs, by its <see cref="Effort"/>. Tiny work runs on the caller's thread. The rest stays off the
/// thread pool, which carries everyone's I/O, and takes turns in a <see cref="Lane"/>. Long plain work cannot give way,
/// so it has a lane of its own, and the operating system shares the cores between lanes. Thread-safe.
/// </summary>
internal sealed class Workers : IDisposable
{
    private readonly ServerMetrics _metrics;
    private readonly Lane _short;
    private readonly Lane _long;

    // Apart from short work, which then never waits for a turn to end, or for a thread.
    private readonly Lane _metered;

    public Workers(ServerSettings settings, ServerMetrics metrics)
    {
        _metrics = metrics;
        _short = new Lane("EfxPo short work", settings.Workers);
        _long = new Lane("EfxPo long work", settings.Workers);
        _metered = new Lane("EfxPo metered work", settings.Workers);
        metrics.ObserveWaiting(() => _short.WaitingCalls + _long.WaitingCalls + _metered.WaitingCalls);
    }

    /// <summary>What one answer may take. Its meter is how a piece of work gives way to others.</summary>
    public static Allowance Allow(LimitSettings limits, CancellationToken cancellation) =>
        new(limits.MaxWorkSteps, cancellation, Lane.GiveWay);

    /// <summary>Runs the work unless it is cancelled first, and always reports a failure through the task.</summary>
    /// <param name="effort">For plain work, the bytes of its input.</param>
    /// <param name="state">Passed to the work, so that tiny work needs no closure.</param>
    /// <param name="work">What to run.</param>
    /// <param name="cancellation">
    /// Takes it out of the queue at once; work that has begun must watch for itself. All work with the same token is
    /// one call's, and has one share of the processor.
    /// </param>
    /// <param name="span">Gets a child for the time in the queue.</param>
    public ValueTask<TResult> Run<TState, TResult>(
        Effort effort, TState state, Func<TState, TResult> work, CancellationToken cancellation, Activity? span = null)
    {
        if (cancellation.IsCancellationRequested)
        {
            return ValueTask.FromCanceled<TResult>(cancellation);
        }

        if (effort.Plain + effort.Metered > Effort.MostTiny)
        {
            Lane lane = effort.Plain > Effort.MostShort ? _long : effort.Metered > 0 ? _metered : _short;
            return new(QueueAsync(lane, state, work, span, cancellation));
        }

        try
        {
            return new ValueTask<TResult>(work(state));
        }
        catch (Exception failure)
        {
            return ValueTask.FromException<TResult>(failure);
        }
    }

    public void Dispose()
    {
        _short.Dispose();
        _long.Dispose();
        _metered.Dispose();
    }

    private async Task<TResult> QueueAsync<TState, TResult>(
        Lane lane, TState state, Func<TState, TResult> work, Activity? span, CancellationToken cancellation)
    {
        long queued = Stopwatch.GetTimestamp();
        using Activity? waiting = Traces.StartWait(span);
        return await lane.RunAsync(Begin, cancellation);

        TResult Begin()
        {
            waiting?.Stop();
            _metrics.CountWait(queued);
            return work(state);
        }
    }
}
