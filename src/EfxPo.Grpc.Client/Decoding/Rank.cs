using System.Numerics;
using EfxPo.Arithmetic;
using EfxPo.V1;

namespace EfxPo.Grpc.Client.Decoding;

/// <summary>The contract's rank order, in exact arithmetic.</summary>
internal static class Rank
{
    /// <summary>Negative if the row ranks before the other, and zero only if they are the same row.</summary>
    public static int Compare(Agents agents, ulong lottery, int row, int other)
    {
        (BigInteger first, BigInteger second, _) = Values(agents, row);
        (BigInteger otherFirst, BigInteger otherSecond, _) = Values(agents, other);
        bool valuesAGood = !(first.IsZero && second.IsZero);
        bool otherValuesAGood = !(otherFirst.IsZero && otherSecond.IsZero);
        return (valuesAGood, second * otherFirst, Ticket(lottery, row))
            .CompareTo((otherValuesAGood, otherSecond * first, Ticket(lottery, other)));
    }

    /// <summary>What breaks a tie: the row itself, or output row + 1 of SplitMix64. No two are equal.</summary>
    private static ulong Ticket(ulong lottery, int row)
    {
        unchecked
        {
            ulong bits = lottery + (((ulong)row + 1) * 0x9E3779B97F4A7C15);
            bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
            bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
            return lottery == 0 ? (ulong)row : bits ^ (bits >> 31);
        }
    }

    private static ExactValues Values(Agents agents, int row) => agents.FirstIntegers.Count > 0
        ? new ExactValues(agents.FirstIntegers[row], agents.SecondIntegers[row], 0)
        : ExactValues.Of(agents.FirstValues[row], agents.SecondValues[row]);
}
