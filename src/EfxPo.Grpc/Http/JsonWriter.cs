using System.Buffers;
using System.Buffers.Binary;
using System.Buffers.Text;
using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Text;
using EfxPo.Grpc.Wire;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace EfxPo.Grpc.Http;

/// <summary>
/// Turns protobuf straight into the text that <see cref="JsonFormatter.Default"/> would make of its objects. The bytes
/// must be as Google.Protobuf and the engine write them: fields in order, lists packed and defaults left out.
/// </summary>
internal ref struct JsonWriter
{
    private const int LongestInteger = 20;

    // What the stock formatter copies as it is, among the characters of one byte.
    private static readonly SearchValues<byte> Plain = SearchValues.Create(
        [.. Enumerable.Range(' ', '~' - ' ' + 1).Select(code => (byte)code).Except("\"\\<>"u8.ToArray())]);

    private readonly IBufferWriter<byte> _target;
    private Span<byte> _room;
    private int _used;

    private JsonWriter(IBufferWriter<byte> target) => _target = target;

    /// <summary>Writes the message as one line, with its line end.</summary>
    public static void WriteLine(ReadOnlySpan<byte> message, JsonShape shape, IBufferWriter<byte> target)
    {
        var writer = new JsonWriter(target);
        writer.Message(new WireReader(message), shape);
        writer.Put("\n"u8);
        target.Advance(writer._used);
    }

    private void Message(WireReader reader, JsonShape shape)
    {
        Put("{"u8);
        JsonField? last = null;
        while (reader.TryReadTag(out uint tag))
        {
            if (shape[Tag.Field(tag)] is not { } field)
            {
                reader.Skip(tag);
                continue;
            }

            Debug.Assert(last is null || last.Number < field.Number || (last == field && field.IsList), "out of order");
            if (field == last)
            {
                Put(", "u8);
            }
            else
            {
                Put(last is null ? [] : last.IsList ? " ],"u8 : ","u8);
                Put(field.Opening);
                last = field;
            }

            if (field.IsList && !field.IsDelimited)
            {
                Packed(reader.ReadMessage(), field);
            }
            else
            {
                Value(ref reader, field);
            }
        }

        Put(last is { IsList: true } ? " ] }"u8 : " }"u8);
    }

    private void Packed(WireReader list, JsonField field)
    {
        Value(ref list, field);
        while (!list.IsAtEnd)
        {
            Put(", "u8);
            Value(ref list, field);
        }
    }

    private void Value(scoped ref WireReader reader, JsonField field)
    {
        switch (field.Type)
        {
            case FieldType.Message:
                Message(reader.ReadMessage(), field.Message);
                break;
            case FieldType.UInt32:
                Integer(reader.ReadUInt32());
                break;
            case FieldType.UInt64:
                Put("\""u8);
                Integer(reader.ReadVarint());
                Put("\""u8);
                break;
            case FieldType.Bool:
                Put(reader.ReadVarint() == 0 ? "false"u8 : "true"u8);
                break;
            case FieldType.String:
                Text(reader[reader.ReadDelimited()]);
                break;
            case FieldType.Enum:
                Member(field.Descriptor.EnumType, unchecked((int)reader.ReadUInt32()));
                break;
            case FieldType.Double:
                Stock(BinaryPrimitives.ReadDoubleLittleEndian(reader[reader.ReadFixed64()]));
                break;
            case FieldType.Bytes:
                Stock(ByteString.CopyFrom(reader[reader.ReadDelimited()]));
                break;
            default:
                throw new NotSupportedException($"the contract had no field of type {field.Type}");
        }
    }

    private void Integer(ulong value)
    {
        Utf8Formatter.TryFormat(value, Room(LongestInteger), out int written);
        _used += written;
    }

    private void Member(EnumDescriptor type, int number)
    {
        if (type.FindValueByNumber(number) is { Name: var name })
        {
            Put("\""u8);
            int written = Encoding.UTF8.GetBytes(name, Room(name.Length));
            _used += written;
            Put("\""u8);
        }
        else
        {
            Stock(number);
        }
    }

    private void Text(scoped ReadOnlySpan<byte> utf8)
    {
        if (utf8.ContainsAnyExcept(Plain))
        {
            Stock(Encoding.UTF8.GetString(utf8));
            return;
        }

        Put("\""u8);
        Put(utf8);
        Put("\""u8);
    }

    /// <summary>Leaves a rare value to the stock formatter, whose escapes and digits are its own.</summary>
    private void Stock(object value)
    {
        using var text = new StringWriter();
        JsonFormatter.Default.WriteValue(text, value);
        Put(Encoding.UTF8.GetBytes(text.ToString()));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Put(scoped ReadOnlySpan<byte> text)
    {
        text.CopyTo(Room(text.Length));
        _used += text.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<byte> Room(int bytes)
    {
        if (bytes > _room.Length - _used)
        {
            _target.Advance(_used);
            _room = _target.GetSpan(bytes);
            _used = 0;
        }

        return _room[_used..];
    }
}
