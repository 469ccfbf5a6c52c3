using System.Diagnostics;

namespace EfxPo.Grpc.Solving;

/// <summary>
/// Runs so many pieces of work at a time, in the order that <see cref="Turns{TOwner, TPiece}"/> gives. A piece that
/// gives way keeps its thread, asleep, until its next turn, so there can be more threads than turns. Thread-safe.
/// </summary>
/// <param name="name">The name of its threads.</param>
/// <param name="width">How many pieces run at a time.</param>
internal sealed class Lane(string name, int width) : TaskScheduler, IDisposable
{
    /// <summary>With so many threads asleep in the middle of a piece, no more pieces begin.</summary>
    public const int MostPaused = 128;

    private const TaskCreationOptions Options =
        TaskCreationOptions.RunContinuationsAsynchronously | TaskCreationOptions.HideScheduler;

    // Long enough that changing threads costs little, and short enough that nobody minds waiting for its end.
    private static readonly TimeSpan Turn = TimeSpan.FromMilliseconds(2);

    [ThreadStatic]
    private static Worker? t_worker;

    // Work that is cancelled together belongs to one call.
    private readonly Turns<CancellationToken, Piece> _turns = new();
    private readonly Lock _gate = new();
    private readonly Stack<Worker> _idle = new();
    private int _begun;
    private bool _isClosed;

    public int WaitingCalls
    {
        get
        {
            lock (_gate)
            {
                return _turns.WaitingCalls;
            }
        }
    }

    /// <summary>On a lane's thread, waits while work with a better claim runs. Elsewhere it does nothing.</summary>
    public static void GiveWay() => t_worker?.GiveWay();

    public async Task<TResult> RunAsync<TResult>(Func<TResult> work, CancellationToken cancellation)
    {
        var piece = new Piece(cancellation);
        Task<TResult> task = Task.Factory.StartNew(_ => work(), piece, cancellation, Options, this);
        using CancellationTokenRegistration _ = cancellation.Register(() => Hurry(piece));
        return await task;
    }

    /// <summary>Ends the idle threads, and each of the others when it has no more to do.</summary>
    public void Dispose()
    {
        lock (_gate)
        {
            _isClosed = true;
            while (_idle.TryPop(out Worker? worker))
            {
                worker.Wake(piece: null);
            }
        }
    }

    protected override void QueueTask(Task task)
    {
        var piece = (Piece)task.AsyncState!;
        piece.Task = task;
        lock (_gate)
        {
            _turns.Add(piece.Cancellation, piece);
            GiveTurns();
        }
    }

    protected override bool TryExecuteTaskInline(Task task, bool taskWasPreviouslyQueued) => false;

    protected override IEnumerable<Task>? GetScheduledTasks() => null;

    private void GiveTurns()
    {
        while (_turns.Running < width && _turns.TakeNext(CanRun) is { } piece)
        {
            if (piece.Worker is null)
            {
                piece.Worker = _idle.TryPop(out Worker? idle) ? idle : Worker.Start(this, name);
                _begun++;
            }

            piece.Worker.Wake(piece);
        }
    }

    private bool CanRun(Piece piece) => piece.Worker is not null || _begun < width + MostPaused;

    /// <summary>A cancelled piece ends without waiting for its turn.</summary>
    private void Hurry(Piece piece)
    {
        lock (_gate)
        {
            if (!_turns.TryTake(piece.Cancellation, piece))
            {
                return;
            }

            if (piece.Worker is { } paused)
            {
                paused.Wake(piece);
                return;
            }

            _turns.End(piece.Cancellation, took: TimeSpan.Zero);
        }

        // A task whose token has fired ends as cancelled when it is executed, without running.
        TryExecuteTask(piece.Task!);
    }

    /// <summary>Whether the piece has given up its turn. It may have been given the next one already.</summary>
    private bool TryPause(Piece piece, TimeSpan took)
    {
        lock (_gate)
        {
            // Nothing would hurry it again.
            if (piece.Cancellation.IsCancellationRequested)
            {
                return false;
            }

            _turns.End(piece.Cancellation, took, unfinished: piece);
            GiveTurns();
            return true;
        }
    }

    private void Finish(Piece piece, TimeSpan took)
    {
        lock (_gate)
        {
            _turns.End(piece.Cancellation, took);
            _begun--;

            // On top, so that it takes the next piece itself, and no other thread need wake.
            _idle.Push(piece.Worker!);
            GiveTurns();
            while (_idle.Count > (_isClosed ? 0 : 2 * width))
            {
                _idle.Pop().Wake(piece: null);
            }
        }
    }

    private sealed class Piece(CancellationToken cancellation)
    {
        public CancellationToken Cancellation => cancellation;

        public Task? Task { get; set; }

        /// <summary>Null until it has begun.</summary>
        public Worker? Worker { get; set; }
    }

    /// <summary>A thread, which sleeps whenever it has no turn.</summary>
    private sealed class Worker(Lane lane)
    {
        private readonly object _alarm = new();
        private bool _isWoken;
        private Piece? _piece;
        private long _turnBegan;

        public static Worker Start(Lane lane, string name)
        {
            var worker = new Worker(lane);
            new Thread(worker.Work) { Name = name, IsBackground = true }.UnsafeStart();
            return worker;
        }

        /// <param name="piece">What to begin or go on with, or null to end the thread.</param>
        public void Wake(Piece? piece)
        {
            lock (_alarm)
            {
                (_piece, _isWoken) = (piece, true);
                Monitor.Pulse(_alarm);
            }
        }

        public void GiveWay()
        {
            TimeSpan took = Stopwatch.GetElapsedTime(_turnBegan);
            if (took >= Turn && lane.TryPause(_piece!, took))
            {
                WaitForTurn();
            }
        }

        private void Work()
        {
            t_worker = this;
            for (WaitForTurn(); _piece is not null; WaitForTurn())
            {
                RunPiece();
            }
        }

        // A method of its own, so that a sleeping thread does not keep the last task and its buffers alive.
        private void RunPiece()
        {
            Piece piece = _piece!;
            lane.TryExecuteTask(piece.Task!);
            _piece = null;
            lane.Finish(piece, Stopwatch.GetElapsedTime(_turnBegan));
        }

        private void WaitForTurn()
        {
            lock (_alarm)
            {
                while (!_isWoken)
                {
                    Monitor.Wait(_alarm);
                }

                _isWoken = false;
            }

            _turnBegan = Stopwatch.GetTimestamp();
        }
    }
}
