using EfxPo.Reports.Asking;
using EfxPo.V1;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace EfxPo.Cli.Solving;

/// <summary>Reads this process's own <see cref="SolveResponse"/>, and keeps no segment as an object.</summary>
internal sealed class SegmentReader(SegmentList segments) : IMessage<SegmentReader>, IBufferMessage
{
    private bool _isInAllocation;

    public MessageDescriptor Descriptor => SolveResponse.Descriptor;

    public void InternalMergeFrom(ref ParseContext input)
    {
        for (uint tag; (tag = input.ReadTag()) != 0;)
        {
            switch (_isInAllocation, WireFormat.GetTagFieldNumber(tag))
            {
                case (false, SolveResponse.AllocationFieldNumber):
                    _isInAllocation = true;
                    input.ReadMessage(this);
                    _isInAllocation = false;
                    break;
                case (true, V1.Allocation.SegmentsFieldNumber):
                    var segment = new V1.Segment();
                    input.ReadMessage(segment);
                    segments.Add(segment);
                    break;
                case (true, V1.Allocation.GuaranteeFieldNumber):
                    segments.Guarantee = (V1.Guarantee)input.ReadEnum();
                    break;
                case (true, V1.Allocation.LeftOverFieldNumber):
                    input.ReadMessage(segments.LeftOver);
                    break;
                default:
                    throw new InvalidDataException($"the reply has a field with tag {tag}, which was not asked for");
            }
        }
    }

    public void MergeFrom(CodedInputStream input) => input.ReadRawMessage(this);

    public bool Equals(SegmentReader? other) => ReferenceEquals(this, other);

    // A parser asks for a whole message, of which it uses only the reading half.
    void IMessage<SegmentReader>.MergeFrom(SegmentReader message) => throw new NotSupportedException();

    SegmentReader IDeepCloneable<SegmentReader>.Clone() => throw new NotSupportedException();

    int IMessage.CalculateSize() => throw new NotSupportedException();

    void IMessage.WriteTo(CodedOutputStream output) => throw new NotSupportedException();

    void IBufferMessage.InternalWriteTo(ref WriteContext ctx) => throw new NotSupportedException();

    public override bool Equals(object? obj) => ReferenceEquals(this, obj);

    public override int GetHashCode() => segments.GetHashCode();
}
