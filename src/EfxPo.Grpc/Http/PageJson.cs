using System.Buffers;
using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;
using EfxPo.Grpc.Admission;

namespace EfxPo.Grpc.Http;

/// <summary>The JSON of the page's own routes. Counts are strings, since JavaScript would round them.</summary>
internal static class PageJson
{
    public static JsonSerializerOptions Options { get; } = new(JsonSerializerOptions.Strict)
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase, false), new CountConverter() },
    };

    /// <exception cref="RefusedException">The lease cannot grow to hold the reply.</exception>
    public static ReadOnlyMemory<byte> Write<T>(T reply, MemoryBudget.Lease lease, CancellationToken cancellation)
    {
        var buffer = new LeasedBuffer(lease, cancellation);
        using (var json = new Utf8JsonWriter(buffer))
        {
            JsonSerializer.Serialize(json, reply, Options);
        }

        return buffer.Written;
    }

    private sealed class CountConverter : JsonConverter<ulong>
    {
        public override ulong Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            ulong.TryParse(reader.GetString(), NumberStyles.None, CultureInfo.InvariantCulture, out ulong count)
                ? count
                : throw new JsonException();

        public override void Write(Utf8JsonWriter writer, ulong value, JsonSerializerOptions options) =>
            writer.WriteStringValue(value.ToString(CultureInfo.InvariantCulture));
    }

    /// <summary>Charges each larger array to the lease before it is made.</summary>
    private sealed class LeasedBuffer(MemoryBudget.Lease lease, CancellationToken cancellation) : IBufferWriter<byte>
    {
        // A reply is worked out as it is written, so handing out little at a time is what lets it be cancelled.
        private const int BytesAtATime = 16 * 1024;

        private byte[] _bytes = [];
        private int _length;

        public ReadOnlyMemory<byte> Written => _bytes.AsMemory(0, _length);

        public void Advance(int count) => _length += count;

        public Span<byte> GetSpan(int sizeHint = 0) => GetMemory(sizeHint).Span;

        public Memory<byte> GetMemory(int sizeHint = 0)
        {
            cancellation.ThrowIfCancellationRequested();
            int wanted = Math.Max(sizeHint, BytesAtATime);
            if (wanted > _bytes.Length - _length)
            {
                long size = (2L * _length) + wanted;
                lease.Resize(lease.Bytes + size);
                Array.Resize(ref _bytes, (int)Math.Min(size, Array.MaxLength));
            }

            return _bytes.AsMemory(_length, wanted);
        }
    }
}
