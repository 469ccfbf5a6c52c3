namespace EfxPo.AnyKinds.Exchanging;

/// <summary>Some of the kinds, in the order in which they were added. Not thread-safe.</summary>
internal sealed class KindSet(int kinds)
{
    private readonly int[] _order = new int[kinds];
    private readonly bool[] _isIn = new bool[kinds];
    private int _count;

    public ReadOnlySpan<int> Items => _order.AsSpan(0, _count);

    /// <summary>The kinds that have copies.</summary>
    public static KindSet Of(ReadOnlySpan<ulong> supply)
    {
        var set = new KindSet(supply.Length);
        for (int kind = 0; kind < supply.Length; kind++)
        {
            if (supply[kind] > 0)
            {
                set.Add(kind);
            }
        }

        return set;
    }

    public bool Contains(int kind) => _isIn[kind];

    public void Add(int kind) => (_order[_count++], _isIn[kind]) = (kind, true);

    public void Clear()
    {
        while (_count > 0)
        {
            _isIn[_order[--_count]] = false;
        }
    }
}
