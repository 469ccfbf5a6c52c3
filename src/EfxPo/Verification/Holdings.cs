using EfxPo.Input;
using EfxPo.Memory;
using EfxPo.Ranking;

namespace EfxPo.Verification;

/// <summary>
/// An allocation's shares in rank order, without those of no agents. Reading one throws if the audit is cancelled,
/// so every loop over them stops.
/// </summary>
internal readonly ref struct Holdings
{
    private readonly ValueColumns _values;
    private readonly ReadOnlySpan<Share> _shares;
    private readonly ReadOnlySpan<int> _order;

    private Holdings(
        ValueColumns values,
        ReadOnlySpan<Share> shares,
        ReadOnlySpan<int> order,
        bool isMirrored,
        CancellationToken cancellation)
    {
        _values = values;
        _shares = shares;
        _order = order;
        IsMirrored = isMirrored;
        Cancellation = cancellation;
    }

    public int Length => _order.Length;

    public bool IsMirrored { get; }

    public CancellationToken Cancellation { get; }

    /// <summary>The same with the goods exchanged, and so in the opposite order.</summary>
    public Holdings Mirrored => new(_values, _shares, _order, !IsMirrored, Cancellation);

    public Holding this[int index]
    {
        get
        {
            Cancellation.ThrowIfCancellationRequested();
            Share share = _shares[_order[IsMirrored ? Length - 1 - index : index]];
            var holding = new Holding(share, _values[share.Row]);
            return IsMirrored ? holding.Swapped : holding;
        }
    }

    /// <summary>Ranks the rows, and sorts the shares after them by counting.</summary>
    public static Holdings Rank(Agents agents, ReadOnlySpan<Share> shares, CancellationToken cancellation)
    {
        int[] next = new int[agents.Rows];
        foreach (Share share in shares)
        {
            next[share.Row] += share.Count > 0 ? 1 : 0;
        }

        using var workspace = new Scratch<ulong>(RankedAgents.WorkspaceLength(agents.Rows));
        var ranked = RankedAgents.Select(agents, workspace.Span, cancellation);
        int length = 0;
        for (int position = 0; position < ranked.Entries.Length; position++)
        {
            int row = ranked.RowAt(position);
            (next[row], length) = (length, length + next[row]);
        }

        int[] order = new int[length];
        for (int i = 0; i < shares.Length; i++)
        {
            if (shares[i].Count > 0)
            {
                order[next[shares[i].Row]++] = i;
            }
        }

        return new Holdings(agents.Values, shares, order, isMirrored: false, cancellation);
    }

    /// <summary>The lowest-ranked holding that passes a test.</summary>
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

    /// <summary>The holdings that pass a test, in the same order.</summary>
    public Holdings Where(Func<Holding, bool> test)
    {
        int[] kept = new int[Length];
        int length = 0;
        for (int i = 0; i < Length; i++)
        {
            if (test(this[IsMirrored ? Length - 1 - i : i]))
            {
                kept[length++] = _order[i];
            }
        }

        return new Holdings(_values, _shares, kept.AsSpan(0, length), IsMirrored, Cancellation);
    }

    public Enumerator GetEnumerator() => new(this);

    public ref struct Enumerator(Holdings holdings)
    {
        private readonly Holdings _holdings = holdings;
        private int _index = -1;

        public readonly Holding Current => _holdings[_index];

        public bool MoveNext() => ++_index < _holdings.Length;
    }
}
