using System.Buffers;
using System.Collections;
using System.Globalization;
using System.Text;
using EfxPo.Grpc.Http;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace EfxPo.Grpc.Tests.Http;

public class JsonWriterTests
{
    public static TheoryData<string> Types => [.. V1.AllocationReflection.Descriptor.MessageTypes.Select(type => type.Name)];

    [Theory]
    [MemberData(nameof(Types))]
    public void WriteLine_AnyMessageOfTheContract_IsWhatTheStockFormatterWrites(string name)
    {
        var random = new Random(1);
        for (int i = 0; i < 200; i++)
        {
            AssertSame(Fill(V1.AllocationReflection.Descriptor.FindTypeByName<MessageDescriptor>(name), random));
        }
    }

    [Fact]
    public void WriteLine_EveryCharacter_IsEscapedAsByTheStockFormatter()
    {
        foreach (int code in Enumerable.Range(0, 0x10100).Where(Rune.IsValid))
        {
            AssertSame(new V1.Result { Id = $"a{new Rune(code)}" });
        }
    }

    [Fact]
    public void TryRead_ShortDecimals_AreWhatTheGeneralParserReads()
    {
        var random = new Random(2);
        for (int i = 0; i < 100_000; i++)
        {
            string digits = random.GetString("0123456789", random.Next(1, 18));
            string text = i % 4 == 0 ? digits : digits.Insert(random.Next(digits.Length + 1), ".");

            Assert.True(JsonNumbers.TryRead(Encoding.UTF8.GetBytes(text), out double value));
            Assert.Equal(double.Parse(text, CultureInfo.InvariantCulture), value);
        }
    }

    private static void AssertSame(IMessage message)
    {
        var json = new ArrayBufferWriter<byte>(1);
        JsonWriter.WriteLine(message.ToByteArray(), JsonShape.Of(message.Descriptor), json);
        Assert.Equal(JsonFormatter.Default.Format(message) + "\n", Encoding.UTF8.GetString(json.WrittenSpan));
    }

    private static IMessage Fill(MessageDescriptor type, Random random)
    {
        IMessage message = type.Parser.ParseFrom(ByteString.Empty);
        foreach (FieldDescriptor field in type.Fields.InDeclarationOrder().Where(_ => random.Next(3) > 0))
        {
            if (field.Accessor.GetValue(message) is IList list)
            {
                for (int count = random.Next(4); count > 0; count--)
                {
                    list.Add(Value(field, random));
                }
            }
            else
            {
                field.Accessor.SetValue(message, Value(field, random));
            }
        }

        return message;
    }

    private static object Value(FieldDescriptor field, Random random) => field.FieldType switch
    {
        FieldType.Message => Fill(field.MessageType, random),
        FieldType.UInt32 => uint.MaxValue >> random.Next(32) >> random.Next(2),
        FieldType.UInt64 => ulong.MaxValue >> random.Next(64) >> random.Next(2),
        FieldType.Bool => random.Next(2) == 0,
        FieldType.Enum => Enum.ToObject(field.EnumType.ClrType, random.Next(-1, field.EnumType.Values.Count + 1)),
        FieldType.String => random.GetString("ab 1\"\\<\né", random.Next(4)),
        FieldType.Bytes => ByteString.CopyFrom(random.GetItems<byte>([0, 62, 255], random.Next(5))),
        FieldType.Double => random.GetItems([0, -0.0, 1e21, double.NaN, double.PositiveInfinity, random.NextDouble()], 1)[0],
        _ => throw new NotSupportedException($"{field.FullName} has a new type"),
    };
}
