using System.Globalization;
using System.Runtime.CompilerServices;

namespace EfxPo.Tables.Numbers;

/// <summary>
/// Reads numbers as spreadsheets show them, such as 1,234.5 or 1 234,5 or 12% or 1e-3, without rounding.
/// </summary>
internal static class NumberText
{
    private const string GroupMarks = ".,'’ \u00a0\u2009\u202f";
    private const int LongestText = 1200; // The longest double takes 1,076 characters in full.
    private const int LargestExponent = 400;
    private const int DigitsOfFullDouble = 17;

    /// <summary>Whether text has the form of a number under either decimal mark, be it a usable one or not.</summary>
    public static bool IsNumber(ReadOnlySpan<char> text) =>
        Read(text, '.', out _) != NumberFault.NotANumber || Read(text, ',', out _) != NumberFault.NotANumber;

    public static NumberFault Read(ReadOnlySpan<char> text, char decimalMark, out ExactNumber number)
    {
        if (TryReadShort(text, decimalMark, out number))
        {
            return NumberFault.None;
        }

        bool negative = text is ['-' or '−', ..];
        text = negative || text is ['+', ..] ? text[1..] : text;
        if (text.Length > LongestText || !TryTakeScale(ref text, out long exponent))
        {
            return NumberFault.NotANumber;
        }

        int mark = text.IndexOf(decimalMark);
        ReadOnlySpan<char> whole = mark < 0 ? text : text[..mark];
        ReadOnlySpan<char> fraction = mark < 0 ? [] : text[(mark + 1)..];
        if (whole.Length + fraction.Length == 0 || !IsDigits(fraction) || !(IsDigits(whole) || IsGrouped(whole)))
        {
            return NumberFault.NotANumber;
        }

        Span<char> digits = stackalloc char[text.Length];
        int count = 0;
        foreach (char c in text)
        {
            if (char.IsAsciiDigit(c) && (count > 0 || c != '0'))
            {
                digits[count++] = c;
            }
        }

        exponent -= fraction.Length;
        return count == 0 ? NumberFault.None
            : negative ? NumberFault.Negative
            : Math.Abs(exponent + count) > LargestExponent ? NumberFault.OutOfRange
            : FromDigits(digits[..count], (int)exponent, out number);
    }

    /// <summary>Nearly every cell is a few digits and perhaps a decimal mark, which one pass can read.</summary>
    [MethodImpl(PerRow.Optimised)]
    private static bool TryReadShort(ReadOnlySpan<char> text, char decimalMark, out ExactNumber number)
    {
        number = default;
        if (text.IsEmpty || text.Length >= DigitsOfFullDouble)
        {
            return false;
        }

        ulong digits = 0;
        int exponent = 0;
        for (int at = 0; at < text.Length; at++)
        {
            if (char.IsAsciiDigit(text[at]))
            {
                digits = (digits * 10) + (uint)(text[at] - '0');
            }
            else if (text[at] == decimalMark && exponent == 0 && at + 1 < text.Length)
            {
                exponent = at + 1 - text.Length;
            }
            else
            {
                return false;
            }
        }

        number = ExactNumber.Of(digits, exponent);
        return true;
    }

    private static NumberFault FromDigits(ReadOnlySpan<char> digits, int exponent, out ExactNumber number)
    {
        ReadOnlySpan<char> significant = digits.TrimEnd('0');
        bool fits = ulong.TryParse(significant, NumberStyles.None, CultureInfo.InvariantCulture, out ulong value);
        number = new ExactNumber(value, exponent + digits.Length - significant.Length);

        bool standsForItself = fits
            && (digits.Length < DigitsOfFullDouble || number.TryGetWhole(0, out _) || number.TryGetDouble(out _));
        if (!standsForItself && WrittenDouble(digits, exponent) is double written)
        {
            number = ExactNumber.Of(written);
            return NumberFault.None;
        }

        return fits ? NumberFault.None : NumberFault.TooManyDigits;
    }

    /// <summary>
    /// The double that prints as these digits, as 0.1 prints as 0.10000000000000001, if there is one.
    /// </summary>
    private static double? WrittenDouble(ReadOnlySpan<char> digits, int exponent)
    {
        double nearest = double.Parse($"{digits}e{exponent}", CultureInfo.InvariantCulture);
        string printed = nearest.ToString($"e{digits.Length - 1}", CultureInfo.InvariantCulture);
        return printed[0] == digits[0] && printed.AsSpan(2).StartsWith(digits[1..]) ? nearest : null;
    }

    /// <summary>Takes a percent sign and an exponent off the end.</summary>
    private static bool TryTakeScale(ref ReadOnlySpan<char> text, out long exponent)
    {
        exponent = text is [.., '%'] ? -2 : 0;
        text = exponent == 0 ? text : text[..^1].TrimEnd();
        int e = text.IndexOfAny('e', 'E');
        if (e < 0)
        {
            return true;
        }

        bool valid =
            int.TryParse(text[(e + 1)..], NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out int tens);
        exponent += tens;
        text = text[..e];
        return valid;
    }

    private static bool IsDigits(ReadOnlySpan<char> text) => !text.ContainsAnyExceptInRange('0', '9');

    /// <summary>Thousands, as in 1,234,567, or lakhs, as in 12,34,567.</summary>
    private static bool IsGrouped(ReadOnlySpan<char> text)
    {
        int lead = text.IndexOfAnyExceptInRange('0', '9');
        char mark = text[lead];
        if (lead is 0 or > 3 || text[0] == '0' || !GroupMarks.Contains(mark, StringComparison.Ordinal))
        {
            return false;
        }

        ReadOnlySpan<char> rest = text[(lead + 1)..];
        int last = 0;
        foreach (Range group in rest.Split(mark))
        {
            last = rest[group].Length;
            if (!IsDigits(rest[group]) || !(last == 3 || (last == 2 && mark == ',')))
            {
                return false;
            }
        }

        return last == 3;
    }
}
