using System.Numerics;
using EfxPo.Arithmetic;

namespace EfxPo.TwoKinds.Ranking;

/// <summary>
/// Cuts the positive numbers into numbered cells, so many to each power of two. A number's cell is the leading bits
/// of its double, so an estimate gives it at once unless the estimate lies on the edge of a cell.
/// </summary>
/// <param name="fractionBits">There are 2^fractionBits cells between one power of two and the next.</param>
internal readonly struct Cells(int fractionBits)
{
    /// <summary>An estimate must be within this many units in its last place.</summary>
    public const ulong Margin = 16;

    /// <summary>Moves the edges off the round numbers, where people's ratios crowd.</summary>
    public const ulong Offset = 0x1E37_79B9;

    public int FractionBits => fractionBits;

    public int DroppedBits => Binary64.FractionBits - fractionBits;

    public ulong DroppedMask => (1UL << DroppedBits) - 1;

    public bool TryEstimate(double estimate, out long cell)
    {
        // A finite positive double's bits are far enough below 2^63.
        unchecked
        {
            ulong bits = BitConverter.DoubleToUInt64Bits(estimate) + Offset;
            cell = (long)(bits >> DroppedBits);
            return ((bits + Margin) & DroppedMask) > 2 * Margin;
        }
    }

    /// <summary>The cell of a fraction, also outside the range of doubles.</summary>
    public long Exactly(BigInteger numerator, BigInteger denominator)
    {
        int shift = (int)(denominator.GetBitLength() - numerator.GetBitLength()) + Binary64.FractionBits + 1;
        ulong quotient = (ulong)((numerator << Math.Max(shift, 0)) / (denominator << Math.Max(-shift, 0)));

        int leadingBit = BitOperations.Log2(quotient);
        ulong fraction = (quotient >> (leadingBit - Binary64.FractionBits)) & Binary64.FractionMask;
        long exponent = leadingBit - shift + Binary64.ExponentBias;
        return (exponent << fractionBits) + (long)((fraction + Offset) >> DroppedBits);
    }
}
