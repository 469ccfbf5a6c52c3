using System.Diagnostics;
using EfxPo.Grpc.Settings;
using EfxPo.Grpc.Telemetry;

namespace EfxPo.Grpc.Solving;

/// <summary>
/// Decides where work runs, by the size of its input. Tiny work runs on the caller's thread, since handing it over
/// would cost more than doing it. The rest stays off the thread pool, which carries everyone's I/O, and short work has
/// threads apart from long work, so that the operating system shares the cores between them. Thread-safe.
/// </summary>
internal sealed class Workers(ServerSettings settings) : IDisposable
{
    /// <summary>The weight of work that may be long whatever the size of its input.</summary>
    public const int Heavy = int.MaxValue;

    public const int HeaviestShort = 256 * 1024;

    private const int HeaviestInline = 8 * 1024;

    private readonly Lane _short = new("EfxPo short work", settings.Workers);
    private readonly Lane _long = new("EfxPo long work", settings.Workers);

    /// <summary>Runs the work unless it is cancelled first, and always reports a failure through the task.</summary>
    /// <param name="weight">The bytes of its input.</param>
    /// <param name="state">Passed to the work, so that inline work needs no closure.</param>
    /// <param name="work">What to run.</param>
    /// <param name="cancellation">Takes it out of the queue at once. Work that has begun must watch for itself.</param>
    /// <param name="span">Gets a child for the time in the queue.</param>
    public ValueTask<TResult> Run<TState, TResult>(
        int weight, TState state, Func<TState, TResult> work, CancellationToken cancellation, Activity? span = null)
    {
        if (cancellation.IsCancellationRequested)
        {
            return ValueTask.FromCanceled<TResult>(cancellation);
        }

        if (weight > HeaviestInline)
        {
            return new((weight > HeaviestShort ? _long : _short).RunAsync(state, work, span, cancellation));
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
        _short.Close();
        _long.Close();
    }

    /// <summary>A queue with its own threads. Each call keeps only a few tasks in it, so callers take turns.</summary>
    private sealed class Lane : TaskScheduler
    {
        private const TaskCreationOptions Options =
            TaskCreationOptions.RunContinuationsAsynchronously | TaskCreationOptions.HideScheduler;

        private readonly LinkedList<Task> _tasks = [];
        private bool _isClosed;

        public Lane(string name, int threads)
        {
            for (int i = 0; i < threads; i++)
            {
                new Thread(Work) { Name = name, IsBackground = true }.UnsafeStart();
            }
        }

        public async Task<TResult> RunAsync<TState, TResult>(
            TState state, Func<TState, TResult> work, Activity? span, CancellationToken cancellation)
        {
            using Activity? waiting = Traces.StartWait(span);
            Task<TResult> task = Task.Factory.StartNew(Begin, cancellation, Options, this);
            using CancellationTokenRegistration _ = cancellation.Register(() => Withdraw(task));
            return await task;

            TResult Begin()
            {
                waiting?.Stop();
                return work(state);
            }
        }

        public void Close()
        {
            lock (_tasks)
            {
                _isClosed = true;
                Monitor.PulseAll(_tasks);
            }
        }

        protected override void QueueTask(Task task)
        {
            lock (_tasks)
            {
                _tasks.AddLast(task);
                Monitor.Pulse(_tasks);
            }
        }

        protected override bool TryExecuteTaskInline(Task task, bool taskWasPreviouslyQueued) => false;

        protected override IEnumerable<Task> GetScheduledTasks() => [.. _tasks];

        // A task whose token has fired ends as cancelled when it is executed, without running.
        private void Withdraw(Task task)
        {
            bool wasQueued;
            lock (_tasks)
            {
                wasQueued = _tasks.Remove(task);
            }

            if (wasQueued)
            {
                TryExecuteTask(task);
            }
        }

        private void Work()
        {
            while (RunNext())
            {
            }
        }

        // A method of its own, so that a waiting thread does not keep the last task and its buffers alive.
        private bool RunNext()
        {
            Task task;
            lock (_tasks)
            {
                while (_tasks.First is null)
                {
                    if (_isClosed)
                    {
                        return false;
                    }

                    Monitor.Wait(_tasks);
                }

                task = _tasks.First.Value;
                _tasks.RemoveFirst();
            }

            TryExecuteTask(task);
            return true;
        }
    }
}
