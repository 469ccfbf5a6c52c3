using System.Collections.Immutable;
using System.Runtime.InteropServices;

namespace EfxPo;

/// <summary>Who gets what, row by row. It is Pareto optimal within the bounds. Immutable and thread-safe.</summary>
public sealed class Division
{
    internal Division(ulong[] copies, ulong[] leftOver, Guarantee guarantee, double[] prices, bool envyUnavoidable)
    {
        Copies = ImmutableCollectionsMarshal.AsImmutableArray(copies);
        LeftOver = ImmutableCollectionsMarshal.AsImmutableArray(leftOver);
        Prices = ImmutableCollectionsMarshal.AsImmutableArray(prices);
        (Guarantee, EnvyUnavoidable) = (guarantee, envyUnavoidable);
    }

    /// <summary>n·k: the copies of each kind, row by row.</summary>
    public ImmutableArray<ulong> Copies { get; }

    /// <summary>Of each kind, the goods that nobody who values them has room for.</summary>
    public ImmutableArray<ulong> LeftOver { get; }

    /// <summary>
    /// The strongest that holds. On a large problem it may be understated as EF1 or balanced, where telling more would
    /// cost far more than dividing.
    /// </summary>
    public Guarantee Guarantee { get; }

    /// <summary>
    /// Of each kind, rounded, the dearest being 1. At these prices everyone holds only their best buys, and spends
    /// about the same for a unit of weight. Empty if the answer does not come from prices, as where a bound binds.
    /// </summary>
    public ImmutableArray<double> Prices { get; }

    /// <summary>
    /// The search saw every allocation, and none is both envy-free and Pareto optimal. False says nothing.
    /// </summary>
    public bool EnvyUnavoidable { get; }

    /// <summary>The copies of each kind that one row gets.</summary>
    /// <exception cref="ArgumentOutOfRangeException">There is no such row.</exception>
    public ReadOnlySpan<ulong> CopiesOf(int row)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(row);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(row, Copies.Length / LeftOver.Length);
        return Copies.AsSpan(row * LeftOver.Length, LeftOver.Length);
    }
}
