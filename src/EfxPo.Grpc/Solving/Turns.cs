namespace EfxPo.Grpc.Solving;

/// <summary>
/// Says whose work runs next. Calls get equal time, but one that has had little so far has a head start, so short work
/// overtakes long work without anyone knowing which is which. Time is the sum of all turns. Not thread-safe.
/// </summary>
/// <typeparam name="TOwner">What tells one call from another.</typeparam>
/// <typeparam name="TPiece">A piece of work.</typeparam>
internal sealed class Turns<TOwner, TPiece>
    where TOwner : notnull
    where TPiece : class
{
    // A call is young until it has had this much time.
    private static readonly TimeSpan Youth = TimeSpan.FromMilliseconds(100);

    // A young call goes before an old one, unless that is overdue by this much.
    private static readonly TimeSpan HeadStart = TimeSpan.FromMilliseconds(20);

    // A call is forgotten when it has no work here.
    private readonly Dictionary<TOwner, Call> _calls = [];
    private TimeSpan _now;

    /// <summary>How many pieces have a turn now.</summary>
    public int Running { get; private set; }

    /// <summary>How many calls have work here, and no turn.</summary>
    public int WaitingCalls => _calls.Values.Count(call => call.Running == 0);

    public void Add(TOwner owner, TPiece piece)
    {
        if (!_calls.TryGetValue(owner, out Call? call))
        {
            _calls[owner] = call = new Call { Due = _now - HeadStart };
        }

        call.Waiting.AddLast(piece);
    }

    /// <summary>Begins the next turn, among calls whose first waiting piece can run. Null if there is none.</summary>
    public TPiece? TakeNext(Predicate<TPiece> canRun)
    {
        Call? next = null;
        foreach (Call call in _calls.Values)
        {
            if (call.Waiting.First is { } first && (next is null || call.IsBefore(next)) && canRun(first.Value))
            {
                next = call;
            }
        }

        TPiece? piece = next?.Waiting.First!.Value;
        return piece is not null && TryTake(next!, piece) ? piece : null;
    }

    /// <summary>Begins a piece's turn at once, if it is waiting.</summary>
    public bool TryTake(TOwner owner, TPiece piece) =>
        _calls.TryGetValue(owner, out Call? call) && TryTake(call, piece);

    /// <summary>Ends a turn.</summary>
    /// <param name="owner">Whose it was.</param>
    /// <param name="took">How long it was.</param>
    /// <param name="unfinished">
    /// The piece, if it needs another. It goes before its call's other pieces, so that a call never has more of them
    /// begun, and holding memory, than can run at once.
    /// </param>
    public void End(TOwner owner, TimeSpan took, TPiece? unfinished = null)
    {
        Call call = _calls[owner];
        (_now, call.Had) = (_now + took, call.Had + took);

        // An old call is due again when each of the others could have had as long.
        call.Due = call.IsYoung ? _now - HeadStart : _now + (took * (_calls.Count - 1));
        (call.Running, Running) = (call.Running - 1, Running - 1);
        if (unfinished is not null)
        {
            call.Waiting.AddFirst(unfinished);
        }
        else if (call is { Running: 0, Waiting.Count: 0 })
        {
            _calls.Remove(owner);
        }
    }

    private bool TryTake(Call call, TPiece piece)
    {
        if (!call.Waiting.Remove(piece))
        {
            return false;
        }

        (call.Running, Running) = (call.Running + 1, Running + 1);
        return true;
    }

    private sealed class Call
    {
        public LinkedList<TPiece> Waiting { get; } = [];

        public int Running { get; set; }

        public TimeSpan Had { get; set; }

        public TimeSpan Due { get; set; }

        public bool IsYoung => Had < Youth;

        // Or an old call of many pieces would take every core each time that it is due.
        private (int CoresHeld, TimeSpan Due) Rank => (IsYoung ? 0 : Running, Due);

        public bool IsBefore(Call other) => Rank.CompareTo(other.Rank) < 0;
    }
}
