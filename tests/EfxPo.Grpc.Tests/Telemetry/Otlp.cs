using Google.Protobuf;

namespace EfxPo.Grpc.Tests.Telemetry;

internal sealed record ExportedSpan(string Name, string TraceId, string Id, string Parent, string[] Links, string[] Attributes, string?[] Texts, bool IsError);

/// <summary>Reads OTLP exports by the field numbers of opentelemetry-proto.</summary>
internal static class Otlp
{
    public static ExportedSpan[] Spans(this OtlpCollector collector) =>
    [
        .. Items(collector.Traces).Select(span => new ExportedSpan(
            Fields(span, 5).Single().ToStringUtf8(),
            Hex(span, 1),
            Hex(span, 2),
            Hex(span, 4),
            [.. Fields(span, 13).Select(link => Hex(link, 2))],
            [.. Fields(span, 9).Select(attribute => Fields(attribute, 1).Single().ToStringUtf8())],
            [.. Fields(span, 9).Select(attribute => Fields(Fields(attribute, 2).Single(), 1).SingleOrDefault()?.ToStringUtf8())],
            Fields(span, 15).Any(status => status.Span is [.., 0x18, 2]))),
    ];

    /// <summary>The call's span ends last, so the others have been exported too.</summary>
    public static async Task<ExportedSpan> CallSpanAsync(this OtlpCollector collector)
    {
        await Wait.UntilAsync(() => collector.Spans().Any(span => span.Name.Contains("AllocationService")));
        return collector.Spans().First(span => span.Name.Contains("AllocationService"));
    }

    public static IEnumerable<string> MetricNames(this OtlpCollector collector) =>
        Items(collector.Metrics).Select(metric => Fields(metric, 1).Single().ToStringUtf8());

    /// <summary>An export has resources, a resource has scopes, and a scope has spans or metrics.</summary>
    private static IEnumerable<ByteString> Items(IEnumerable<byte[]> exports) =>
        exports.SelectMany(export => Fields(ByteString.CopyFrom(export), 1)).SelectMany(r => Fields(r, 2)).SelectMany(s => Fields(s, 2));

    private static string Hex(ByteString message, int field) =>
        string.Concat(Fields(message, field).Select(bytes => Convert.ToHexStringLower(bytes.Span)));

    private static IEnumerable<ByteString> Fields(ByteString message, int number)
    {
        using CodedInputStream input = message.CreateCodedInput();
        for (uint tag; (tag = input.ReadTag()) != 0;)
        {
            if (tag == WireFormat.MakeTag(number, WireFormat.WireType.LengthDelimited))
            {
                yield return input.ReadBytes();
            }
            else
            {
                input.SkipLastField();
            }
        }
    }
}
