using EfxPo.Grpc.Client.Decoding;
using EfxPo.V1;
using Google.Protobuf;
using Grpc.Core;

namespace EfxPo.Grpc.Client.Streaming;

/// <summary>A batch of SolveStream.</summary>
internal sealed class InstanceBatch(long number, SolveStreamRequest settings)
    : ListBatch<Instance, Result>(number, settings)
{
    private static readonly Method<StreamRequest, byte[]> SolveStream = StreamRequest.MethodOf(nameof(SolveStream));

    private readonly List<bool> _needsGuarantee = [];

    public override Method<StreamRequest, byte[]> Method => SolveStream;

    public override void Add(Instance item, int size)
    {
        base.Add(item, size);
        _needsGuarantee.Add(Guarantees.AreNeeded(item.Agents, item.Rules));
    }

    public override IEnumerable<Result> Results()
    {
        int next = 0;
        foreach (ReadOnlyMemory<byte> reply in Replies)
        {
            foreach (Result result in SolveStreamResponse.Parser.ParseFrom(reply.Span).Results)
            {
                yield return _needsGuarantee[next++] && Guarantees.IsMissing(result.Allocation)
                    ? throw Guarantees.Ignored()
                    : result;
            }
        }
    }

    protected override IMessage Refusal(ReadOnlySpan<byte> request, Error error) => new SolveStreamResponse
    {
        Results = { new Result { Id = SolveStreamRequest.Parser.ParseFrom(request).Instances[0].Id, Error = error } },
    };
}
