using EfxPo.Arithmetic;

namespace EfxPo.AnyKinds.Bargaining;

/// <summary>Prices, with the estimates that spare a <see cref="Stance"/> most of its exact arithmetic.</summary>
internal sealed class Quote
{
    private readonly int _bits;

    /// <param name="prices">With the empty slot first. Only their differences matter.</param>
    public Quote(ReadOnlySpan<Integer> prices)
    {
        (Prices, Near) = (prices.ToArray(), new double[prices.Length]);
        foreach (Integer price in prices)
        {
            _bits = Math.Max(_bits, price.Bits);
            Cost += 4 + (price.Cost / 16);
        }

        for (int kind = 0; kind < Near.Length; kind++)
        {
            Near[kind] = prices[kind].Approximate(_bits);
        }
    }

    public Integer[] Prices { get; }

    /// <summary>About how many steps of work the prices add to a stance.</summary>
    public long Cost { get; }

    /// <summary>On a scale that keeps them all between −1 and 1.</summary>
    public double[] Near { get; }

    /// <summary>An <see cref="Estimate"/> of a number of zero or more, on the same scale.</summary>
    public double Scale(Integer exact) => exact.IsZero ? 0 : Estimate.OfPositive(exact.Approximate(_bits));
}
