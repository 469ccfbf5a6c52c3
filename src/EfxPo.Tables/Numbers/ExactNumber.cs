using System.Globalization;
using System.Runtime.InteropServices;
using EfxPo.Arithmetic;

namespace EfxPo.Tables.Numbers;

/// <summary>
/// A cell's value: <c>Digits · 10^Exponent</c>. The digits end in no zero, so equal values are equal.
/// </summary>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
internal readonly record struct ExactNumber(ulong Digits, int Exponent)
{
    /// <summary>About its size, for notes and never for answers.</summary>
    public double Roughly => Digits * Math.Pow(10, Exponent);

    /// <summary>The number in units of <c>10^unit</c>, if that is whole and fits.</summary>
    public bool TryGetWhole(int unit, out ulong whole)
    {
        whole = Digits;
        int tens = Digits == 0 ? 0 : Exponent - unit;
        for (; tens > 0 && whole <= ulong.MaxValue / 10; tens--)
        {
            whole *= 10;
        }

        return tens == 0;
    }

    /// <summary>The nearest double, and whether it stands for exactly this number.</summary>
    public bool TryGetDouble(out double value)
    {
        Span<char> text = stackalloc char[32];
        text.TryWrite(CultureInfo.InvariantCulture, $"{Digits}e{Exponent}", out int length);
        value = double.Parse(text[..length], CultureInfo.InvariantCulture);

        // Fifteen digits survive the trip through any normal double.
        return (Digits < 1_000_000_000_000_000 && double.IsNormal(value))
            || (double.IsFinite(value) && Of(value) == this);
    }

    /// <summary>The shortest decimal that reads back as a finite double.</summary>
    public static ExactNumber Of(double value)
    {
        (ulong digits, int exponent) = ShortestDecimal.Of(value);
        return Of(digits, exponent);
    }

    public static ExactNumber Of(ulong digits, int exponent)
    {
        for (; digits != 0 && digits % 10 == 0; exponent++)
        {
            digits /= 10;
        }

        return new ExactNumber(digits, digits == 0 ? 0 : exponent);
    }
}
