using System.Text;
using System.Text.Json;
using EfxPo.Grpc.Admission;
using EfxPo.Grpc.Wire;
using EfxPo.Memory;
using Google.Protobuf.Reflection;

namespace EfxPo.Grpc.Http;

/// <summary>
/// Turns a request's canonical JSON straight into protobuf, so that the engine's scan enforces every count. The stock
/// parser would first make objects of it all, round integers past 2^53 through a double, and name no place in an error.
/// </summary>
internal ref struct JsonTranscoder
{
    private const int LongestQuote = 40;

    // The fields that lead to the current token, each with its index if it is in a list.
    private readonly List<(JsonField Field, int Index)> _path = [];
    private readonly CancellationToken _cancellation;
    private Utf8JsonReader _json;
    private ProtobufSink _sink;

    private JsonTranscoder(ReadOnlySpan<byte> json, Span<byte> target, CancellationToken cancellation)
    {
        _json = new Utf8JsonReader(json);
        _sink = new ProtobufSink(target);
        _cancellation = cancellation;
    }

    private readonly string Place => _path.Count == 0
        ? "the body"
        : string.Join('.', _path.Select(step => step.Field + (step.Index < 0 ? "" : $"[{step.Index}]")));

    /// <summary>Returns the length of the encoded message. It is in the target if it fits.</summary>
    /// <param name="json">One whole message.</param>
    /// <param name="type">Its type.</param>
    /// <param name="target">Empty, to measure.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <param name="asField">Writes it as this field of an outer message.</param>
    /// <exception cref="RefusedException">The text is not JSON, or not such a message.</exception>
    public static long Encode(
        ReadOnlySpan<byte> json, JsonShape type, Span<byte> target, CancellationToken cancellation, int? asField = null)
    {
        var transcoder = new JsonTranscoder(json, target, cancellation);
        try
        {
            long start = asField is int field ? transcoder._sink.Open(field) : 0;
            transcoder.Next();
            transcoder.Message(type);
            transcoder.Next(); // Throws if anything follows.
            if (asField is not null)
            {
                transcoder._sink.Close(start);
            }

            return transcoder._sink.Length;
        }
        catch (JsonException malformed)
        {
            throw Refusals.Invalid("the body is not valid JSON "
                + $"at line {malformed.LineNumber + 1}, byte {malformed.BytePositionInLine + 1}"
                + (Diagnose(json, transcoder._json.BytesConsumed) is { } cause ? $": {cause}" : ""));
        }
        catch (InvalidOperationException)
            when (transcoder._json.TokenType is JsonTokenType.String or JsonTokenType.PropertyName)
        {
            throw Refusals.Invalid($"{transcoder.Place} has text that is not valid Unicode");
        }
    }

    /// <summary>Names the two commonest causes of text that is not JSON, given how much of it was read.</summary>
    public static string? Diagnose(ReadOnlySpan<byte> json, long read)
    {
        if (json is [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..] or [0, not 0, 0, ..] or [not 0, 0, _, 0, ..])
        {
            return "it is UTF-16, and must be UTF-8";
        }

        // Python writes these unless told not to.
        ReadOnlySpan<byte> next = json[(int)read..].TrimStart(" \t\r\n,:-"u8);
        string? word = next.StartsWith("NaN"u8) ? "NaN" : next.StartsWith("Infinity"u8) ? "Infinity" : null;
        return word is null ? null : $"a bare {word} is not JSON, and values must be finite";
    }

    private JsonTokenType Next()
    {
        _cancellation.ThrowIfCancellationRequested();
        _json.Read();
        return _json.TokenType;
    }

    private void Message(JsonShape type)
    {
        Expect(_json.TokenType == JsonTokenType.StartObject, "an object");
        ulong seen = 0;
        while (Next() != JsonTokenType.EndObject)
        {
            int index = FindField(type);
            JsonField field = type.Fields[index];
            _path.Add((field, -1));
            seen = (seen >> index & 1) == 0
                ? seen | (1UL << index)
                : throw Refusals.Invalid($"{Place} is given twice");
            if (Next() != JsonTokenType.Null)
            {
                Field(field);
            }

            _path.RemoveAt(_path.Count - 1);
        }
    }

    private readonly int FindField(JsonShape type)
    {
        JsonField[] fields = type.Fields;
        for (int i = 0; i < fields.Length; i++)
        {
            if (_json.ValueTextEquals(fields[i].Name) || _json.ValueTextEquals(fields[i].ProtoName))
            {
                return i;
            }
        }

        throw Refusals.Invalid($"{Place} has no field {Quote()}: it has {string.Join<JsonField>(", ", fields)}");
    }

    private void Field(JsonField field)
    {
        if (!field.IsList)
        {
            TaggedValue(field);
            return;
        }

        Expect(_json.TokenType == JsonTokenType.StartArray, "a list");
        long? packed = field.IsDelimited ? null : _sink.Open(field.Number);
        for (int index = 0; Next() != JsonTokenType.EndArray; index++)
        {
            _path[^1] = (field, index);
            if (packed is null)
            {
                TaggedValue(field);
            }
            else
            {
                Value(field);
            }
        }

        if (packed is { } start)
        {
            _sink.Close(start);
        }
    }

    private void TaggedValue(JsonField field)
    {
        if (field.IsDelimited)
        {
            long start = _sink.Open(field.Number);
            Value(field);
            _sink.Close(start);
        }
        else
        {
            _sink.Varint(Tag.Of(field.Number, field.Type == FieldType.Double ? Tag.Fixed64 : Tag.Varint));
            Value(field);
        }
    }

    private void Value(JsonField field)
    {
        if (field.Type == FieldType.Message)
        {
            Message(field.Message);
            return;
        }

        // A number may come in quotes, and so with escapes.
        if (_json.ValueIsEscaped || (field.Type == FieldType.String && _json.TokenType == JsonTokenType.String))
        {
            using var decoded = new Scratch<byte>(_json.ValueSpan.Length);
            Scalar(field, decoded.Span[.._json.CopyString(decoded.Span)]);
        }
        else
        {
            Scalar(field, _json.ValueSpan);
        }
    }

    private void Scalar(JsonField field, scoped ReadOnlySpan<byte> text)
    {
        bool isString = _json.TokenType == JsonTokenType.String;
        switch (field.Type)
        {
            case FieldType.String:
                Expect(isString, "a string");
                _sink.Bytes(text);
                break;
            case FieldType.Bool:
                Expect(_json.TokenType is JsonTokenType.True or JsonTokenType.False, "true or false");
                _sink.Varint(_json.GetBoolean() ? 1UL : 0);
                break;
            case FieldType.Double:
                Expect(JsonNumbers.TryRead(text, out double value), "a number");
                _sink.Double(value);
                break;
            case FieldType.Enum when isString:
                EnumDescriptor members = field.Descriptor.EnumType;
                EnumValueDescriptor? member = members.FindValueByName(Encoding.UTF8.GetString(text));
                Expect(member is not null, $"one of {members.Name}'s names");
                _sink.Varint((ulong)member!.Number);
                break;
            case FieldType.UInt64:
                Integer(text, 0, ulong.MaxValue, "a whole number from 0 to 2^64 - 1");
                break;
            case FieldType.UInt32:
                Integer(text, 0, uint.MaxValue, "a whole number from 0 to 2^32 - 1");
                break;
            case FieldType.Enum:
                Integer(text, int.MinValue, int.MaxValue, "a name, or a whole number from -2^31 to 2^31 - 1");
                break;
            default:
                throw new NotSupportedException($"no request had a field of type {field.Type}");
        }
    }

    private void Integer(scoped ReadOnlySpan<byte> text, long least, ulong most, string what)
    {
        Expect(JsonNumbers.TryRead(text, out Int128 value) && value >= least && value <= most, what);
        _sink.Varint(ulong.CreateTruncating(value));
    }

    private readonly void Expect(bool condition, string what)
    {
        if (!condition)
        {
            throw Refusals.Invalid($"{Place} is {Quote()}: it must be {what}");
        }
    }

    private readonly string Quote()
    {
        ReadOnlySpan<byte> token = _json.ValueSpan;
        string text = token.Length > LongestQuote
            ? $"{Encoding.UTF8.GetString(token[..LongestQuote])}..."
            : Encoding.UTF8.GetString(token);
        return _json.TokenType switch
        {
            JsonTokenType.StartObject => "an object",
            JsonTokenType.StartArray => "a list",
            JsonTokenType.String or JsonTokenType.PropertyName => $"\"{text}\"",
            _ => text,
        };
    }
}
