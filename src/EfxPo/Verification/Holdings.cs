using EfxPo.Input;
using EfxPo.Memory;
using EfxPo.Ranking;

namespace EfxPo.Verification;

/// <summary>
/// An allocation's shares in order of row or of rank, without those of no agents. Reading one throws if the audit is
/// cancelled, so every loop over them stops.
/// </summary>
internal readonly ref struct Holdings
{
    private readonly ValueColumns _values;
    private readonly Terms _terms;
    private readonly ReadOnlySpan<Share> _shares;

    /// <summary>Puts the shares in order of row.</summary>
    public Holdings(Agents agents, bool areChores, ReadOnlySpan<Share> shares, CancellationToken cancellation)
    {
        _values = agents.Values;
        _terms = agents.Terms;
        _shares = shares;
        AreChores = areChores;
        Cancellation = cancellation;

        int[] next = CountByRow();
        int length = 0;
        foreach (ref int place in next.AsSpan())
        {
            (place, length) = (length, length + place);
        }

        Order = Arrange(next, length);
    }

    public int Length => Order.Length;

    public bool AreChores { get; }

    /// <summary>Whether the instance has a list of weights or caps.</summary>
    public bool HaveTerms => _terms.AreGiven;

    /// <summary>"good" or "chore".</summary>
    public string Noun => AreChores ? "chore" : "good";

    public bool IsMirrored { get; private init; }

    public CancellationToken Cancellation { get; }

    /// <summary>The same with the goods exchanged, and so in the opposite order.</summary>
    public Holdings Mirrored => this with { IsMirrored = !IsMirrored };

    private ReadOnlySpan<int> Order { get; init; }

    public Holding this[int index]
    {
        get
        {
            Cancellation.ThrowIfCancellationRequested();
            Share share = _shares[Order[IsMirrored ? Length - 1 - index : index]];
            var holding = new Holding(
                share, _values[share.Row], _terms.WeightOf(share.Row), _terms.CapsOf(share.Row), AreChores);
            return IsMirrored ? holding.Swapped : holding;
        }
    }

    /// <summary>The same in order of rank.</summary>
    public Holdings Ranked(Agents agents)
    {
        int[] next = CountByRow();
        using var workspace = new Scratch<ulong>(RankedAgents.WorkspaceLength(agents.Rows));
        var ranked = RankedAgents.Select(agents, workspace.Span, Cancellation);
        int length = 0;
        for (int position = 0; position < ranked.Entries.Length; position++)
        {
            int row = ranked.RowAt(position);
            (next[row], length) = (length, length + next[row]);
        }

        return this with { Order = Arrange(next, length) };
    }

    /// <summary>The first holding that passes a test.</summary>
    public Holding? Lowest(Func<Holding, bool> test)
    {
        foreach (Holding holding in this)
        {
            if (test(holding))
            {
                return holding;
            }
        }

        return null;
    }

    /// <summary>Of holdings in order of row, the lowest row's smallest bundle that passes a test.</summary>
    public Holding? Witness(Func<Holding, bool> test)
    {
        Holding? lowest = null;
        foreach (Holding holding in this)
        {
            if (holding.Share.Row > lowest?.Share.Row)
            {
                break;
            }

            if (holding.Precedes(lowest) && test(holding))
            {
                lowest = holding;
            }
        }

        return lowest;
    }

    /// <summary>The holdings that pass a test, in the same order.</summary>
    public Holdings Where(Func<Holding, bool> test)
    {
        int[] kept = new int[Length];
        int length = 0;
        for (int i = 0; i < Length; i++)
        {
            if (test(this[IsMirrored ? Length - 1 - i : i]))
            {
                kept[length++] = Order[i];
            }
        }

        return this with { Order = kept.AsSpan(0, length) };
    }

    public Enumerator GetEnumerator() => new(this);

    private int[] CountByRow()
    {
        int[] counts = new int[_values.Rows];
        foreach (Share share in _shares)
        {
            counts[share.Row] += share.Count > 0 ? 1 : 0;
        }

        return counts;
    }

    /// <summary>Ends a counting sort, given where each row's shares start.</summary>
    private int[] Arrange(int[] next, int length)
    {
        int[] order = new int[length];
        for (int i = 0; i < _shares.Length; i++)
        {
            if (_shares[i].Count > 0)
            {
                order[next[_shares[i].Row]++] = i;
            }
        }

        return order;
    }

    public ref struct Enumerator(Holdings holdings)
    {
        private readonly Holdings _holdings = holdings;
        private int _index = -1;

        public readonly Holding Current => _holdings[_index];

        public bool MoveNext() => ++_index < _holdings.Length;
    }
}
