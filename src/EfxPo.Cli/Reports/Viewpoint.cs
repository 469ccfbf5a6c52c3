using System.Numerics;
using EfxPo.Tables;
using EfxPo.Tables.Numbers;

namespace EfxPo.Cli.Reports;

/// <summary>
/// What bundles are worth to one row, or cost it, in the table's own unit. It scales another's bundle by its own weight
/// over theirs, and counts the best part that fits its caps.
/// </summary>
internal sealed class Viewpoint(AgentTable agents, int row)
{
    // Divisors are below 2^127. So this many decimals tell any two fractions apart, and hold any that ends.
    private const int Decimals = 130;

    private static readonly BigInteger Whole = BigInteger.Pow(10, Decimals);

    public Amount OneFirst { get; } = agents.Values.Of(row, 0);

    public Amount OneSecond { get; } = agents.Values.Of(row, 1);

    public ulong Weight { get; } = agents.Weights?[row] ?? 1;

    /// <summary>For a bundle of its own. All worths have the same exponent, so their units compare.</summary>
    public Amount WorthOf(Bundle bundle) => WorthOf(bundle, Weight);

    /// <summary>For a bundle whose holder has that weight, as in <see cref="AgentTable.Weights"/>.</summary>
    public Amount WorthOf(Bundle bundle, BigInteger weight)
    {
        (BigInteger first, BigInteger second) = Fit(bundle, weight);
        return Quotient((OneFirst.Units * first) + (OneSecond.Units * second), weight, OneFirst.Exponent);
    }

    /// <summary>The copies that such a bundle comes to.</summary>
    public (Amount First, Amount Second) Scaled(Bundle bundle, ulong weight) =>
        (Quotient((BigInteger)bundle.First * Weight, weight), Quotient((BigInteger)bundle.Second * Weight, weight));

    /// <summary>Those of them that count.</summary>
    public (Amount First, Amount Second) Counted(Bundle bundle, ulong weight)
    {
        (BigInteger first, BigInteger second) = Fit(bundle, weight);
        return (Quotient(first, weight), Quotient(second, weight));
    }

    private static Amount Quotient(BigInteger units, BigInteger divisor, int exponent = 0) =>
        new(units * Whole / divisor, exponent - Decimals);

    /// <summary>The copies that count, times the holder's weight.</summary>
    private (BigInteger First, BigInteger Second) Fit(Bundle bundle, BigInteger weight)
    {
        BigInteger Cut(BigInteger copies, ulong cap) =>
            cap == Problem.NoCap ? copies : BigInteger.Min(copies, cap * weight);

        BigInteger first = Cut((BigInteger)bundle.First * Weight, agents.Caps.Of(row, 0));
        BigInteger second = Cut((BigInteger)bundle.Second * Weight, agents.Caps.Of(row, 1));
        BigInteger both = Cut(first + second, agents.Caps.Total(row));
        first = OneFirst.Units >= OneSecond.Units ? BigInteger.Min(first, both) : both - BigInteger.Min(second, both);
        return (first, both - first);
    }
}
