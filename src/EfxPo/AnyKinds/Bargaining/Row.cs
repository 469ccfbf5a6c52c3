using EfxPo.Arithmetic;

namespace EfxPo.AnyKinds.Bargaining;

/// <summary>
/// A row of a <see cref="TradeProgram"/>: swaps that one trader must not want. It is one swap, or else an upward and a
/// downward one in such amounts that they gain nothing, so that the trader's multiplier plays no part.
/// </summary>
internal sealed class Row
{
    private readonly (Swap Swap, Integer Copies)[] _swaps;

    public Row(Swap wanted, Swap? downward)
    {
        if (downward is not { } down || wanted.Gain.IsZero)
        {
            (_swaps, Gain) = ([(wanted, 1)], wanted.Gain);
            return;
        }

        var common = Integer.Gcd(wanted.Gain, down.Gain);
        _swaps = [(wanted, -down.Gain / common), (down, wanted.Gain / common)];
    }

    public ReadOnlySpan<(Swap Swap, Integer Copies)> Swaps => _swaps;

    public int Agent => _swaps[0].Swap.By.Agent;

    public Integer Gain { get; }

    public bool IsOpen => _swaps[0].Swap.IsOpen && _swaps[^1].Swap.IsOpen;

    /// <summary>It gains nothing, and is open both ways, so its price can only be 0.</summary>
    public bool IsPin => Gain.IsZero && IsOpen && _swaps[0].Swap.Reverse.IsOpen && _swaps[^1].Swap.Reverse.IsOpen;

    public Integer Price(ReadOnlySpan<Integer> prices)
    {
        Integer price = 0;
        foreach ((Swap swap, Integer copies) in _swaps)
        {
            price += swap.Price(prices) * copies;
        }

        return price;
    }

    /// <summary>Adds what so many of it take of each kind, less what they give.</summary>
    public void AddTo(Span<Integer> flow, Integer times)
    {
        foreach ((Swap swap, Integer copies) in _swaps)
        {
            flow[swap.Takes] += copies * times;
            flow[swap.Gives] -= copies * times;
        }
    }
}
