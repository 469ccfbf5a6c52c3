using System.Runtime.CompilerServices;

namespace EfxPo.Arithmetic;

/// <summary>Exact arithmetic on 128-bit integers and powers of ten, without allocating.</summary>
internal static class Wide
{
    private const int LargestPowerIn64Bits = 19;

    private static readonly ulong[] PowersOfTen =
    [
        1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000, 1_000_000_000, 10_000_000_000,
        100_000_000_000, 1_000_000_000_000, 10_000_000_000_000, 100_000_000_000_000, 1_000_000_000_000_000,
        10_000_000_000_000_000, 100_000_000_000_000_000, 1_000_000_000_000_000_000, 10_000_000_000_000_000_000,
    ];

    public static UInt128 Product(ulong x, ulong y) => Math.BigMul(x, y);

    public static ulong High(UInt128 x) => unchecked((ulong)(x >> 64)); // It fits.

    public static ulong Low(UInt128 x) => unchecked((ulong)x); // Dropping the high half is the point.

    /// <summary>Within two units in the last place, and several times as fast as the built-in conversion.</summary>
    public static double Approximate(UInt128 x) => (High(x) * 18446744073709551616.0) + Low(x);

    /// <summary>
    /// Multiplies <paramref name="x"/> by 10^exponent, or <paramref name="y"/> by 10^−exponent. The result saturates
    /// at <see cref="UInt128.MaxValue"/>, which is more than any product of two 64-bit integers.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (UInt128 X, UInt128 Y) Align(UInt128 x, UInt128 y, int exponent) =>
        exponent == 0 ? (x, y) : exponent > 0 ? (Scale(x, exponent), y) : (x, Scale(y, -exponent));

    /// <summary>numerator · 10^exponent / denominator, saturating at <see cref="UInt128.MaxValue"/>.</summary>
    public static UInt128 Quotient(UInt128 numerator, int exponent, ulong denominator, bool roundUp)
    {
        if (exponent == 0 && High(numerator) == 0)
        {
            (ulong whole, ulong part) = Math.DivRem(Low(numerator), denominator);
            return whole + (roundUp && part != 0 ? 1UL : 0UL);
        }

        (UInt128 quotient, UInt128 remainder) = UInt128.DivRem(numerator, denominator);
        while (exponent > 0 && quotient != UInt128.MaxValue)
        {
            // Long division, up to 19 digits at a time.
            ulong power = TakePower(ref exponent);
            (UInt128 digits, remainder) = UInt128.DivRem(Product((ulong)remainder, power), denominator);
            quotient = AddSaturating(MultiplySaturating(quotient, power), digits);
        }

        bool isInexact = remainder != 0;
        for (int left = -exponent; left > 0 && quotient != 0;)
        {
            (quotient, remainder) = UInt128.DivRem(quotient, TakePower(ref left));
            isInexact |= remainder != 0;
        }

        return AddSaturating(quotient, roundUp && isInexact ? 1u : 0u);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static UInt128 MultiplySaturating(UInt128 x, ulong y) =>
        High(x) == 0 ? Product(Low(x), y) : MultiplyLong(x, y);

    private static UInt128 MultiplyLong(UInt128 x, ulong y)
    {
        UInt128 high = Product(High(x), y);
        return High(high) != 0 ? UInt128.MaxValue : AddSaturating(Product(Low(x), y), high << 64);
    }

    private static UInt128 AddSaturating(UInt128 x, UInt128 y)
    {
        UInt128 sum = unchecked(x + y); // A wrapped sum is smaller than either term.
        return sum < x ? UInt128.MaxValue : sum;
    }

    private static UInt128 Scale(UInt128 x, int exponent)
    {
        while (exponent > 0 && x != UInt128.MaxValue)
        {
            x = MultiplySaturating(x, TakePower(ref exponent));
        }

        return x;
    }

    private static ulong TakePower(ref int exponent)
    {
        int step = Math.Min(exponent, LargestPowerIn64Bits);
        exponent -= step;
        return PowersOfTen[step];
    }
}
