using System.Numerics;
using EfxPo.AnyKinds.Problems;
using EfxPo.Arithmetic;
using EfxPo.Work;

namespace EfxPo.AnyKinds.Auditing;

/// <summary>Finds who breaks one of envy-freeness, EFX and EF1. It makes one pass over the rows.</summary>
internal sealed class EnvyAudit(Estate estate, Guarantee property, WorkMeter work)
{
    private readonly Economy _economy = estate.Economy;
    private readonly Appraiser _viewer = new(estate, work);
    private readonly Showcase _showcase = new(estate, lessOne: property == Guarantee.Ef1, work);
    private readonly List<int> _drops = [];

    /// <summary>A failure names the lowest row from the given one, and the bundle that it envies most.</summary>
    public Finding Judge(int firstRow)
    {
        for (int row = firstRow; row < estate.Rows; row++)
        {
            if (LookAs(row).Where(Envies).ToArray() is [_, ..] envied)
            {
                return Accuse(envied.Order().MaxBy(other => Measure(other).Amount));
            }
        }

        return new Finding(Holds(estate, property));
    }

    public static string Holds(Estate estate, Guarantee property) => property switch
    {
        Guarantee.EnvyFree => "nobody envies another",
        Guarantee.Efx => $"any envy ends whichever {estate.Noun} is dropped",
        _ => $"any envy ends when the {Dearest(estate)} is dropped",
    };

    /// <summary>Every row that a row envies against the property. Rows must be asked in turn.</summary>
    public IEnumerable<int> EnviedBy(int row) => LookAs(row).Where(Envies).SelectMany(_showcase.Alike);

    /// <summary>The failure that the last row to be asked proves by its envy of another.</summary>
    public Finding Accuse(int other, string remark = "")
    {
        (Fraction amount, int drop) = Measure(other);
        ulong[] bundles = [.. estate.BundleOf(_viewer.Row), .. estate.BundleOf(other)];
        if (drop != Appraiser.NoDrop)
        {
            bundles[_economy.AreChores ? drop : estate.Kinds + drop]--;
        }

        var evidence = new Witness.Evidence(
            [_viewer.Row, other],
            Testimony.Texts(bundles),
            ExactValues.Write((BigInteger)amount.Numerator, _economy.Values.Unit(_viewer.Row)),
            Testimony.Divisor(amount.Denominator));
        string when = property switch
        {
            Guarantee.EnvyFree => "",
            Guarantee.Efx => $" after a copy of kind {drop} is dropped",
            _ => $" even after the {Dearest(estate)} is dropped",
        };
        return new Finding(
            $"row {_viewer.Row} envies row {other} by {Testimony.Amount(evidence)}{when}{remark}", evidence);
    }

    private static string Dearest(Estate estate) => estate.Economy.AreChores ? "worst chore" : "best good";

    private List<int> LookAs(int row)
    {
        _viewer.LookAs(row);
        ReadOnlySpan<ulong> own = estate.BundleOf(row);
        int worst = Appraiser.NoDrop;
        for (int kind = 0; property == Guarantee.Ef1 && _economy.AreChores && kind < own.Length; kind++)
        {
            worst = own[kind] > 0 && (worst < 0 || _viewer.Values[kind] > _viewer.Values[worst]) ? kind : worst;
        }

        return _showcase.Suspects(_viewer, _viewer.RoughlyOwn(worst));
    }

    private bool Envies(int other)
    {
        if (!Prefers(other, Appraiser.NoDrop) || (_economy.AreChores && !CouldRelieve(other)))
        {
            return false;
        }

        // One drop that leaves the envy breaks EFX, and one that ends it meets EF1.
        foreach (int drop in Drops(other))
        {
            if (Prefers(other, drop) != (property == Guarantee.Ef1))
            {
                return property != Guarantee.Ef1;
            }
        }

        return property == Guarantee.Ef1;
    }

    private bool Prefers(int other, int drop) => _viewer.Prefers(estate.BundleOf(other), _economy.Weight(other), drop);

    /// <summary>Whether another could do any of the chores that cost the viewer something.</summary>
    private bool CouldRelieve(int other)
    {
        ReadOnlySpan<ulong> own = estate.BundleOf(_viewer.Row);
        for (int kind = 0; kind < own.Length; kind++)
        {
            if (own[kind] > 0 && !_economy.Values.IsZero(_viewer.Row, kind) && !_economy.IsBanned(other, kind))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The drops that may decide the property. Without caps the viewer's values say which one does.</summary>
    private List<int> Drops(int other)
    {
        _drops.Clear();
        if (property == Guarantee.EnvyFree)
        {
            _drops.Add(Appraiser.NoDrop);
            return _drops;
        }

        ReadOnlySpan<ulong> bundle = estate.BundleOf(_economy.AreChores ? _viewer.Row : other);
        foreach (int kind in _viewer.Ranked)
        {
            if (bundle[kind] > 0)
            {
                _drops.Add(kind);
            }
        }

        if (!_viewer.IsCapped)
        {
            _drops.RemoveRange(property == Guarantee.Ef1 ? 1 : 0, _drops.Count - 1);
        }

        return _drops;
    }

    private (Fraction Amount, int Drop) Measure(int other)
    {
        (BigInteger times, BigInteger parts) = (_economy.Weight(_viewer.Row), _economy.Weight(other));
        var common = BigInteger.GreatestCommonDivisor(times, parts);
        (times, parts) = (times / common, parts / common);
        var gaps = Drops(other).Select(drop =>
            (new Fraction(_viewer.Gap(estate.BundleOf(other), times, parts, drop), parts), drop));
        return property == Guarantee.Ef1 ? gaps.Min() : gaps.Max();
    }
}
