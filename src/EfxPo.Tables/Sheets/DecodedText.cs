using System.Runtime.CompilerServices;
using System.Text;
using EfxPo.Tables.Numbers;
using EfxPo.Tables.Remarks;

namespace EfxPo.Tables.Sheets;

/// <summary>
/// A file's text, decoded block by block in one pass. ASCII reads alike in all code pages, so the choice of one waits
/// for the first block that has anything else.
/// </summary>
internal sealed class DecodedText : TextReader
{
    private const int BlockBytes = 1 << 18;
    private const int LongestCharacter = 4;
    private const int LongestPlainLine = 1 << 13;

    // Little is given out at a time, so that the limit on a row is overshot by little.
    private const int ReadLength = 1 << 12;

    private readonly Stream _content;
    private readonly Encoding? _codePage;
    private readonly Reading _reading;
    private readonly byte[] _bytes;
    private readonly char[] _chars;
    private Encoding? _encoding;
    private Decoder? _decoder;
    private int _heldBytes, _next, _decoded, _linesBefore;
    private long _given, _givenAtRowStart;
    private int _rowLine = 1;
    private bool _hasEnded;

    /// <param name="start">The file's first bytes, if a few have been read already.</param>
    /// <param name="content">The rest, which is left open.</param>
    /// <param name="codePage">The encoding if the text is not Unicode.</param>
    /// <param name="reading">Takes the note on a guessed encoding.</param>
    public DecodedText(ReadOnlySpan<byte> start, Stream content, Encoding? codePage, Reading reading)
    {
        (_content, _codePage, _reading) = (content, codePage, reading);
        _bytes = new byte[content is MemoryStream ? Math.Min(content.Length + 1, BlockBytes) : BlockBytes];
        _chars = new char[LongestPlainLine + _bytes.Length + LongestCharacter];
        start.CopyTo(_bytes);
        _heldBytes = start.Length;
        Fill();
        _encoding = TextDecoding.Announced(_bytes.AsSpan(0, _heldBytes));
        if (_encoding is not null && _bytes.AsSpan(0, _heldBytes).StartsWith(_encoding.Preamble))
        {
            Drop(_encoding.Preamble.Length);
        }

        Decode();
    }

    /// <summary>What comes next: at the start, all of a short text, and many lines of a long one.</summary>
    public ReadOnlySpan<char> Ahead => _chars.AsSpan(_next.._decoded);

    public void Skip(int characters) => _next += characters;

    /// <summary>Says that a row starts here, so that one that never ends is refused before it fills memory.</summary>
    public void StartRow(int line) => (_rowLine, _givenAtRowStart) = (line, _given);

    /// <summary>Takes the next line, unless it has a quote, is very long, or has no line end.</summary>
    [MethodImpl(PerRow.Optimised)]
    public bool TryReadPlainLine(out ReadOnlySpan<char> line)
    {
        while (Ahead.Length < LongestPlainLine && !_hasEnded)
        {
            Advance();
        }

        // The character after the line must be there too, to tell "\r" from "\r\n".
        ReadOnlySpan<char> ahead = Ahead;
        int end = ahead[..Math.Min(ahead.Length, LongestPlainLine - 1)].IndexOfAny('\n', '\r', '"');
        if (end < 0 || ahead[end] == '"' || _given > _reading.Limits.Characters)
        {
            line = [];
            return false;
        }

        line = ahead[..end];
        int length = end + (ahead[end..] is ['\r', '\n', ..] ? 2 : 1);
        _next += length;
        _given += length;
        return true;
    }

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        if (_given - _givenAtRowStart > TableLimits.LineLength)
        {
            throw _reading.PastLimit(
                _rowLine, "the row", TableLimits.LineLength, "characters", "end each line, and close each quote");
        }

        if (_given > _reading.Limits.Characters)
        {
            throw _reading.PastLimit(
                _rowLine, "the file", _reading.Limits.Characters, "characters", "keep only what is needed");
        }

        while (Ahead.IsEmpty && !_hasEnded)
        {
            Advance();
        }

        int length = Math.Min(Math.Min(buffer.Length, Ahead.Length), ReadLength);
        Ahead[..length].CopyTo(buffer);
        _next += length;
        _given += length;
        return length;
    }

    /// <summary>Decodes one more block behind what is still ahead.</summary>
    private void Advance()
    {
        Ahead.CopyTo(_chars);
        (_next, _decoded) = (0, Ahead.Length);
        Fill();
        Decode();
    }

    private void Fill()
    {
        _reading.Cancellation.ThrowIfCancellationRequested();
        Span<byte> room = _bytes.AsSpan(_heldBytes);
        _heldBytes += _content.ReadAtLeast(room, room.Length, throwOnEndOfStream: false);
        _hasEnded = _heldBytes < _bytes.Length;
    }

    private void Decode()
    {
        ReadOnlySpan<byte> bytes = _bytes.AsSpan(0, _heldBytes);
        if (_encoding is null && bytes.IndexOfAnyExceptInRange((byte)0, (byte)127) is >= 0 and int foreign)
        {
            if (!_hasEnded && foreign > bytes.Length / 2)
            {
                bytes = bytes[..foreign]; // The rest waits for the next block, which will have more to judge by.
            }
            else
            {
                _encoding = TextDecoding.Guess(_hasEnded ? bytes : WholeUtf8(bytes), _codePage, _reading, PlaceOf);
            }
        }

        try
        {
            _decoder ??= _encoding?.GetDecoder();
            Span<char> room = _chars.AsSpan(_decoded);
            room = room[..(_decoder?.GetChars(bytes, room, _hasEnded) ?? Encoding.ASCII.GetChars(bytes, room))];
            _decoded += room.Length;
            _linesBefore += room.Count('\n');
            Drop(bytes.Length);
        }
        catch (DecoderFallbackException broken)
        {
            throw new TableException(
                PlaceOf(broken.Index), $"the text is not valid {_encoding!.WebName}", TextDecoding.SaveAsUtf8);
        }
    }

    /// <summary>Without a last character that the block's end may have cut.</summary>
    private static ReadOnlySpan<byte> WholeUtf8(ReadOnlySpan<byte> bytes)
    {
        Rune.DecodeLastFromUtf8(bytes, out _, out int length);
        return bytes[..^length];
    }

    private void Drop(int bytes)
    {
        _bytes.AsSpan(bytes.._heldBytes).CopyTo(_bytes);
        _heldBytes -= bytes;
    }

    private Place PlaceOf(int at) =>
        new(_reading.Source, _linesBefore + _bytes.AsSpan(0, Math.Clamp(at, 0, _heldBytes)).Count((byte)'\n') + 1);
}
