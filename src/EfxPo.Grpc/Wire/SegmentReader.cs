namespace EfxPo.Grpc.Wire;

/// <summary>Walks the segments of a <see cref="V1.VerifyRequest"/>, whose allocation may come in pieces.</summary>
internal ref struct SegmentReader(ReadOnlySpan<byte> request)
{
    private WireReader _request = new(request);
    private WireReader _allocation;

    public bool TryRead(out SegmentLayout segment)
    {
        WireReader message;
        while (!TryFind(ref _allocation, V1.Allocation.SegmentsFieldNumber, out message))
        {
            if (!TryFind(ref _request, V1.VerifyRequest.AllocationFieldNumber, out _allocation))
            {
                segment = default;
                return false;
            }
        }

        segment = new SegmentLayout(message);
        return true;
    }

    /// <summary>Moves on to the next message in a field.</summary>
    public static bool TryFind(scoped ref WireReader reader, int field, out WireReader message)
    {
        while (reader.TryReadTag(out uint tag))
        {
            if (tag == Tag.Of(field, Tag.Delimited))
            {
                message = reader.ReadMessage();
                return true;
            }

            reader.Skip(tag);
        }

        message = default;
        return false;
    }
}
