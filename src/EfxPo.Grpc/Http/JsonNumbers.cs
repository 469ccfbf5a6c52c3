using System.Globalization;

namespace EfxPo.Grpc.Http;

/// <summary>Reads the text of a number, which may have stood in quotes.</summary>
internal static class JsonNumbers
{
    private const NumberStyles Styles =
        NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;

    // So many digits, and the power of ten under them, are each exact as a double.
    private const int LongestPlain = 15;

    public static bool TryRead(ReadOnlySpan<byte> text, out double value)
    {
        if (!IsPlain(text, out long digits, out long scale))
        {
            return double.TryParse(text, Styles, CultureInfo.InvariantCulture, out value) && HasNoPadding(text);
        }

        // One division of exact numbers is rounded once, and so gives the nearest double.
        value = (double)digits / scale;
        return true;
    }

    /// <summary>An integer in any notation, such as 1.5e3 or -0.0, with no rounding on the way.</summary>
    public static bool TryRead(ReadOnlySpan<byte> text, out Int128 value)
    {
        if (!IsPlain(text, out long digits, out long scale) || scale > 1)
        {
            return Int128.TryParse(text, Styles, CultureInfo.InvariantCulture, out value) && HasNoPadding(text);
        }

        value = digits;
        return true;
    }

    // The general parser ignores NULs at the end.
    private static bool HasNoPadding(ReadOnlySpan<byte> text) => text[^1] != 0;

    /// <summary>Most numbers are a few digits and perhaps a point, which need none of the general parser.</summary>
    private static bool IsPlain(ReadOnlySpan<byte> text, out long digits, out long scale)
    {
        (digits, scale) = (0, 1);
        if (text.Length is 0 or > LongestPlain)
        {
            return false;
        }

        bool isPastPoint = false;
        foreach (byte next in text)
        {
            if (char.IsAsciiDigit((char)next))
            {
                digits = (digits * 10) + (next - '0');
                scale *= isPastPoint ? 10 : 1;
            }
            else if (next == '.' && !isPastPoint && text.Length > 1)
            {
                isPastPoint = true;
            }
            else
            {
                return false;
            }
        }

        return true;
    }
}
