using System.Runtime.CompilerServices;
using EfxPo.Arithmetic;
using EfxPo.Input;

namespace EfxPo.TwoKinds.Verification;

/// <summary>Which copy is dropped from a bundle. If it has none of that kind, it loses one of the other.</summary>
internal enum Drop
{
    Nothing,
    First,
    Second,
}

/// <summary>A bundle divided by its holder's weight: all that others see of a share.</summary>
internal readonly record struct Portion(Bundle Bundle, ulong Weight) : IComparable<Portion>
{
    /// <summary>The different portions of an allocation, in order.</summary>
    public static ArraySegment<Portion> ListOf(ReadOnlySpan<Share> shares, Terms terms)
    {
        // Neighbours mostly hold the same, which leaves little to keep and sort.
        var portions = new Portion[Gather(shares, terms, into: [])];
        Gather(shares, terms, portions);
        Array.Sort(portions);
        int kept = 1;
        foreach (Portion portion in portions)
        {
            if (portion != portions[kept - 1])
            {
                portions[kept++] = portion;
            }
        }

        return new ArraySegment<Portion>(portions, 0, kept);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Portion Less(Drop drop)
    {
        (ulong first, ulong second) = Bundle;
        return drop == Drop.Nothing || (first | second) == 0 ? this
            : first > 0 && (drop == Drop.First || second == 0) ? new(new Bundle(first - 1, second), Weight)
            : new(new Bundle(first, second - 1), Weight);
    }

    /// <summary>The bundle times a weight. Two portions compare as each does times the other's weight.</summary>
    public (UInt128 First, UInt128 Second) Times(ulong weight) =>
        (Wide.Product(Bundle.First, weight), Wide.Product(Bundle.Second, weight));

    public int CompareFirsts(Portion other) => Compare(Bundle.First, other.Bundle.First, other.Weight);

    public int CompareSeconds(Portion other) => Compare(Bundle.Second, other.Bundle.Second, other.Weight);

    /// <summary>By falling firsts, and then falling seconds.</summary>
    public int CompareTo(Portion other) =>
        other.CompareFirsts(this) is not 0 and int firsts ? firsts
        : other.CompareSeconds(this) is not 0 and int seconds ? seconds
        : Weight.CompareTo(other.Weight);

    private static int Gather(ReadOnlySpan<Share> shares, Terms terms, Span<Portion> into)
    {
        int length = 0;
        Portion last = default;
        foreach ((int row, Bundle bundle, ulong count) in shares)
        {
            var portion = new Portion(bundle, terms.WeightOf(row));
            if (count > 0 && portion != last)
            {
                last = portion;
                if (length++ < into.Length)
                {
                    into[length - 1] = portion;
                }
            }
        }

        return length;
    }

    private int Compare(ulong mine, ulong theirs, ulong theirWeight) => Weight == theirWeight
        ? mine.CompareTo(theirs)
        : Wide.Product(mine, theirWeight).CompareTo(Wide.Product(theirs, Weight));
}
