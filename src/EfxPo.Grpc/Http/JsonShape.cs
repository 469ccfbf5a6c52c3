using System.Collections.Concurrent;
using System.Text;
using Google.Protobuf.Reflection;

namespace EfxPo.Grpc.Http;

/// <summary>A message's descriptor, with its names in UTF-8, as JSON is read and written. Thread-safe.</summary>
internal sealed class JsonShape
{
    private static readonly ConcurrentDictionary<MessageDescriptor, JsonShape> Known = new();

    private readonly JsonField?[] _byNumber;

    private JsonShape(MessageDescriptor type)
    {
        Fields = [.. type.Fields.InDeclarationOrder().Select(field => new JsonField(field))];
        _byNumber = new JsonField?[Fields.Select(field => field.Number).DefaultIfEmpty().Max() + 1];
        Array.ForEach(Fields, field => _byNumber[field.Number] = field);
    }

    public JsonField[] Fields { get; }

    /// <summary>Null for a field of a later contract.</summary>
    public JsonField? this[int number] => number < _byNumber.Length ? _byNumber[number] : null;

    public static JsonShape Of(MessageDescriptor type) => Known.GetOrAdd(type, static type => new JsonShape(type));
}

/// <summary>One field of a <see cref="JsonShape"/>.</summary>
internal sealed class JsonField(FieldDescriptor descriptor)
{
    public FieldDescriptor Descriptor { get; } = descriptor;

    public int Number { get; } = descriptor.FieldNumber;

    public FieldType Type { get; } = descriptor.FieldType;

    public bool IsList { get; } = descriptor.IsRepeated;

    /// <summary>Whether each value has a length of its own. A list of any other kind is packed.</summary>
    public bool IsDelimited { get; } = descriptor.FieldType is FieldType.Message or FieldType.String or FieldType.Bytes;

    public byte[] Name { get; } = Encoding.UTF8.GetBytes(descriptor.JsonName);

    /// <summary>The name in the contract, which a reader must accept too.</summary>
    public byte[] ProtoName { get; } = Encoding.UTF8.GetBytes(descriptor.Name);

    /// <summary>All that is written before its first value.</summary>
    public byte[] Opening { get; } =
        Encoding.UTF8.GetBytes($" \"{descriptor.JsonName}\": {(descriptor.IsRepeated ? "[ " : "")}");

    public JsonShape Message => field ??= JsonShape.Of(Descriptor.MessageType);

    public override string ToString() => Descriptor.JsonName;
}
