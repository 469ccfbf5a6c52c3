using System.Numerics;
using EfxPo.Arithmetic;
using EfxPo.V1;

namespace EfxPo.Grpc.Client.Decoding;

/// <summary>The contract's rank order, in exact arithmetic.</summary>
internal static class Rank
{
    /// <summary>Negative if the row ranks before the other, and zero only if they are the same row.</summary>
    public static int Compare(Agents agents, int row, int other)
    {
        (BigInteger first, BigInteger second) = Values(agents, row);
        (BigInteger otherFirst, BigInteger otherSecond) = Values(agents, other);
        bool valuesAGood = !(first.IsZero && second.IsZero);
        bool otherValuesAGood = !(otherFirst.IsZero && otherSecond.IsZero);
        return (valuesAGood, second * otherFirst, row).CompareTo((otherValuesAGood, otherSecond * first, other));
    }

    /// <summary>Two integers in the same ratio as the row's values.</summary>
    private static (BigInteger First, BigInteger Second) Values(Agents agents, int row)
    {
        if (agents.FirstIntegers.Count > 0)
        {
            return (agents.FirstIntegers[row], agents.SecondIntegers[row]);
        }

        (BigInteger first, int firstExponent) = ShortestDecimal.Of(agents.FirstValues[row]);
        (BigInteger second, int secondExponent) = ShortestDecimal.Of(agents.SecondValues[row]);
        int unit = Math.Min(firstExponent, secondExponent);
        return (first * BigInteger.Pow(10, firstExponent - unit), second * BigInteger.Pow(10, secondExponent - unit));
    }
}
