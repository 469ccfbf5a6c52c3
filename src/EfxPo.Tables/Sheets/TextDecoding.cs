using System.Buffers;
using System.Text;
using System.Text.Unicode;
using EfxPo.Tables.Remarks;

namespace EfxPo.Tables.Sheets;

/// <summary>Finds the encoding of a text file.</summary>
internal static class TextDecoding
{
    // Western words rarely have this many accented letters in a row. Words in other scripts nearly always do.
    private const int ForeignRun = 4;

    // UTF-32 comes first because its mark begins with that of UTF-16.
    private static readonly Encoding[] Marked =
    [
        new UTF32Encoding(bigEndian: false, byteOrderMark: true, throwOnInvalidCharacters: true),
        new UTF32Encoding(bigEndian: true, byteOrderMark: true, throwOnInvalidCharacters: true),
        new UnicodeEncoding(bigEndian: false, byteOrderMark: true, throwOnInvalidBytes: true),
        new UnicodeEncoding(bigEndian: true, byteOrderMark: true, throwOnInvalidBytes: true),
        new UTF8Encoding(encoderShouldEmitUTF8Identifier: true, throwOnInvalidBytes: true),
    ];

    public static WayOut SaveAsUtf8 { get; } = WayOut.Mend("save it as UTF-8");

    /// <summary>The encoding with that name, which throws on bytes that it lacks, or null if there is none.</summary>
    public static Encoding? Named(string name)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            return Encoding.GetEncoding(name, EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback);
        }
        catch (Exception unknown) when (unknown is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    /// <summary>
    /// The Unicode encoding that a file's first bytes give away, by a byte-order mark or by their zeros.
    /// </summary>
    public static Encoding? Announced(ReadOnlySpan<byte> start)
    {
        foreach (Encoding encoding in Marked)
        {
            if (start.StartsWith(encoding.Preamble))
            {
                return encoding;
            }
        }

        // Digits and separators in UTF-16 have a zero in every other byte.
        Span<int> zeros = [0, 0];
        int length = Math.Min(start.Length, 1024);
        for (int i = 0; i < length; i++)
        {
            zeros[i % 2] += start[i] == 0 ? 1 : 0;
        }

        int fewest = 2 + (length / 8);
        return zeros[1] > fewest + (4 * zeros[0]) ? Marked[2] : zeros[0] > fewest + (4 * zeros[1]) ? Marked[3] : null;
    }

    /// <summary>The encoding of bytes that are not all ASCII, and that announce none.</summary>
    /// <param name="bytes">They end with a whole character.</param>
    /// <param name="codePage">What the user named, if anything.</param>
    /// <param name="reading">Takes the note on a guess.</param>
    /// <param name="placeOf">The place of a byte.</param>
    public static Encoding Guess(
        ReadOnlySpan<byte> bytes, Encoding? codePage, Reading reading, Func<int, Place> placeOf) =>
        Utf8.IsValid(bytes) ? Marked[^1] : codePage ?? Western(bytes, reading, placeOf);

    private static Encoding Western(ReadOnlySpan<byte> bytes, Reading reading, Func<int, Place> placeOf)
    {
        int firstInvalid = -1, run = 0, longestRun = 0, invalid = 0, accentedInUtf8 = 0;
        for (int at = 0, length; at < bytes.Length; at += length)
        {
            if (Rune.DecodeFromUtf8(bytes[at..], out _, out length) == OperationStatus.Done)
            {
                accentedInUtf8 += length > 1 ? 1 : 0;
            }
            else if (invalid++ == 0)
            {
                firstInvalid = at;
            }

            run = bytes[at] < 0x80 ? 0 : run + length;
            longestRun = Math.Max(longestRun, run);
        }

        Place place = placeOf(firstInvalid);
        if (bytes.ContainsAnyInRange((byte)1, (byte)8))
        {
            throw TableException.Of(reading.Source, "is not a table: save it as CSV, TSV or xlsx");
        }

        if (accentedInUtf8 >= invalid || longestRun >= ForeignRun)
        {
            throw new TableException(
                place,
                "the text is not UTF-8, and does not look like Windows-1252",
                SaveAsUtf8,
                new WayOut(Setting.Encoding, "windows-1251") { Lead = "name its code page, as in" });
        }

        reading.Note(
            place,
            "the text is not UTF-8, so it is read as Windows-1252",
            new WayOut(Setting.Encoding, null, "if names look wrong"));
        return Named("windows-1252")!;
    }
}
