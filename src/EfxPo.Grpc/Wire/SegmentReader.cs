namespace EfxPo.Grpc.Wire;

/// <summary>Walks the segments of a <see cref="V1.VerifyRequest"/>, whose allocation may come in pieces.</summary>
internal ref struct SegmentReader(ReadOnlySpan<byte> request)
{
    private WireReader _request = new(request);
    private WireReader _allocation;

    public bool TryRead(out SegmentLayout segment)
    {
        WireReader message;
        while (!_allocation.TryFind(V1.Allocation.SegmentsFieldNumber, out message))
        {
            if (!_request.TryFind(V1.VerifyRequest.AllocationFieldNumber, out _allocation))
            {
                segment = default;
                return false;
            }
        }

        segment = new SegmentLayout(message);
        return true;
    }
}
