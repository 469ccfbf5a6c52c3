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
        (BigInteger first, BigInteger second, _) = Values(agents, row);
        (BigInteger otherFirst, BigInteger otherSecond, _) = Values(agents, other);
        bool valuesAGood = !(first.IsZero && second.IsZero);
        bool otherValuesAGood = !(otherFirst.IsZero && otherSecond.IsZero);
        return (valuesAGood, second * otherFirst, row).CompareTo((otherValuesAGood, otherSecond * first, other));
    }

    private static ExactValues Values(Agents agents, int row) => agents.FirstIntegers.Count > 0
        ? new ExactValues(agents.FirstIntegers[row], agents.SecondIntegers[row], 0)
        : ExactValues.Of(agents.FirstValues[row], agents.SecondValues[row]);
}
