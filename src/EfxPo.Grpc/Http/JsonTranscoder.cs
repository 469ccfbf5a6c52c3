using System.Globalization;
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
    private const NumberStyles Number =
        NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;

    // The fields that lead to the current token, each with its index if it is in a list.
    private readonly List<(FieldDescriptor Field, int Index)> _path = [];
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
        : string.Join('.', _path.Select(step => step.Field.JsonName + (step.Index < 0 ? "" : $"[{step.Index}]")));

    /// <summary>Returns the length of the encoded message. With an empty target it only measures.</summary>
    /// <exception cref="RefusedException">The text is not JSON, or not such a message.</exception>
    public static long Encode(
        ReadOnlySpan<byte> json, MessageDescriptor type, Span<byte> target, CancellationToken cancellation)
    {
        var transcoder = new JsonTranscoder(json, target, cancellation);
        try
        {
            transcoder.Next();
            transcoder.Message(type);
            transcoder.Next(); // Throws if anything follows.
            return transcoder._sink.Length;
        }
        catch (JsonException malformed)
        {
            throw Refusals.Invalid("the body is not valid JSON "
                + $"at line {malformed.LineNumber + 1}, byte {malformed.BytePositionInLine + 1}");
        }
        catch (InvalidOperationException)
            when (transcoder._json.TokenType is JsonTokenType.String or JsonTokenType.PropertyName)
        {
            throw Refusals.Invalid($"{transcoder.Place} has text that is not valid Unicode");
        }
    }

    private static bool IsDelimited(FieldDescriptor field) => field.FieldType is FieldType.Message or FieldType.String;

    private JsonTokenType Next()
    {
        _cancellation.ThrowIfCancellationRequested();
        _json.Read();
        return _json.TokenType;
    }

    private void Message(MessageDescriptor type)
    {
        Expect(_json.TokenType == JsonTokenType.StartObject, "an object");
        ulong seen = 0;
        while (Next() != JsonTokenType.EndObject)
        {
            FieldDescriptor field = FindField(type);
            _path.Add((field, -1));
            seen = (seen >> field.Index & 1) == 0
                ? seen | (1UL << field.Index)
                : throw Refusals.Invalid($"{Place} is given twice");
            if (Next() != JsonTokenType.Null)
            {
                Field(field);
            }

            _path.RemoveAt(_path.Count - 1);
        }
    }

    private readonly FieldDescriptor FindField(MessageDescriptor type)
    {
        IList<FieldDescriptor> fields = type.Fields.InDeclarationOrder();
        for (int i = 0; i < fields.Count; i++)
        {
            if (_json.ValueTextEquals(fields[i].JsonName) || _json.ValueTextEquals(fields[i].Name))
            {
                return fields[i];
            }
        }

        throw Refusals.Invalid(
            $"{Place} has no field {Quote()}: it has {string.Join(", ", fields.Select(field => field.JsonName))}");
    }

    private void Field(FieldDescriptor field)
    {
        if (!field.IsRepeated)
        {
            TaggedValue(field);
            return;
        }

        Expect(_json.TokenType == JsonTokenType.StartArray, "a list");
        long? packed = IsDelimited(field) ? null : Open(field);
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

    private long Open(FieldDescriptor field)
    {
        _sink.Varint(Tag.Of(field.FieldNumber, Tag.Delimited));
        return _sink.Open();
    }

    private void TaggedValue(FieldDescriptor field)
    {
        if (IsDelimited(field))
        {
            long start = Open(field);
            Value(field);
            _sink.Close(start);
        }
        else
        {
            _sink.Varint(Tag.Of(field.FieldNumber, field.FieldType == FieldType.Double ? Tag.Fixed64 : Tag.Varint));
            Value(field);
        }
    }

    private void Value(FieldDescriptor field)
    {
        if (field.FieldType == FieldType.Message)
        {
            Message(field.MessageType);
            return;
        }

        // A number may come in quotes, and so with escapes.
        bool isString = _json.TokenType == JsonTokenType.String;
        bool decodes = isString && (_json.ValueIsEscaped || field.FieldType == FieldType.String);
        using var decoded = new Scratch<byte>(decodes ? _json.ValueSpan.Length : 0);
        ReadOnlySpan<byte> text = decodes ? decoded.Span[.._json.CopyString(decoded.Span)] : _json.ValueSpan;
        switch (field.FieldType)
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
                Expect(double.TryParse(text, Number, CultureInfo.InvariantCulture, out double value), "a number");
                _sink.Double(value);
                break;
            case FieldType.Enum when isString:
                EnumValueDescriptor? member = field.EnumType.FindValueByName(Encoding.UTF8.GetString(text));
                Expect(member is not null, $"one of {field.EnumType.Name}'s names");
                _sink.Varint((ulong)member!.Number);
                break;
            case FieldType.UInt64:
                Integer(text, ulong.MaxValue, "a whole number from 0 to 2^64 - 1");
                break;
            case FieldType.UInt32 or FieldType.Enum:
                Integer(text, uint.MaxValue, "a whole number from 0 to 2^32 - 1");
                break;
            default:
                throw new NotSupportedException($"no request had a field of type {field.FieldType}");
        }
    }

    private void Integer(scoped ReadOnlySpan<byte> text, ulong most, string what)
    {
        Expect(ulong.TryParse(text, Number, CultureInfo.InvariantCulture, out ulong value) && value <= most, what);
        _sink.Varint(value);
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
