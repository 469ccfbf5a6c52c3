namespace EfxPo.Grpc.Wire;

/// <summary>
/// Reads the top level of a request. It hands over the messages of one field, its items, and keeps what lies between
/// them. That is whole only once the last item has been read. A field that the request does not have is left at 0.
/// </summary>
internal ref struct Envelope(ReadOnlySpan<byte> request, int itemField)
{
    public SolveOptions Options;
    public Rules Rules;
    public Extent Traceparent;
    public Column Copies;

    private WireReader _reader = new(request);

    public int OptionsField { get; init; }

    public int RulesField { get; init; }

    public int TraceparentField { get; init; }

    public int CopiesField { get; init; }

    /// <summary>Where the latest item lies, with its tag.</summary>
    public Extent Latest { get; private set; }

    public bool TryRead(out WireReader item)
    {
        for (int start = _reader.Position; _reader.TryReadTag(out uint tag); start = _reader.Position)
        {
            if (tag == Tag.Of(itemField, Tag.Delimited))
            {
                item = _reader.ReadMessage();
                Latest = new Extent(start, _reader.Position - start);
                return true;
            }

            Keep(tag);
        }

        item = default;
        return false;
    }

    private void Keep(uint tag)
    {
        switch (Tag.Split(tag))
        {
            case (int field, Tag.Delimited) when field == OptionsField:
                Options = SmallMessages.MergeOptions(Options, _reader.ReadMessage());
                break;
            case (int field, Tag.Delimited) when field == RulesField:
                Rules = SmallMessages.MergeRules(Rules, _reader.ReadMessage());
                break;
            case (int field, Tag.Delimited) when field == TraceparentField:
                Traceparent = _reader.ReadString();
                break;
            case (int field, _) when field == CopiesField:
                Copies.Merge(ref _reader, tag, areDoubles: false);
                break;
            default:
                _reader.Skip(tag);
                break;
        }
    }
}
