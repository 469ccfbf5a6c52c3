namespace EfxPo.Grpc.Wire;

/// <summary>A <see cref="V1.Instance"/> message, with its id and its agents left where they lie.</summary>
internal struct InstanceLayout
{
    public Extent Id;
    public Bundle Supply;
    public AgentsLayout Agents;
    public Rules Rules;

    /// <summary>A plain instance has no weights, caps or rules, and its answer states no guarantee.</summary>
    public readonly bool IsPlain => !Agents.HasTerms && Rules == default;

    public void Merge(WireReader instance)
    {
        while (instance.TryReadTag(out uint tag))
        {
            switch (Tag.Split(tag))
            {
                case (V1.Instance.IdFieldNumber, Tag.Delimited):
                    Id = instance.ReadString();
                    break;
                case (V1.Instance.SupplyFieldNumber, Tag.Delimited):
                    Supply = SmallMessages.MergeBundle(Supply, instance.ReadMessage());
                    break;
                case (V1.Instance.AgentsFieldNumber, Tag.Delimited):
                    Agents.Merge(instance.ReadMessage());
                    break;
                case (V1.Instance.RulesFieldNumber, Tag.Delimited):
                    Rules = SmallMessages.MergeRules(Rules, instance.ReadMessage());
                    break;
                default:
                    instance.Skip(tag);
                    break;
            }
        }
    }
}
