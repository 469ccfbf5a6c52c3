using System.Numerics;
using System.Runtime.CompilerServices;
using EfxPo.Arithmetic;

namespace EfxPo.TwoKinds.Verification;

/// <summary>
/// Envy-freeness, EF1 and EFX, without trying all pairs. Each agent asks a <see cref="Frontier"/> whether it envies
/// anyone once the same kind of copy is dropped from every bundle. docs/internals/verify.md says when that is enough.
/// </summary>
internal sealed class EnvyCheck
{
    /// <summary>How many pairs of a share and a portion EF1 may try where the frontiers leave it open.</summary>
    public const int Budget = 4_000_000;

    public static readonly int BytesPerPortion = Unsafe.SizeOf<Portion>() + (3 * Frontier.BytesPerPortion);

    private readonly ArraySegment<Portion> _portions;
    private readonly CancellationToken _cancellation;

    // By Drop. Chores are dropped from the envier's own bundle, so they need only the first.
    private readonly Frontier?[] _frontiers = new Frontier?[3];

    private int _budget = Budget;
    private int? _undecidedRow;

    private EnvyCheck(ArraySegment<Portion> portions, CancellationToken cancellation) =>
        (_portions, _cancellation) = (portions, cancellation);

    private enum Property
    {
        EnvyFree,
        Ef1,
        Efx,
    }

    /// <param name="holdings">Neighbours in rank ask a frontier much the same, which keeps it in the cache.</param>
    /// <param name="portions">From <see cref="Portion.ListOf"/>.</param>
    public static (Finding EnvyFree, Finding Ef1, Finding Efx) Judge(Holdings holdings, ArraySegment<Portion> portions)
    {
        var check = new EnvyCheck(portions, holdings.Cancellation);
        Finding envyFree = check.Judge(holdings, Property.EnvyFree);
        Finding efx = check.Judge(holdings, Property.Efx);
        return (envyFree, check.Judge(holdings, Property.Ef1), efx);
    }

    /// <summary>The drop that settles a property unless caps get in the way, and the other one.</summary>
    private static (Drop Likely, Drop Other) Drops(in Holding holding, Property property) =>
        property == Property.EnvyFree ? (Drop.Nothing, Drop.Nothing)
        : (holding.Agent.First >= holding.Agent.Second) == (property == Property.Ef1) ? (Drop.First, Drop.Second)
        : (Drop.Second, Drop.First);

    private Finding Judge(Holdings holdings, Property property)
    {
        string best = holdings.AreChores ? "worst chore" : "best good";
        (string ifNone, string when) = property switch
        {
            Property.EnvyFree => ("nobody envies another", ""),
            Property.Ef1 => ($"any envy ends when the {best} is dropped", $" even after the {best} is dropped"),
            _ => ($"any envy ends whichever {holdings.Noun} is dropped", $" after some one {holdings.Noun} is dropped"),
        };
        if (holdings.Witness(holding => Breaks(holding, property)) is { } envious)
        {
            Witness.Envy envy = MostEnvied(holdings, envious, property);
            string amount = envy.Divisor == 1 ? envy.Amount : $"{envy.Amount}/{envy.Divisor}";
            return new Finding($"row {envy.Row} envies row {envy.EnviedRow} by {amount}{when}", envy);
        }

        return _undecidedRow is int row
            ? new Finding($"the search ran out of its budget at row {row}", new Witness.Undecided(row))
            : new Finding(ifNone);
    }

    private bool Breaks(in Holding holding, Property property)
    {
        (Drop likely, Drop other) = Drops(holding, property);
        bool envies = EnviesAny(holding, likely);
        return !holding.HasCaps || property == Property.EnvyFree ? envies
            : property == Property.Efx ? envies || EnviesAny(holding, other)
            : envies && EnviesAny(holding, other) && EnviesOneEitherWay(holding);
    }

    private bool EnviesAny(in Holding holding, Drop drop)
    {
        var envier = new Envier(holding, drop);
        return (_frontiers[(int)envier.TheirDrop] ??=
            new Frontier(_portions, envier.TheirDrop, holding.AreChores, _cancellation)).IsEnviedBy(envier);
    }

    /// <summary>Under caps the good to drop can differ from one bundle to the next, so each has to be tried.</summary>
    private bool EnviesOneEitherWay(in Holding holding)
    {
        if (_budget <= 0)
        {
            _undecidedRow = Math.Min(_undecidedRow ?? int.MaxValue, holding.Share.Row);
            return false;
        }

        _budget -= _portions.Count;
        var envier = new Envier(holding, Drop.Nothing);
        return _portions.Any(portion =>
        {
            _cancellation.ThrowIfCancellationRequested();
            return envier.Envies(portion.Less(Drop.First)) && envier.Envies(portion.Less(Drop.Second));
        });
    }

    private Witness.Envy MostEnvied(Holdings holdings, Holding envious, Property property)
    {
        ExactValues values = envious.Agent.Exact;
        (Drop likely, Drop other) = Drops(envious, property);
        Gap Measure(Portion portion, Drop drop)
        {
            var envier = new Envier(envious, drop);
            Portion rest = portion.Less(envier.TheirDrop);
            return new Gap(portion, drop, rest, envier.Envies(rest) ? envier.Envy(values, rest) : 0);
        }

        Gap most = default;
        foreach (Portion portion in _portions)
        {
            _cancellation.ThrowIfCancellationRequested();
            Gap gap = Measure(portion, likely);
            if (envious.HasCaps && Measure(portion, other) is var rival
                && (property == Property.Ef1 ? rival.Amount < gap.Amount : rival.Amount > gap.Amount))
            {
                gap = rival;
            }

            if (!gap.Amount.IsZero && (most.Amount.IsZero || gap.Exceeds(most)))
            {
                most = gap;
            }
        }

        (Portion envied, Drop dropped, _, BigInteger amount) = most;
        Portion whole = envious.AreChores ? new Portion(envious.Bundle, envious.Weight) : envied;
        Bundle left = whole.Less(dropped).Bundle;
        var common = BigInteger.GreatestCommonDivisor(amount, envied.Weight);
        return new Witness.Envy(
            envious.Share.Held,
            holdings.Witness(holding => new Portion(holding.Bundle, holding.Weight) == envied)!.Value.Share.Held,
            dropped: new Bundle(whole.Bundle.First - left.First, whole.Bundle.Second - left.Second),
            values.Write(amount / common),
            divisor: envied.Weight / (ulong)common);
    }

    /// <summary>Envy of a portion, of which Rest is left after the drop: Amount over its weight.</summary>
    private readonly record struct Gap(Portion Envied, Drop Dropped, Portion Rest, BigInteger Amount)
    {
        /// <summary>Among equals, one that has all that the other has and more is the more envied.</summary>
        public bool Exceeds(in Gap other) => BigInteger.Compare(
            Rest.Weight == other.Rest.Weight ? Amount : Amount * other.Rest.Weight,
            Rest.Weight == other.Rest.Weight ? other.Amount : other.Amount * Rest.Weight) switch
        {
            0 => Rest.CompareFirsts(other.Rest) == 0 && Rest.CompareSeconds(other.Rest) > 0,
            int order => order > 0,
        };
    }
}
