using System.Runtime.InteropServices;

namespace EfxPo.Reports.Asking;

/// <summary>So many agents of a row each hold these copies, a count for each kind.</summary>
internal readonly record struct Holding(int Row, ArraySegment<ulong> Copies, ulong Count = 1)
{
    /// <summary>The copies in all.</summary>
    public UInt128 Size
    {
        get
        {
            UInt128 size = 0;
            foreach (ulong count in Copies.AsSpan())
            {
                size += count;
            }

            return size;
        }
    }

    public bool IsEmpty => Size == 0;

    public static UInt128 Sum(IEnumerable<ulong> counts) => counts.Aggregate(UInt128.Zero, (sum, count) => sum + count);

    /// <summary>Those with the same copies and rows that are alike become the first, with the count of all.</summary>
    public static Holding[] Merge(
        IEnumerable<Holding> holdings, Func<int, int, bool> areAlike, Func<int, int> hashOfRow)
    {
        int Hash(Holding holding)
        {
            var hash = default(HashCode);
            hash.AddBytes(MemoryMarshal.AsBytes(holding.Copies.AsSpan()));
            return hash.ToHashCode() ^ hashOfRow(holding.Row);
        }

        var same = EqualityComparer<Holding>.Create(
            (one, other) => one.HasCopiesOf(other) && areAlike(one.Row, other.Row), Hash);
        return
        [
            .. holdings.Where(holding => holding.Count > 0)
                .AggregateBy(holding => holding, 0UL, (count, holding) => count + holding.Count, same)
                .Select(group => group.Key with { Count = group.Value }),
        ];
    }

    public bool HasCopiesOf(Holding other) => Copies.AsSpan().SequenceEqual(other.Copies);
}
