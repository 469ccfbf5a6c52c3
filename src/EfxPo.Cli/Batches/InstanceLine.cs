using System.Buffers;
using System.Text.Json;
using EfxPo.Grpc.Admission;
using EfxPo.Grpc.Http;
using EfxPo.V1;

namespace EfxPo.Cli.Batches;

/// <summary>Reads an instance from one line of JSON, with the reader of the service's JSON routes.</summary>
internal static class InstanceLine
{
    private static readonly JsonShape Shape = JsonShape.Of(Instance.Descriptor);

    /// <summary>Adds the instance to an encoded <see cref="SolveBatchRequest"/>, or else returns its refusal.</summary>
    public static Result? AddTo(ArrayBufferWriter<byte> group, ReadOnlySpan<byte> line, CancellationToken cancellation)
    {
        try
        {
            // The second try is for a group that has to grow.
            Span<byte> room = group.GetSpan();
            int length = Encode(line, room, cancellation);
            group.Advance(length <= room.Length ? length : Encode(line, group.GetSpan(length), cancellation));
            return null;
        }
        catch (RefusedException refused)
        {
            return Refusal(line, refused.Message);
        }
    }

    private static int Encode(ReadOnlySpan<byte> line, Span<byte> target, CancellationToken cancellation) =>
        (int)JsonTranscoder.Encode(line, Shape, target, cancellation, SolveBatchRequest.InstancesFieldNumber);

    /// <summary>Reads the line again for its id, which an error echoes too.</summary>
    private static Result Refusal(ReadOnlySpan<byte> line, string problem)
    {
        var result = new Result { Error = new Error { Code = ErrorCode.InvalidInstance, Message = problem } };
        var json = new Utf8JsonReader(line);
        try
        {
            while (json.Read())
            {
                if (json is { TokenType: JsonTokenType.PropertyName, CurrentDepth: 1 } && json.ValueTextEquals("id"u8))
                {
                    result.Id = json.Read() && json.TokenType == JsonTokenType.String ? json.GetString() : "";
                }
            }
        }
        catch (JsonException broken)
        {
            result.Error.Message = $"the JSON breaks at byte {broken.BytePositionInLine + 1}; "
                + (JsonTranscoder.Diagnose(line, json.BytesConsumed) ?? "each line must be one whole instance");
        }
        catch (InvalidOperationException)
        {
            // The id is not valid Unicode, so it cannot be echoed.
        }

        return result;
    }
}
