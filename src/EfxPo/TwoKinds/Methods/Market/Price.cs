using System.Numerics;
using EfxPo.Arithmetic;

namespace EfxPo.TwoKinds.Methods.Market;

/// <summary>
/// What a copy of each kind costs, as whole numbers of any unit. The price p is the second's cost over the first's.
/// </summary>
internal sealed class Price
{
    public static readonly Price One = new(1, 1);

    public Price(BigInteger first, BigInteger second)
    {
        (First, Second) = (first, second);
        Value = (double)second / (double)first;
        Gap = (double)BigInteger.Abs(second - first) / (double)first;
        Order = second.CompareTo(first);
        SmallCosts = first <= ulong.MaxValue && second <= ulong.MaxValue ? ((ulong)first, (ulong)second) : null;
    }

    public BigInteger First { get; }

    public BigInteger Second { get; }

    /// <summary>The two costs, if they fit 64 bits.</summary>
    public (ulong First, ulong Second)? SmallCosts { get; }

    /// <summary>
    /// About p: two conversions that cut and a division leave it within 5·2^−53 of itself. Every double of the market
    /// is in this unit, the cost of a first.
    /// </summary>
    public double Value { get; }

    /// <summary>About |p − 1|, which is what an upgrade costs.</summary>
    public double Gap { get; }

    /// <summary>The sign of p − 1.</summary>
    public int Order { get; }

    /// <summary>At p = 1 nobody upgrades, and either kind would do as the dear one.</summary>
    public bool SecondIsDear => Order >= 0;

    public static Price InLowestTerms(BigInteger first, BigInteger second)
    {
        var factor = BigInteger.GreatestCommonDivisor(first, second);
        return new Price(first / factor, second / factor);
    }

    /// <summary>An agent's ratio, or the nearer of 1/limit and limit if it lies beyond them.</summary>
    public static Price Of(Valuation agent, BigInteger limit)
    {
        (BigInteger first, BigInteger second, _) = agent.Exact;
        return second > first
            ? second > first * limit ? new Price(1, limit) : new Price(first, second)
            : first > second * limit ? new Price(limit, 1) : new Price(first, second);
    }

    /// <summary>The fraction with the least terms strictly between two prices.</summary>
    public static Price Simplest(Price low, Price high) => Simplest((low.Second, low.First), (high.Second, high.First));

    /// <summary>A simple price about half-way between two others; in digits, if they are far apart.</summary>
    public static Price Middle(Price low, Price high)
    {
        (BigInteger x, BigInteger y) = (low.Second * high.First, high.Second * low.First);
        BigInteger denominator = low.First * high.First;
        if (y > 16 * x)
        {
            int half = (int)((y / x).GetBitLength() / 2);
            return Simplest((x << (half - 1), denominator), (x << half, denominator));
        }

        return Simplest(((3 * x) + y, 4 * denominator), (x + (3 * y), 4 * denominator));
    }

    public int CompareTo(Price other) => (Second * other.First).CompareTo(other.Second * First);

    public BigInteger ExactCostOf(Copies copies) => (copies.First * First) + (copies.Second * Second);

    /// <summary>About what the copies cost, with exactly the right sign.</summary>
    public double CostOf(Copies copies)
    {
        double firsts = Copies.Approximate(copies.First), seconds = Copies.Approximate(copies.Second) * Value;
        return Math.Abs(firsts + seconds) >= Math.Abs(firsts - seconds) / (1L << 40)
            ? firsts + seconds
            : InFirsts(ExactCostOf(copies));
    }

    public double InFirsts(BigInteger exactCost) => (double)exactCost / (double)First;

    /// <summary>Follows the continued fractions of the two ends until they part.</summary>
    private static Price Simplest((BigInteger P, BigInteger Q) low, (BigInteger P, BigInteger Q) high)
    {
        (BigInteger P, BigInteger Q) last = (1, 0), before = (0, 1);
        while (true)
        {
            (BigInteger whole, BigInteger rest) = BigInteger.DivRem(low.P, low.Q);
            BigInteger highRest = high.P - (whole * high.Q);
            if (highRest > high.Q)
            {
                return new Price(((whole + 1) * last.Q) + before.Q, ((whole + 1) * last.P) + before.P);
            }

            (last, before) = (((whole * last.P) + before.P, (whole * last.Q) + before.Q), last);
            (low, high) = ((high.Q, highRest), (low.Q, rest));
        }
    }
}
