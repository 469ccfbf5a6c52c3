using EfxPo.Arithmetic;

namespace EfxPo.AnyKinds.Exchanging;

/// <summary>
/// Finds the extreme one of some factors by which a group of prices might be multiplied. Each is offered as an
/// estimate, and is worked out exactly only if it wins or nearly ties. Not thread-safe.
/// </summary>
/// <param name="terms">The agents' values.</param>
/// <param name="prices">The prices before the change.</param>
/// <param name="ledger">The agents' levels.</param>
/// <param name="direction">1 finds the least factor, and −1 the greatest.</param>
internal struct Factors(ExchangeTerms terms, Prices prices, Ledger ledger, int direction)
{
    private Cause? _best;
    private double _near;

    /// <summary>Null if none was offered.</summary>
    public readonly Fraction? Extreme => _best is { } best ? Exact(best) : null;

    /// <summary>The factor at which an agent finds a kind in the group and one beyond it equally good buys.</summary>
    public void OfferSwitch(int agent, int inside, int beyond) => Offer(
        prices.Near(beyond) * terms.Value(agent, inside) / (prices.Near(inside) * terms.Value(agent, beyond)),
        new Cause(IsSwitch: true, new Level(agent, inside, false, 0), new Level(agent, beyond, false, 0)));

    /// <summary>
    /// The factor at which a level by a kind in the group meets one by a kind beyond it. Neither is 0.
    /// </summary>
    public void OfferMeeting(in Level inside, in Level beyond)
    {
        // Under an anchor, a level is inversely proportional to its price.
        Cause cause = terms.SquaredAnchors is null ? new(false, inside, beyond) : new(false, beyond, inside);
        Offer(ledger.Near(cause.Second) / ledger.Near(cause.First), cause);
    }

    private void Offer(double near, in Cause cause)
    {
        int order = _best is null ? -direction : Estimate.Compare(near, _near);
        if (direction * (order != 0 ? order : Exact(cause).CompareTo(Exact(_best!.Value))) < 0)
        {
            (_best, _near) = (cause, near);
        }
    }

    private readonly Fraction Exact(in Cause cause)
    {
        (int agent, int inside, int beyond) = (cause.First.Agent, cause.First.Kind, cause.Second.Kind);
        return cause.IsSwitch
            ? prices.Offer(agent, beyond) / prices.Offer(agent, inside)
            : ledger.Exact(cause.Second) / ledger.Exact(cause.First);
    }

    private readonly record struct Cause(bool IsSwitch, Level First, Level Second);
}
