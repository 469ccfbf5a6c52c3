using System.Numerics;
using System.Runtime.CompilerServices;

namespace EfxPo.Arithmetic;

/// <summary>
/// Finds the decimal that a double stands for: the shortest that reads back as it, and of those the nearest. The
/// method is Raffaello Giulietti's Schubfach. It spares formatting each value as text and parsing that.
/// </summary>
internal static class ShortestDecimal
{
    private const int LowestPower = -292;
    private const int HighestPower = 324;

    /// <summary>The decimal as digits · 10^exponent. The digits are under 10^17, and may end in zeros.</summary>
    /// <param name="bits">A finite double without its sign.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (ulong Digits, int Exponent) Of(ulong bits)
    {
        // What people type is mostly a whole number of millionths. Division rounds just as reading text does, and
        // no two decimals of up to 15 digits read as the same double.
        double value = BitConverter.UInt64BitsToDouble(bits);
        double millionths = Math.Round(value * 1e6);
        return millionths < 1e15 && millionths / 1e6 == value
            ? ((ulong)double.ConvertToIntegerNative<long>(millionths), -6)
            : Search(bits);
    }

    /// <summary>The same from a finite double, whose sign is dropped.</summary>
    public static (ulong Digits, int Exponent) Of(double value) => Of(BitConverter.DoubleToUInt64Bits(Math.Abs(value)));

    private static (ulong Digits, int Exponent) Search(ulong bits)
    {
        // The method keeps every term under 2^63.
        unchecked
        {
            int field = (int)(bits >> Binary64.FractionBits);
            ulong fraction = bits & Binary64.FractionMask;
            ulong mantissa = field == 0 ? fraction : fraction | Binary64.SmallestNormal;
            int binaryExponent = Math.Max(field, 1) - Binary64.ExponentBias - Binary64.FractionBits;

            // Whatever lies between the midpoints to the two neighbouring doubles reads back as this one. Below a
            // power of two the neighbour is half as far. An odd mantissa loses the midpoints themselves.
            bool lopsided = fraction == 0 && field > 1;
            ulong open = mantissa & 1;

            // In units of 10^exponent, that interval is between 1 and 10 wide. The three points are in quarter units.
            int exponent = FloorLog10(binaryExponent, timesThreeQuarters: lopsided);
            int shift = binaryExponent + FloorLog2OfPowerOfTen(-exponent) + 1;
            UInt128 scale = Powers.OfTen[-exponent - LowestPower];
            ulong low = ScaleToOdd(((4 * mantissa) - (lopsided ? 1UL : 2UL)) << shift, scale) + open;
            ulong centre = ScaleToOdd((4 * mantissa) << shift, scale);
            ulong high = ScaleToOdd(((4 * mantissa) + 2) << shift, scale) - open;

            // So it holds at most one multiple of ten, which is then the shortest, and at least one integer.
            ulong below = centre / 4;
            ulong tensBelow = below / 10 * 10;
            bool tensBelowFits = low <= 4 * tensBelow;
            bool tensAboveFits = 4 * (tensBelow + 10) <= high;
            ulong tens = tensBelow + (tensAboveFits ? 10UL : 0UL);

            bool aboveIsNearer = (centre & 3) + (below & 1) > 2;
            bool takeAbove = (4 * (below + 1) <= high) & (aboveIsNearer | (low > 4 * below));
            ulong units = below + (takeAbove ? 1UL : 0UL);

            return ((below >= 10) & (tensBelowFits != tensAboveFits) ? tens : units, exponent);
        }
    }

    /// <summary>
    /// x · scale / 2^128, with the last bit set if it is inexact, so that it compares as the exact one does.
    /// </summary>
    private static ulong ScaleToOdd(ulong x, UInt128 scale)
    {
        UInt128 product = unchecked(Wide.Product(x, Wide.High(scale)) + Wide.High(Wide.Product(x, Wide.Low(scale))));
        return Wide.High(product) | (Wide.Low(product) > 1 ? 1UL : 0UL);
    }

    // The constants are log10(2) and log10(4/3) times 2^22, and log2(10) times 2^19.
    private static int FloorLog10(int powerOfTwo, bool timesThreeQuarters) =>
        ((powerOfTwo * 1_262_611) - (timesThreeQuarters ? 524_031 : 0)) >> 22;

    private static int FloorLog2OfPowerOfTen(int power) => (power * 1_741_647) >> 19;

    /// <summary>A class of its own, so that the table is built only once a fraction needs it.</summary>
    private static class Powers
    {
        public static readonly UInt128[] OfTen =
            [.. Enumerable.Range(LowestPower, HighestPower - LowestPower + 1).Select(Leading128BitsRoundedUp)];

        private static UInt128 Leading128BitsRoundedUp(int power)
        {
            int shift = 127 - FloorLog2OfPowerOfTen(power);
            BigInteger numerator = BigInteger.Pow(10, Math.Max(power, 0)) << Math.Max(shift, 0);
            BigInteger denominator = BigInteger.Pow(10, Math.Max(-power, 0)) << Math.Max(-shift, 0);
            return (UInt128)((numerator + denominator - 1) / denominator);
        }
    }
}
