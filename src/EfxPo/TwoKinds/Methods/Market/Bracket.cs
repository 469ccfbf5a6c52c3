using System.Numerics;
using EfxPo.Work;

namespace EfxPo.TwoKinds.Methods.Market;

/// <summary>A level, and the price at which it is meant.</summary>
internal readonly record struct PricedLevel(Level Level, Price Price);

/// <summary>
/// Two prices that err opposite ways. Often only one price between them clears, or a sliver of them, whose terms can
/// have 130 bits: a bisection would take hundreds of probes. But a step's level is linear in the price, so the price
/// can be solved for, once it is sure that no other has another answer. docs/internals/market.md proves both cases.
/// </summary>
/// <param name="line">The agents.</param>
/// <param name="low">The lower price, and the level at which the steps first cost more than the supply there.</param>
/// <param name="high">The same for the higher.</param>
/// <param name="work">Takes the work.</param>
internal readonly struct Bracket<T>(Line<T> line, PricedLevel low, PricedLevel high, WorkMeter work)
    where T : unmanaged, IBinaryInteger<T>
{
    /// <summary>Whether the price only weighs one kind's steps against the other's, and reorders neither.</summary>
    public bool KeepsKindsApart => InDoubt().All(party => party.Most <= party.Path.Leaning);

    /// <summary>The price within it at which all steps in doubt are level, if there is one.</summary>
    public Price? FindCrossing()
    {
        (Copies Held, ulong Weight)? first = null;
        Price? crossing = null;
        foreach ((Path<T> path, T least, T most) in InDoubt())
        {
            // Two steps of one agent are never level.
            if (most - least > T.One)
            {
                return null;
            }

            // This step is level with the first one wherever these copies cost nothing.
            Copies held = path.After(least);
            (Copies firstHeld, ulong firstWeight) = first ??= (held, path.Weight);
            BigInteger firsts = ((BigInteger)held.First * firstWeight) - ((BigInteger)firstHeld.First * path.Weight);
            BigInteger seconds = ((BigInteger)held.Second * firstWeight) - ((BigInteger)firstHeld.Second * path.Weight);
            if (firsts.IsZero && seconds.IsZero)
            {
                continue;
            }

            crossing ??= Within(BigInteger.Abs(seconds), BigInteger.Abs(firsts));
            if (crossing is null || firsts * crossing.First != -seconds * crossing.Second)
            {
                return null;
            }
        }

        return crossing;
    }

    /// <summary>The price within it at which a level of firsts alone meets one of seconds alone.</summary>
    public Price? WhereLevel(PricedLevel firsts, PricedLevel seconds) => Within(
        seconds.Price.ExactCostOf(seconds.Level.Held) * firsts.Price.First * firsts.Level.Weight,
        firsts.Price.ExactCostOf(firsts.Level.Held) * seconds.Price.Second * seconds.Level.Weight);

    /// <summary>The price of these two costs, if it lies strictly within.</summary>
    private Price? Within(BigInteger first, BigInteger second) =>
        second * low.Price.First > first * low.Price.Second && second * high.Price.First < first * high.Price.Second
            ? Price.InLowestTerms(first, second)
            : null;

    /// <summary>Levels rise with the price, so they bound a party's steps at any price that clears.</summary>
    private IEnumerable<(Path<T> Path, T Least, T Most)> InDoubt()
    {
        var certain = new Bound(low.Level, isInclusive: false, high.Price, work, levelPrice: low.Price);
        var possible = new Bound(high.Level, isInclusive: true, low.Price, work, levelPrice: high.Price);
        for (int party = 0; party < line.Parties; party++)
        {
            work.Spend(20);
            Path<T> path = line.PathOf(party);
            (T least, T most) = (certain.StepsOf(path), possible.StepsOf(path));
            if (line.AgentsOf(party) > 0 && most > least)
            {
                yield return (path, least, most);
            }
        }
    }
}
