using EfxPo.Arithmetic;
using EfxPo.Work;

namespace EfxPo.AnyKinds.Exchanging;

/// <summary>
/// The price of each kind. Only their proportions matter, so they are whole numbers with no common divisor, and 0 for a
/// kind that takes no part. Not thread-safe.
/// </summary>
internal sealed class Prices
{
    private readonly ExchangeTerms _terms;
    private readonly WorkMeter _work;
    private readonly Integer[] _exact;
    private readonly double[] _estimates;

    /// <param name="terms">They say which kinds take part.</param>
    /// <param name="work">Pays for exact arithmetic.</param>
    /// <param name="start">Above 0 for those kinds. Null is 1 for each.</param>
    public Prices(ExchangeTerms terms, WorkMeter work, Integer[]? start = null)
    {
        (_terms, _work, _exact, _estimates) = (terms, work, new Integer[terms.Kinds], new double[terms.Kinds]);
        for (int kind = 0; kind < _exact.Length; kind++)
        {
            _exact[kind] = terms.Supply[kind] == 0 ? 0 : start?[kind] ?? 1;
        }

        Reestimate();
    }

    /// <summary>The steps of work of one product or comparison with a price.</summary>
    public long ExactCost { get; private set; }

    public Integer this[int kind] => _exact[kind];

    /// <summary>An <see cref="Estimate"/>, in a unit that all the prices share.</summary>
    public double Near(int kind) => _estimates[kind];

    public Integer[] ToArray() => [.. _exact];

    /// <summary>
    /// What the agent pays for a unit of value in a kind that it wants, or is paid for a unit of cost.
    /// </summary>
    public Fraction Offer(int agent, int kind)
    {
        _work.Spend(ExactCost);
        return new(_exact[kind], _terms.Economy.Values[agent, kind]);
    }

    /// <summary>Above 0 if the agent finds one kind a better buy than the other. It must want both.</summary>
    public int Prefers(int agent, int kind, int other)
    {
        int order = Estimate.Compare(_terms.Value(agent, kind) * Near(other), _terms.Value(agent, other) * Near(kind));
        return _terms.Direction
            * (order != 0 || kind == other ? order : Offer(agent, other).CompareTo(Offer(agent, kind)));
    }

    /// <summary>The first of the agent's best buys among some kinds, or −1 if it wants none of them.</summary>
    public int BestBuy(int agent, ReadOnlySpan<int> kinds, int best = -1)
    {
        foreach (int kind in kinds)
        {
            best = _terms.Wants(agent, kind) && (best < 0 || Prefers(agent, kind, best) > 0) ? kind : best;
        }

        return best;
    }

    /// <summary>Multiplies the prices of some kinds by a factor above 0.</summary>
    public void Scale(KindSet kinds, Fraction factor)
    {
        // Each side is divided by its own common divisor first, which keeps every number short.
        Integer inside = 0, outside = 0;
        for (int kind = 0; kind < _exact.Length; kind++)
        {
            ref Integer divisor = ref kinds.Contains(kind) ? ref inside : ref outside;
            divisor = divisor == 1 ? divisor : Integer.Gcd(divisor, _exact[kind]);
        }

        Fraction sides = (factor * new Fraction(inside, outside)).Reduced;
        for (int kind = 0; kind < _exact.Length; kind++)
        {
            _exact[kind] = kinds.Contains(kind)
                ? _exact[kind] / inside * sides.Numerator
                : _exact[kind] / outside * sides.Denominator;
        }

        Reestimate();
        _work.Spend(ExactCost * (8 + _exact.Length));
    }

    private void Reestimate()
    {
        int bits = _exact.Max(price => price.Bits);
        for (int kind = 0; kind < _exact.Length; kind++)
        {
            _estimates[kind] = Estimate.OfPositive(_exact[kind].Approximate(bits));
        }

        ExactCost = 100 + (bits / 4) + ((long)bits * bits / 2048);
    }
}
