using EfxPo.Arithmetic;

namespace EfxPo.AnyKinds.Bargaining;

/// <summary>
/// Prices that support the allocation with multipliers of which some are 0. Then an agent whose multiplier can be above
/// 0 cannot gain at the sole expense of one whose multiplier can be 0. One block answers many complaints.
/// </summary>
internal sealed class Block
{
    private readonly Quote _quote;
    private readonly bool[] _canBeZero;
    private readonly bool[] _canBeAbove;

    public Block(Bazaar bazaar, ReadOnlySpan<Integer> prices)
    {
        _quote = new Quote(prices);
        (_canBeZero, _canBeAbove) = (new bool[bazaar.Traders.Length], new bool[bazaar.Traders.Length]);
        Cost = 4 * (_quote.Cost + bazaar.CostOfLook);
        foreach (Trader trader in bazaar.Agents)
        {
            Survives(trader);
        }
    }

    public Integer[] Prices => _quote.Prices;

    /// <summary>About how many steps of work it takes to note one trader.</summary>
    public long Cost { get; }

    public bool Covers(int claimant, int holder) => _canBeAbove[claimant] && _canBeZero[holder];

    /// <summary>Takes note of what a trader now holds. False means that the prices no longer support it.</summary>
    public bool Survives(Trader trader)
    {
        var stance = Stance.Of(trader, _quote, floor: default, mayRaise: true);
        _canBeZero[trader.Agent] = stance.Downward is null;
        _canBeAbove[trader.Agent] = stance.Downward is not null || !CanGainForFree(trader);
        return stance.Wanted is null;
    }

    private bool CanGainForFree(Trader trader)
    {
        foreach (int gives in trader.Gives)
        {
            foreach (int takes in trader.Takes)
            {
                if (trader.Values[takes] > trader.Values[gives] && Prices[takes] <= Prices[gives])
                {
                    return true;
                }
            }
        }

        return false;
    }
}
