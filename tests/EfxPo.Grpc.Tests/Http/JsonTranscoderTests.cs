using System.Text;
using CsCheck;
using EfxPo.Grpc.Admission;
using EfxPo.Grpc.Http;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace EfxPo.Grpc.Tests.Http;

public class JsonTranscoderTests
{
    [Fact]
    public void Encode_WhatTheStockFormatterWrites_ReadsBack()
    {
        JsonFormatter[] formatters =
        [
            JsonFormatter.Default,
            new(new JsonFormatter.Settings(formatDefaultValues: true)
                .WithPreserveProtoFieldNames(true).WithFormatEnumsAsIntegers(true).WithIndentation()),
        ];
        Gen.OneOf(Cases.Any(30), Cases.Cohorts).ForAll(300, sample =>
        {
            V1.Instance instance = sample.ToWire("<ü\n\"😀>");
            var options = new V1.SolveOptions { IncludeCertificate = true };
            IMessage[] messages =
            [
                new V1.SolveBatchRequest { Instances = { instance, new V1.Instance() }, Options = options },
                new V1.VerifyRequest { Instance = instance, Allocation = Messages.Expected(instance, options) },
            ];
            Assert.All(
                from message in messages from formatter in formatters select (message, json: formatter.Format(message)),
                pair => Assert.Equal(pair.message, Parse(Encoding.UTF8.GetBytes(pair.json), pair.message.Descriptor)));
        });
    }

    [Theory]
    [InlineData("9007199254740993", 9007199254740993)]
    [InlineData("\"18446744073709551615\"", ulong.MaxValue)]
    [InlineData("1.5e3", 1500UL)]
    [InlineData("\"\\u0037\"", 7UL)]
    [InlineData("null", 0UL)]
    [InlineData("-0.0", 0UL)]
    [InlineData("\"-0e5\"", 0UL)]
    public void Encode_Integers_StayExact(string json, ulong value) =>
        Assert.Equal(new V1.Bundle { First = value }, Parse(Encoding.UTF8.GetBytes($$"""{"first":{{json}}}"""), V1.Bundle.Descriptor));

    [Theory]
    [InlineData("", "the body is not valid JSON at line 1, byte 1")]
    [InlineData("{\n  \"id\": }", "the body is not valid JSON at line 2, byte 9")]
    [InlineData("{} {}", "the body is not valid JSON at line 1, byte 4")]
    [InlineData("""{"agents":{"firstValues":[1, NaN]}}""", "the body is not valid JSON at line 1, byte 30: a bare NaN is not JSON")]
    [InlineData("""{"supply":{"first": -Infinity}}""", "the body is not valid JSON at line 1, byte 22: a bare Infinity is not JSON")]
    [InlineData("""{"supply":{"first":"5\u0000"}}""", "supply.first is \"5\\u0000\": it must be a whole number")]
    [InlineData("""{"agents":{"firstValues":["5\u0000"]}}""", "agents.firstValues[0] is \"5\\u0000\": it must be a number")]
    [InlineData("""{"supply":{"first":-1e-400}}""", "supply.first is -1e-400: it must be a whole number")]
    [InlineData("""{"supply":{"first":1.000000000000000000000000000000000000000000000000001}}""", "supply.first is 1.0000")]
    [InlineData("[]", "the body is a list: it must be an object")]
    [InlineData("""{"agent":{}}""", "the body has no field \"agent\": it has id, supply, agents")]
    [InlineData("""{"id":7}""", "id is 7: it must be a string")]
    [InlineData("""{"id":"\ud800"}""", "id has text that is not valid Unicode")]
    [InlineData("""{"supply":{"first":-1}}""", "supply.first is -1: it must be a whole number")]
    [InlineData("""{"supply":{"first":1.5}}""", "supply.first is 1.5: it must be a whole number")]
    [InlineData("""{"supply":{"first":1.00000000000000000000000000001}}""", "supply.first is 1.0000")]
    [InlineData("""{"supply":{"first":18446744073709551616}}""", "supply.first is 18446744073709551616: it must be")]
    [InlineData("""{"agents":{"firstValues":1}}""", "agents.firstValues is 1: it must be a list")]
    [InlineData("""{"agents":{"firstValues":[1,"1,5"]}}""", "agents.firstValues[1] is \"1,5\": it must be a number")]
    [InlineData("""{"agents":{"firstValues":[null]}}""", "agents.firstValues[0] is null: it must be a number")]
    [InlineData("""{"agents":{"counts":[[1]]}}""", "agents.counts[0] is a list: it must be a whole number")]
    [InlineData("""{"agents":{"firstValues":[],"first_values":[]}}""", "agents.firstValues is given twice")]
    public void Encode_BadJson_NamesThePlace(string json, string message) => Assert.StartsWith(
        message, Assert.Throws<RefusedException>(() => Parse(Encoding.UTF8.GetBytes(json), V1.Instance.Descriptor)).Message);

    [Theory]
    [InlineData(-1L, true)]
    [InlineData(int.MaxValue, true)]
    [InlineData(int.MinValue, true)]
    [InlineData(int.MaxValue + 1L, false)]
    public void Encode_Enum_IsAnInt32(long number, bool isValid)
    {
        IMessage Read() => Parse(Encoding.UTF8.GetBytes($$"""{"construction":{{number}}}"""), V1.Certificate.Descriptor);

        if (isValid)
        {
            Assert.Equal(new V1.Certificate { Construction = (V1.Construction)number }, Read());
        }
        else
        {
            Assert.Contains("from -2^31 to 2^31 - 1", Assert.Throws<RefusedException>(Read).Message);
        }
    }

    [Theory]
    [InlineData("utf-16", "{}")]
    [InlineData("utf-16", "\ufeff{}")]
    [InlineData("utf-16BE", "{}")]
    [InlineData("utf-16BE", "\ufeff{}")]
    public void Encode_Utf16_IsNamed(string encoding, string json) => Assert.EndsWith(
        "it is UTF-16, and must be UTF-8",
        Assert.Throws<RefusedException>(() => Parse(Encoding.GetEncoding(encoding).GetBytes(json), V1.Instance.Descriptor)).Message);

    [Fact]
    public void Encode_DamagedJson_IsRefusedOrValid()
    {
        V1.Instance instance = Messages.Example.ToWire("<é>");
        byte[] json = Encoding.UTF8.GetBytes(
            $"{new V1.VerifyRequest { Instance = instance, Allocation = Messages.Expected(instance, new() { IncludeCertificate = true }) }}");
        Gen.Select(Gen.Int[0, json.Length - 1], Gen.Byte).ForAll(5000, damage =>
        {
            byte[] damaged = [.. json];
            damaged[damage.Item1] = damage.Item2;
            Assert.True(Record.Exception(() => Parse(damaged, V1.VerifyRequest.Descriptor)) is null or RefusedException);
        });
    }

    private static IMessage Parse(byte[] json, MessageDescriptor type)
    {
        byte[] encoded = new byte[JsonTranscoder.Encode(json, JsonShape.Of(type), [], default)];
        Assert.Equal(encoded.Length, JsonTranscoder.Encode(json, JsonShape.Of(type), encoded, default));
        return type.Parser.ParseFrom(encoded);
    }
}
