using System.Text.Json;
using EfxPo.Grpc.Admission;
using EfxPo.Grpc.Http;
using EfxPo.V1;

namespace EfxPo.Cli.Batches;

/// <summary>Reads an instance from one line of JSON, with the reader of the service's JSON routes.</summary>
internal static class InstanceLine
{
    /// <summary>The instance, or else the result that refuses it.</summary>
    public static (Instance? Instance, Result? Refusal) Parse(ReadOnlySpan<byte> line, CancellationToken cancellation)
    {
        try
        {
            byte[] encoded = new byte[JsonTranscoder.Encode(line, Instance.Descriptor, target: [], cancellation)];
            JsonTranscoder.Encode(line, Instance.Descriptor, encoded, cancellation);
            return (Instance.Parser.ParseFrom(encoded), null);
        }
        catch (RefusedException refused)
        {
            return (null, Refusal(line, refused.Message));
        }
    }

    /// <summary>Reads the line again for its id, which an error echoes too.</summary>
    private static Result Refusal(ReadOnlySpan<byte> line, string problem)
    {
        var result = new Result { Error = new Error { Code = ErrorCode.InvalidInstance, Message = problem } };
        try
        {
            for (var json = new Utf8JsonReader(line); json.Read();)
            {
                if (json is { TokenType: JsonTokenType.PropertyName, CurrentDepth: 1 } && json.ValueTextEquals("id"u8))
                {
                    result.Id = json.Read() && json.TokenType == JsonTokenType.String ? json.GetString() : "";
                }
            }
        }
        catch (JsonException broken)
        {
            result.Error.Message =
                $"the JSON breaks at byte {broken.BytePositionInLine + 1}; each line must be one whole instance";
        }
        catch (InvalidOperationException)
        {
            // The id is not valid Unicode, so it cannot be echoed.
        }

        return result;
    }
}
