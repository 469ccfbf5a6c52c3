using System.Globalization;
using System.Numerics;

namespace EfxPo.Arithmetic;

/// <summary>An agent's two values as whole numbers of one unit, 10^Exponent.</summary>
internal readonly record struct ExactValues(BigInteger First, BigInteger Second, int Exponent)
{
    /// <summary>The decimals that two finite doubles stand for.</summary>
    public static ExactValues Of(double firstValue, double secondValue)
    {
        (ulong first, int firstExponent) = ShortestDecimal.Of(firstValue);
        (ulong second, int secondExponent) = ShortestDecimal.Of(secondValue);
        int unit = Math.Min(firstExponent, secondExponent);
        return new ExactValues(
            first * BigInteger.Pow(10, firstExponent - unit), second * BigInteger.Pow(10, secondExponent - unit), unit);
    }

    /// <summary>Writes digits · 10^exponent in full, with no needless zeros.</summary>
    public static string Write(BigInteger digits, int exponent)
    {
        string text = (BigInteger.Abs(digits) * BigInteger.Pow(10, Math.Max(exponent, 0)))
            .ToString(CultureInfo.InvariantCulture);
        if (exponent < 0)
        {
            text = text.PadLeft(1 - exponent, '0');
            text = text.Insert(text.Length + exponent, ".").TrimEnd('0').TrimEnd('.');
        }

        return digits.Sign < 0 ? $"-{text}" : text;
    }

    public BigInteger Worth(BigInteger firsts, BigInteger seconds) => (First * firsts) + (Second * seconds);

    /// <summary>Writes a result of <see cref="Worth"/> in the agent's own unit.</summary>
    public string Write(BigInteger worth) => Write(worth, Exponent);
}
