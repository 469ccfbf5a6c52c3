using EfxPo.Arithmetic;
using EfxPo.Input;
using EfxPo.Memory;
using EfxPo.TwoKinds.Ranking;

namespace EfxPo.TwoKinds.Verification;

/// <summary>
/// An allocation's shares in rank order, without those of no agents. Reading one throws if the audit is cancelled,
/// so every loop over them stops.
/// </summary>
internal readonly ref struct Holdings
{
    private readonly ValueColumns _values;
    private readonly Terms _terms;
    private readonly ReadOnlySpan<Share> _shares;

    public Holdings(Agents agents, bool areChores, ReadOnlySpan<Share> shares, CancellationToken cancellation)
    {
        _values = agents.Values;
        _terms = agents.Terms;
        _shares = shares;
        AreChores = areChores;
        Cancellation = cancellation;
        Order = Rank(agents, shares, cancellation);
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
            Share share = ShareAt(index);
            var holding = new Holding(
                share, _values[share.Row], _terms.WeightOf(share.Row), _terms.CapsOf(share.Row), AreChores);
            return IsMirrored ? holding.Swapped : holding;
        }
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

    /// <summary>
    /// The lowest row that passes a test, with its smallest bundle that does. So a witness does not depend on the order
    /// of the shares.
    /// </summary>
    public Holding? Witness(Func<Holding, bool> test)
    {
        static (int, ulong, ulong) Key(Share share) => (share.Row, share.Bundle.First, share.Bundle.Second);

        int lowest = -1;
        for (int index = 0; index < Length; index++)
        {
            if ((lowest < 0 || Key(ShareAt(index)).CompareTo(Key(ShareAt(lowest))) < 0) && test(this[index]))
            {
                lowest = index;
            }
        }

        return lowest < 0 ? null : this[lowest];
    }

    /// <summary>The weight of all agents together. Fewer than 2^63 of them weigh less than 2^127.</summary>
    public UInt128 Weigh()
    {
        UInt128 sum = 0;
        foreach (Share share in _shares)
        {
            sum += Wide.Product(share.Count, _terms.WeightOf(share.Row));
        }

        return sum;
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

    /// <summary>Ranks the rows, and sorts the shares after them by counting.</summary>
    private static int[] Rank(Agents agents, ReadOnlySpan<Share> shares, CancellationToken cancellation)
    {
        int[] next = new int[agents.Rows];
        foreach (Share share in shares)
        {
            next[share.Row] += share.Count > 0 ? 1 : 0;
        }

        using var workspace = new Scratch<ulong>(RankWorkspace.LengthFor(agents.Rows));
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

        return order;
    }

    private Share ShareAt(int index)
    {
        Cancellation.ThrowIfCancellationRequested();
        return _shares[Order[IsMirrored ? Length - 1 - index : index]];
    }

    public ref struct Enumerator(Holdings holdings)
    {
        private readonly Holdings _holdings = holdings;
        private int _index = -1;

        public readonly Holding Current => _holdings[_index];

        public bool MoveNext() => ++_index < _holdings.Length;
    }
}
