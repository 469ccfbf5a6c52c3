namespace EfxPo.Grpc.Wire;

/// <summary>What Verify reads of a <see cref="V1.Segment"/>, with its lists counted and left where they lie.</summary>
internal ref struct SegmentLayout
{
    public Bundle Bundle;
    public Column Rows;
    public Column RowCounts;

    private readonly WireReader _segment;

    public SegmentLayout(WireReader segment)
    {
        _segment = segment;
        while (segment.TryReadTag(out uint tag))
        {
            switch (Tag.Split(tag))
            {
                case (V1.Segment.BundleFieldNumber, Tag.Delimited):
                    Bundle = SmallMessages.MergeBundle(Bundle, segment.ReadMessage());
                    break;
                case (V1.Segment.RowsFieldNumber, _):
                    Rows.Merge(ref segment, tag, areDoubles: false);
                    break;
                case (V1.Segment.RowCountsFieldNumber, _):
                    RowCounts.Merge(ref segment, tag, areDoubles: false);
                    break;
                default:
                    segment.Skip(tag);
                    break;
            }
        }
    }

    /// <summary>Decodes one of its two lists into the start of the words.</summary>
    public readonly ReadOnlySpan<ulong> Decode(scoped in Column list, Span<ulong> words) =>
        new ColumnSource(_segment, path: []).Decode(list, ref words);
}
