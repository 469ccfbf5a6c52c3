using System.Globalization;
using System.Numerics;
using EfxPo.Arithmetic;

namespace EfxPo.Verification;

/// <summary>An agent's two values as whole numbers of one unit, 10^Exponent.</summary>
internal readonly record struct ExactValues(BigInteger First, BigInteger Second, int Exponent)
{
    public static ExactValues Of(Valuation agent)
    {
        if (!agent.IsDouble)
        {
            return new ExactValues(agent.First, agent.Second, 0);
        }

        (ulong first, int firstExponent) = ShortestDecimal.Of(agent.First);
        (ulong second, int secondExponent) = ShortestDecimal.Of(agent.Second);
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

    public BigInteger Worth(Bundle bundle) => Worth(bundle.First, bundle.Second);

    /// <summary>Writes a result of <see cref="Worth(Bundle)"/> in the agent's own unit.</summary>
    public string Write(BigInteger worth) => Write(worth, Exponent);
}
