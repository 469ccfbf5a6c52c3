using System.Globalization;
using System.Numerics;

namespace EfxPo.Tables.Numbers;

/// <summary>A worth in the table's own unit, of any size: <c>Units · 10^Exponent</c>, and zero or more.</summary>
internal readonly record struct Amount(BigInteger Units, int Exponent)
{
    private const int ReadableDigits = 6;
    private const int MostPadding = 20;

    /// <summary>
    /// Writes amounts in few digits, but never so few that two different ones look alike. A rounded one starts with ≈.
    /// </summary>
    public static Func<Amount, string> Writer(params IEnumerable<Amount> amounts) => Writer(ReadableDigits, amounts);

    /// <summary>The same, with at least so many digits.</summary>
    public static Func<Amount, string> Writer(int digits, params IEnumerable<Amount> amounts)
    {
        Amount[] distinct = [.. amounts.DistinctBy(amount => amount.ToString())];
        while (distinct.DistinctBy(amount => amount.Rounded(digits).ToString()).Count() < distinct.Length)
        {
            digits++;
        }

        return amount => amount.Rounded(digits).ToString() is var text && text == amount.ToString() ? text : $"≈{text}";
    }

    /// <summary>The exact value.</summary>
    public override string ToString()
    {
        string all = Units.ToString(CultureInfo.InvariantCulture);
        string digits = all.TrimEnd('0');
        int point = all.Length + Exponent;
        return Units.IsZero ? "0"
            : point < -MostPadding || point > digits.Length + MostPadding
                ? $"{digits.Insert(1, ".").TrimEnd('.')}e{point - 1}"
            : point <= 0 ? "0." + new string('0', -point) + digits
            : point < digits.Length ? digits.Insert(point, ".")
            : digits.PadRight(point, '0');
    }

    // Only decimals are dropped: zeros in their place would make a whole number no shorter.
    private Amount Rounded(int digits)
    {
        int dropped = Math.Min(Units.ToString(CultureInfo.InvariantCulture).Length - digits, -Exponent);
        var unit = BigInteger.Pow(10, Math.Max(dropped, 0));
        return dropped <= 0 ? this : new Amount((Units + (unit / 2)) / unit, Exponent + dropped);
    }
}
