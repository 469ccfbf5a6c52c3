using EfxPo.V1;
using Google.Protobuf;
using Grpc.Core;

namespace EfxPo.Grpc.Client.Streaming;

/// <summary>A batch of DivideStream.</summary>
internal sealed class ProblemBatch(long number, DivideStreamRequest settings)
    : ListBatch<Problem, DivisionResult>(number, settings)
{
    private static readonly Method<StreamRequest, byte[]> DivideStream = StreamRequest.MethodOf(nameof(DivideStream));

    public override Method<StreamRequest, byte[]> Method => DivideStream;

    public override IEnumerable<DivisionResult> Results() =>
        Replies.SelectMany(reply => DivideStreamResponse.Parser.ParseFrom(reply.Span).Results);

    protected override IMessage Refusal(ReadOnlySpan<byte> request, Error error)
    {
        string id = DivideStreamRequest.Parser.ParseFrom(request).Problems[0].Id;
        return new DivideStreamResponse { Results = { new DivisionResult { Id = id, Error = error } } };
    }
}
