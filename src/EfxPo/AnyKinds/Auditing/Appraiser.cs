using System.Numerics;
using EfxPo.AnyKinds.Problems;
using EfxPo.Work;

namespace EfxPo.AnyKinds.Auditing;

/// <summary>
/// Compares bundles with a row's own, as that row sees them. A <i>drop</i> is the kind of which the other bundle has
/// one good less, or the row's own one chore less. Floats settle the clear cases, and integers the rest.
/// </summary>
internal sealed class Appraiser(Estate estate, WorkMeter work)
{
    public const int NoDrop = -1;

    // Whole numbers below this add and multiply exactly as floats.
    private const double ExactBelow = 1L << 50;

    private readonly Economy _economy = estate.Economy;
    private readonly int[] _ranked = [.. Enumerable.Range(0, estate.Kinds)];
    private bool _isRanked;

    /// <summary>A float sum over the kinds is within this factor of the truth.</summary>
    public double Margin { get; } = 1 + ((estate.Kinds + 8) * 1e-15);

    public int Row { get; private set; }

    /// <summary>The row's values, by <see cref="Roughly"/>.</summary>
    public double[] Values { get; } = new double[estate.Kinds];

    /// <summary>Whether a cap, other than a ban, may cut what goods are worth to the row.</summary>
    public bool IsCapped { get; private set; }

    /// <summary>The kinds, from the one that the row values most, or that costs it most.</summary>
    public ReadOnlySpan<int> Ranked
    {
        get
        {
            if (!_isRanked)
            {
                work.Spend(40L * _ranked.Length * (1 + int.Log2(_ranked.Length)));
                _ranked.AsSpan().Sort((x, y) => (_economy.Values[Row, y], x).CompareTo((_economy.Values[Row, x], y)));
                _isRanked = true;
            }

            return _ranked;
        }
    }

    /// <summary>A value as a float. One that could overflow is NaN, which settles no comparison.</summary>
    public static double Roughly(Economy economy, int row, int kind) =>
        economy.Values.Approximate(row, kind) is < 1e100 and double value ? value : double.NaN;

    public void LookAs(int row)
    {
        work.Spend(10L * Values.Length);
        bool isCapped = _economy.TotalCap(row) != Problem.NoCap;
        for (int kind = 0; kind < Values.Length; kind++)
        {
            Values[kind] = Roughly(_economy, row, kind);
            isCapped |= _economy.Cap(row, kind) is not (0 or Problem.NoCap);
        }

        (Row, IsCapped, _isRanked) = (row, isCapped && !_economy.AreChores, false);
    }

    /// <summary>What the row's bundle is worth to it, or costs it, for a unit of its weight.</summary>
    public double RoughlyOwn(int drop) => Worth<double>(estate.BundleOf(Row), drop, 1, 1) / _economy.Weight(Row);

    /// <summary>Whether the row would rather have a bundle, scaled by its own weight over the holder's.</summary>
    public bool Prefers(ReadOnlySpan<ulong> other, UInt128 holderWeight, int drop)
    {
        for (int kind = 0; _economy.AreChores && _economy.HasCaps && kind < other.Length; kind++)
        {
            if (other[kind] > 0 && _economy.IsBanned(Row, kind))
            {
                return false;
            }
        }

        work.Spend(20 + (4L * other.Length));
        (double more, double less) = Sides(other, _economy.Weight(Row), (double)holderWeight, drop);
        return (more < ExactBelow && less < ExactBelow) || more > less * Margin || less > more * Margin
            ? more > less
            : Gap(other, _economy.Weight(Row), holderWeight, drop).Sign > 0;
    }

    /// <summary>How much better than its own the row finds other · times / parts, times parts.</summary>
    public BigInteger Gap(ReadOnlySpan<ulong> other, BigInteger times, BigInteger parts, int drop)
    {
        work.Spend(300 + (20L * other.Length));
        (BigInteger more, BigInteger less) = Sides(other, times, parts, drop);
        return more - less;
    }

    /// <summary>The two worths, of which the first is the greater if there is envy.</summary>
    private (T More, T Less) Sides<T>(ReadOnlySpan<ulong> other, T times, T parts, int drop)
        where T : INumber<T> => _economy.AreChores
        ? (Worth(estate.BundleOf(Row), drop, parts, parts), Worth(other, NoDrop, times, parts))
        : (Worth(other, drop, times, parts), Worth(estate.BundleOf(Row), NoDrop, parts, parts));

    /// <summary>
    /// The worth of so many times a bundle. Of goods it is the best part that fits parts times the caps.
    /// </summary>
    private T Worth<T>(ReadOnlySpan<ulong> bundle, int drop, T times, T parts)
        where T : INumber<T>
    {
        T worth = T.Zero, used = T.Zero;
        foreach (int kind in IsCapped ? Ranked : _ranked)
        {
            if (bundle[kind] > 0)
            {
                T copies = T.CreateChecked(kind == drop ? bundle[kind] - 1 : bundle[kind]) * times;
                if (IsCapped)
                {
                    copies = Cut(Cut(copies, _economy.Cap(Row, kind), T.Zero), _economy.TotalCap(Row), used);
                    used += copies;
                }

                worth += copies * (typeof(T) == typeof(double)
                    ? T.CreateChecked(Values[kind])
                    : T.CreateChecked((BigInteger)_economy.Values[Row, kind]));
            }
        }

        return worth;

        T Cut(T copies, ulong cap, T taken) =>
            cap == Problem.NoCap ? copies : T.Min(copies, T.Max((T.CreateChecked(cap) * parts) - taken, T.Zero));
    }
}
