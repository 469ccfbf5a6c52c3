using EfxPo.Arithmetic;

namespace EfxPo.TwoKinds.Methods.Market;

/// <summary>
/// The cost of a bundle divided by a weight. The next step is always that of the lowest level.
/// </summary>
internal readonly struct Level
{
    // With u = 2^−53 for each rounding, a value is out by at most 13u of itself: 4u from the copies, 5u from the price,
    // and one each from their product, the sum, the weight and the quotient. Comparing two adds up to 27u.
    private const double Doubt = 64.0 / (1L << 53);

    public static readonly Level Zero = new(default, 1, Price.One);

    /// <summary>Above every step.</summary>
    public static readonly Level Top = new(new Copies(1, 0), 0, Price.One);

    public Level(Copies held, ulong weight, Price price)
    {
        (Held, Weight) = (held, weight);
        Value = (Copies.Approximate(held.First) + (Copies.Approximate(held.Second) * price.Value)) / weight;
    }

    public Copies Held { get; }

    public ulong Weight { get; }

    /// <summary>About the level.</summary>
    public double Value { get; }

    public bool IsTop => Weight == 0;

    /// <summary>Whether cross-multiplying fits 128 bits.</summary>
    private bool IsSmall => (Held.First | Held.Second | Weight) <= long.MaxValue;

    /// <summary>Some level close to a guess, if the guess is a number that a level can be.</summary>
    public static Level? Near(double guess, Price price)
    {
        const double Most = 1L << 62;
        bool inSeconds = price.Order > 0 ? guess >= Most : guess < price.Value * Most;
        double copies = inSeconds ? guess / price.Value : guess;
        if (copies is not (> 0 and < 2 * Most))
        {
            return null;
        }

        int bits = Math.Clamp(Binary64.FractionBits - Math.ILogB(copies), 0, 63);
        var held = new Copies((ulong)Math.ScaleB(copies, bits), 0);
        return new Level(inSeconds ? held.Swapped : held, 1UL << bits, price);
    }

    public int CompareTo(in Level other, Price price)
    {
        if (Value > other.Value * (1 + Doubt) || other.Value > Value * (1 + Doubt))
        {
            return Value > other.Value ? 1 : -1;
        }

        return Weight == other.Weight ? Math.Sign(price.CostOf(Held - other.Held))
            : IsSmall && other.IsSmall
                ? Math.Sign(price.CostOf((Held * (long)other.Weight) - (other.Held * (long)Weight)))
            : (price.ExactCostOf(Held) * other.Weight).CompareTo(price.ExactCostOf(other.Held) * Weight);
    }
}
