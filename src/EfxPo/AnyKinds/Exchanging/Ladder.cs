namespace EfxPo.AnyKinds.Exchanging;

/// <summary>
/// For each kind, a heap of agents' levels by that kind. Ties go to the first agent. Not thread-safe.
/// </summary>
/// <param name="terms">They give the sizes.</param>
/// <param name="ledger">It orders the levels.</param>
/// <param name="highestFirst">Otherwise the lowest is on top.</param>
internal sealed class Ladder(ExchangeTerms terms, Ledger ledger, bool highestFirst)
{
    // A heap starts at index 1, so that a place of 0 is none.
    private readonly Level[][] _heaps = Array.ConvertAll(terms.Supply, _ => Array.Empty<Level>());
    private readonly int[] _counts = new int[terms.Kinds];
    private readonly int[] _places = new int[terms.Agents * terms.Kinds];
    private readonly int _kinds = terms.Kinds;

    public int Count(int kind) => _counts[kind];

    /// <summary>The kind must have someone.</summary>
    public ref readonly Level Top(int kind) => ref _heaps[kind][1];

    /// <summary>Adds the agent to the level's kind, or moves it there.</summary>
    public void Set(in Level level)
    {
        int kind = level.Kind, place = _places[(level.Agent * _kinds) + kind];
        if (place == 0 && (place = ++_counts[kind]) >= _heaps[kind].Length)
        {
            Array.Resize(ref _heaps[kind], Math.Min(Math.Max(2 * place, 8), terms.Agents + 1));
        }

        Settle(level, place);
    }

    /// <summary>The agent need not be there.</summary>
    public void Remove(int agent, int kind)
    {
        ref int place = ref _places[(agent * _kinds) + kind];
        if (place != 0)
        {
            (int gap, place) = (place, 0);
            if (gap != _counts[kind]--)
            {
                Level last = _heaps[kind][_counts[kind] + 1];
                Settle(last, gap);
            }
        }
    }

    /// <summary>Works out a kind's levels again, after its lot has changed.</summary>
    public void Refresh(int kind)
    {
        for (int place = _counts[kind]; place > 0; place--)
        {
            ref Level old = ref _heaps[kind][place];
            Sink(ledger.LevelOf(old.Agent, kind, old.LessOneLot), place);
        }
    }

    /// <summary>
    /// The best level of a kind that comes strictly before a bar and passes a test of agent and kind.
    /// </summary>
    public Level? Find(int kind, in Level bar, Func<int, int, bool> passes) =>
        Find(kind, bar, passes, place: 1, best: 0) is > 0 and int found ? _heaps[kind][found] : null;

    private int Find(int kind, in Level bar, Func<int, int, bool> passes, int place, int best)
    {
        Level[] heap = _heaps[kind];
        if (place > _counts[kind] || (best > 0 ? Precedes(heap[best], heap[place]) : Order(heap[place], bar) >= 0))
        {
            return best;
        }

        return passes(heap[place].Agent, kind)
            ? place
            : Find(kind, bar, passes, (2 * place) + 1, Find(kind, bar, passes, 2 * place, best));
    }

    private int Order(in Level x, in Level y) => highestFirst ? ledger.Compare(y, x) : ledger.Compare(x, y);

    private bool Precedes(in Level x, in Level y) => Order(x, y) is not 0 and int order ? order < 0 : x.Agent < y.Agent;

    private void Settle(in Level level, int place)
    {
        Level[] heap = _heaps[level.Kind];
        for (; place > 1 && Precedes(level, heap[place / 2]); place /= 2)
        {
            Put(heap, heap[place / 2], place);
        }

        Sink(level, place);
    }

    private void Sink(in Level level, int place)
    {
        (Level[] heap, int count) = (_heaps[level.Kind], _counts[level.Kind]);
        for (int child = 2 * place; child <= count; child = 2 * place)
        {
            child += child < count && Precedes(heap[child + 1], heap[child]) ? 1 : 0;
            if (!Precedes(heap[child], level))
            {
                break;
            }

            Put(heap, heap[child], place);
            place = child;
        }

        Put(heap, level, place);
    }

    private void Put(Level[] heap, in Level level, int place) =>
        (heap[place], _places[(level.Agent * _kinds) + level.Kind]) = (level, place);
}
